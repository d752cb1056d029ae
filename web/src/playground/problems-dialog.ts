/** The checker's findings as a list, for those who cannot hover over a mark. */

import { forEachDiagnostic } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import { button, element, find } from "../ui/dom";

export function showProblems(view: EditorView): void {
  const dialog = find("#problems-dialog", HTMLDialogElement);
  const choice = (label: string, action: () => void): HTMLElement =>
    button("", label, () => {
      dialog.close();
      action();
      view.focus();
    });
  const rows: HTMLElement[] = [];
  forEachDiagnostic(view.state, ({ severity, message, renderMessage, actions = [] }, from, to) => {
    const select = () => view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    const fixes = actions.map((fix) => choice(fix.name, () => fix.apply(view, from, to)));
    const choices = element(
      "div",
      "choices",
      choice(`Go to line ${view.state.doc.lineAt(from).number}`, select),
      ...fixes,
    );
    rows.push(
      element(
        "li",
        `problem ${severity}`,
        element("b", "", severity),
        renderMessage?.(view) ?? message,
        choices,
      ),
    );
  });
  find("ul", HTMLUListElement, dialog).replaceChildren(...rows);
  dialog.showModal();
}
