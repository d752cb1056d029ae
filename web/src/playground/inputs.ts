/** The Input panel: standard input, the arguments, and the files that the program can read. */

import type { Project } from "../stored/project";
import { element, find } from "../ui/dom";
import { programOf } from "../ui/program";
import { joinArguments, splitArguments } from "./arguments";

export class Inputs {
  private readonly input = find("#input", HTMLTextAreaElement);
  private readonly args = find("#args", HTMLInputElement);
  private readonly files = find("#files", HTMLElement);

  constructor(onEdit: (change: Partial<Project>) => void) {
    this.input.addEventListener("input", () => onEdit({ input: this.input.value }));
    this.args.addEventListener("input", () => onEdit({ args: splitArguments(this.args.value) }));
  }

  show(project: Project): void {
    this.input.value = project.input;
    this.args.value = joinArguments(project.args);
    const files = Object.entries(programOf(project).files ?? {}).map(([path, text]) =>
      element("details", "file", element("summary", "", path), element("pre", "", text)),
    );
    this.files.replaceChildren(...files);
  }
}
