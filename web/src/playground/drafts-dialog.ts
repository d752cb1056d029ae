/** The list of drafts, where one is opened or deleted. */

import type { Draft, Drafts } from "../stored/drafts";
import { LANGUAGE_NAMES } from "../stored/project";
import { button, element, find } from "../ui/dom";

const MOST_CHARACTERS = 80;
const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function showDrafts(drafts: Drafts, current: Draft | null, open: (draft: Draft) => void): void {
  const dialog = find("#drafts-dialog", HTMLDialogElement);

  function row(draft: Draft): HTMLElement {
    const { program, language } = draft.project;
    const title =
      program
        .trim()
        .slice(0, 4 * MOST_CHARACTERS)
        .replace(/\s+/g, " ")
        .slice(0, MOST_CHARACTERS) || "(empty)";
    const facts = [
      LANGUAGE_NAMES[language],
      TIME.format(draft.saved),
      ...(draft.id === current?.id ? ["open now"] : []),
    ];
    const choose = button(
      "draft",
      [element("code", "", title), " ", element("small", "", facts.join(" · "))],
      () => {
        dialog.close();
        open(draft);
      },
    );
    // The row stays until the dialog closes, so a slip can be undone.
    const remove = button("quiet", "Delete", () => {
      if (choose.disabled) drafts.put(draft);
      else drafts.remove(draft.id);
      choose.disabled = !choose.disabled;
      remove.textContent = choose.disabled ? "Undo" : "Delete";
    });
    return element("li", "", choose, remove);
  }

  find("ul", HTMLUListElement, dialog).replaceChildren(...drafts.all().map(row));
  dialog.showModal();
}
