/** What the stepper shows in the source: breakpoints, and the item that runs next. */

import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  gutterLineClass,
  GutterMarker,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import type { Range } from "../../engine/protocol";

export const setCurrent = StateEffect.define<Range | null>();

const currentItem = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, change) {
    const effect = change.effects.find((each) => each.is(setCurrent));
    if (!effect) return change.docChanged ? Decoration.none : old;
    const range = effect.value;
    if (!range || range.from === range.to) return Decoration.none;
    return Decoration.set(Decoration.mark({ class: "current-item" }).range(range.from, range.to));
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});

const breakpointMarker = new (class extends GutterMarker {
  override elementClass = "breakpoint";
})();

const toggleLine = StateEffect.define<number>();

function linesOf(markers: RangeSet<GutterMarker>, state: EditorState): Set<number> {
  const lines = new Set<number>();
  markers.between(0, state.doc.length, (from) => void lines.add(state.doc.lineAt(from).number));
  return lines;
}

const breakpoints = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(old, change) {
    const toggled = change.effects.find((effect) => effect.is(toggleLine))?.value;
    if (toggled === undefined && !change.docChanged) return old;
    // An edit can leave a marker inside a line, so each goes back to the start of its own.
    const lines = linesOf(old.map(change.changes), change.state);
    if (toggled !== undefined && !lines.delete(toggled)) lines.add(toggled);
    return RangeSet.of(
      [...lines].map((line) => breakpointMarker.range(change.state.doc.line(line).from)),
      true,
    );
  },
  provide: (field) => gutterLineClass.from(field),
});

export function breakpointLines(state: EditorState): number[] {
  return [...linesOf(state.field(breakpoints), state)];
}

function toggleBreakpoint(view: EditorView, offset: number): boolean {
  const line = view.state.doc.lineAt(offset).number;
  const news = `Breakpoint ${breakpointLines(view.state).includes(line) ? "cleared" : "set"} on line ${line}`;
  view.dispatch({ effects: [toggleLine.of(line), EditorView.announce.of(news)] });
  return true;
}

export const stepperMarks: Extension = [
  currentItem,
  breakpoints,
  lineNumbers({ domEventHandlers: { click: (view, line) => toggleBreakpoint(view, line.from) } }),
  keymap.of([{ key: "F9", run: (view) => toggleBreakpoint(view, view.state.selection.main.head) }]),
];
