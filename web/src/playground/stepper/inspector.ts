/** The variables of a moment, and where its bad values come from. */

import type { BadValue, Moment, Range } from "../../engine/protocol";
import { element, find } from "../../ui/dom";
import { withPlaceLink } from "../../ui/output";
import { phraseNodes, phrases } from "../../ui/prose";

/** Of the stack, from its top. */
const MOST_BAD_VALUES = 5;

export class Inspector {
  private readonly panel = find("#inspector", HTMLElement);
  private readonly rows = find("dl", HTMLDListElement, this.panel);

  constructor(private readonly reveal: (range: Range) => void) {}

  show(moment: Moment | null): void {
    const badItems = (moment?.stack ?? []).filter(({ bad }) => bad).slice(-MOST_BAD_VALUES);
    const rows = [
      ...badItems.reverse().map(({ text, bad }) => this.row(element("dt", "", "on the stack"), text, bad)),
      ...(moment?.variables ?? []).map(({ name, text, bad }) =>
        this.row(element("dt", "token-variable", name), text, bad),
      ),
    ];
    this.rows.replaceChildren(...rows);
    // Once there it stays for the run, so that the panels do not jump at each step.
    this.panel.hidden = rows.length === 0 && (this.panel.hidden || !moment?.step);
  }

  private row(name: HTMLElement, text: string, bad: BadValue | null): HTMLElement {
    const value = element("dd", "", element("span", bad ? "value is-bad" : "value", text));
    value.title = text;
    if (bad) {
      const parts = withPlaceLink(bad.explanation, bad.place, this.reveal);
      const origin = parts.flatMap((part) => (typeof part === "string" ? phraseNodes(phrases(part)) : part));
      value.append(" ", element("span", "origin", ...origin));
    }
    return element("div", "", name, value);
  }
}
