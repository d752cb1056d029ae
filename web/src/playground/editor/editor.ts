import { acceptCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, insertNewlineKeepIndent } from "@codemirror/commands";
import { diagnosticCount, nextDiagnostic } from "@codemirror/lint";
import { type ChangeDesc, ChangeSet, Compartment, EditorState, type Extension } from "@codemirror/state";
import {
  activateHover,
  closeHoverTooltips,
  EditorView,
  highlightSpecialChars,
  keymap,
  placeholder,
  tooltips,
  type ViewUpdate,
} from "@codemirror/view";
import type { Engine } from "../../engine/client";
import type { Code, Range } from "../../engine/protocol";
import { breakpointLines, setCurrent, stepperMarks } from "./marks";
import { codeOf, services, type Setting, setting } from "./services";

export interface EditorListener {
  onEdit(text: string): void;
  onProblems(count: number): void;
}

/** The program's text box. */
export class Editor {
  readonly view: EditorView;
  private readonly extensions: Extension;
  private readonly settingSlot = new Compartment();
  /** The edits since `anchor`. Null if another program has been opened. */
  private sinceAnchor: ChangeDesc | null = null;

  constructor(parent: HTMLElement, engine: Engine, listener: EditorListener) {
    this.extensions = [
      // Tab is not bound to indenting, so that it always leads out of the editor.
      keymap.of([
        { key: "Tab", run: acceptCompletion },
        { key: "Enter", run: insertNewlineKeepIndent },
        { key: "F1", run: explainWord },
        { key: "Escape", run: closeTips },
        ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
        ...historyKeymap,
        { key: "F8", run: nextDiagnostic },
      ]),
      history(),
      highlightSpecialChars(),
      placeholder("Write a program, or choose an example."),
      tooltips({
        tooltipSpace: () => ({
          left: 8,
          top: 8,
          right: document.documentElement.clientWidth - 8,
          bottom: innerHeight - 8,
        }),
      }),
      stepperMarks,
      services(engine),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
      EditorView.updateListener.of((update) => this.notify(update, listener)),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
  }

  get code(): Code {
    return codeOf(this.view.state);
  }

  get breakpoints(): number[] {
    return breakpointLines(this.view.state);
  }

  /** Shows another program, with no breakpoints and nothing to undo. */
  open({ text, ...rest }: Code): void {
    const extensions = [this.extensions, this.settingSlot.of(setting.of(rest))];
    this.view.setState(EditorState.create({ doc: text, extensions }));
    this.sinceAnchor = null;
  }

  configure(next: Setting): void {
    this.view.dispatch({ effects: this.settingSlot.reconfigure(setting.of(next)) });
  }

  /** Replaces only the lines that differ, so that the cursor and the breakpoints stay on theirs. */
  rewrite(text: string): void {
    const { doc } = this.view.state;
    const lines = text.split("\n");
    const changes = lines.slice(0, doc.lines).flatMap((line, index) => {
      const { from, to, text: old } = doc.line(index + 1);
      return line === old ? [] : [{ from, to, insert: line }];
    });
    const kept = doc.line(Math.min(lines.length, doc.lines)).to;
    const insert = ["", ...lines.slice(doc.lines)].join("\n");
    this.view.dispatch({ changes: [...changes, { from: kept, to: doc.length, insert }] });
  }

  markCurrent(range: Range | null): void {
    this.view.dispatch({ effects: setCurrent.of(range) });
  }

  /** From now on, `reveal` takes places in the text as it is at present. */
  anchor(): void {
    this.sinceAnchor = ChangeSet.empty(this.view.state.doc.length).desc;
  }

  reveal({ from, to }: Range): void {
    const edits = this.sinceAnchor;
    if (!edits || to > edits.length) return;
    const anchor = edits.mapPos(from, 1);
    this.view.dispatch({
      selection: { anchor, head: Math.max(anchor, edits.mapPos(to, -1)) },
      scrollIntoView: true,
    });
    this.view.focus();
  }

  /** Scrolls the editor alone. CodeMirror's own way would also move the page, and the stepper's buttons with it. */
  scrollTo(offset: number): void {
    const { scrollDOM } = this.view;
    const { top, bottom } = this.view.lineBlockAt(offset);
    const isInView =
      top >= scrollDOM.scrollTop && bottom + 24 <= scrollDOM.scrollTop + scrollDOM.clientHeight;
    if (!isInView) scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  }

  private notify(update: ViewUpdate, listener: EditorListener): void {
    listener.onProblems(diagnosticCount(update.state));
    if (!update.docChanged) return;
    this.sinceAnchor = this.sinceAnchor?.composeDesc(update.changes.desc) ?? null;
    listener.onEdit(update.state.doc.toString());
  }
}

function explainWord(view: EditorView): boolean {
  activateHover(view, view.state.selection.main.head, 1, {
    until: (change) => change.docChanged || !!change.selection,
  });
  return true;
}

/** Lets Escape go on to its other uses. */
function closeTips(view: EditorView): boolean {
  view.dispatch({ effects: closeHoverTooltips });
  return false;
}
