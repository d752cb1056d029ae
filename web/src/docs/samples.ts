/** Runs an example where it stands. The engine is fetched only when the first one is run. */

import { startEngine } from "../engine/browser";
import type { Engine, Run } from "../engine/client";
import { decodeLink } from "../stored/link";
import { element, find } from "../ui/dom";
import { OutputView, showEnding, showStatus } from "../ui/output";
import { programOf } from "../ui/program";

let engine: Engine | undefined;
const running = new Map<HTMLElement, Promise<Run>>();

export async function runOrStop(sample: HTMLElement): Promise<void> {
  const earlier = running.get(sample);
  if (earlier) {
    (await earlier).stop();
    return;
  }

  const button = find("button", HTMLButtonElement, sample);
  const output = element("div", "output");
  const status = element("p", "status");
  Object.assign(output, { role: "group", ariaLabel: "Output", tabIndex: 0 });
  // What the page said that it prints keeps its room, so the text below does not jump.
  const old = sample.querySelector(".printed, .result");
  const result = element("div", "result", output, status);
  result.role = "status";
  result.style.minHeight = `${old?.getBoundingClientRect().height ?? 0}px`;
  old?.remove();
  sample.append(result);
  showStatus(status, "Running…", "busy");
  label(button, "Stop", "stop");

  const view = new OutputView(output);
  const run = decodeLink(find("a", HTMLAnchorElement, sample).hash).then((project) =>
    (engine ??= startEngine()).run(programOf(project), (batch) => view.append(batch)),
  );
  running.set(sample, run);
  showEnding(status, await (await run).ending);
  running.delete(sample);
  label(button, "Run", "play");
}

function label(button: HTMLButtonElement, text: string, icon: string): void {
  button.textContent = text;
  button.dataset.icon = icon;
}
