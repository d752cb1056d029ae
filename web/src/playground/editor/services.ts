/** Joins CodeMirror to the engine's highlighting, checking, hover and completion. */

import { autocompletion, type Completion, type CompletionSource } from "@codemirror/autocomplete";
import { type Diagnostic, linter } from "@codemirror/lint";
import { type EditorState, type Extension, Facet, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  hoverTooltip,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";
import type { Engine } from "../../engine/client";
import type { Candidate, Code, Paragraph, Problem } from "../../engine/protocol";
import { element } from "../../ui/dom";
import { phraseNodes, phrases } from "../../ui/prose";

/** All that the engine needs to know but the text. */
export type Setting = Omit<Code, "text">;

export const setting = Facet.define<Setting, Setting>({
  combine: (all) => all[0] ?? { language: "listack" },
});

export function codeOf(state: EditorState): Code {
  return { ...state.facet(setting), text: state.doc.toString() };
}

function settingChanged({ startState, state }: ViewUpdate): boolean {
  return startState.facet(setting) !== state.facet(setting);
}

/** The editor is still of use without an answer. The page reports an engine that cannot be loaded. */
function orNull<Answer>(answer: Promise<Answer>): Promise<Answer | null> {
  return answer.catch(() => null);
}

export function services(engine: Engine): Extension {
  return [highlighting(engine), checking(engine), hovering(engine), completing(engine)];
}

const setColours = StateEffect.define<DecorationSet>();

/** Until the engine answers, the old colours move with the text. */
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, change) =>
    change.effects.find((effect) => effect.is(setColours))?.value ?? old.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

function highlighting(engine: Engine): Extension {
  const plugin = ViewPlugin.define((view) => {
    let version = 0;
    let isAsking = false;
    let isDestroyed = false;

    // One question at a time, so that fast typing builds no backlog.
    async function ask(): Promise<void> {
      const asked = version;
      isAsking = true;
      const tokens = await orNull(engine.highlight(codeOf(view.state)));
      isAsking = false;
      if (isDestroyed) return;
      if (asked !== version) return ask();
      const marks = (tokens ?? [])
        .filter(({ from, to }) => from < to)
        .map(({ from, to, category }) => Decoration.mark({ class: `token-${category}` }).range(from, to));
      view.dispatch({ effects: setColours.of(Decoration.set(marks)) });
    }

    void ask();
    return {
      update(update) {
        if (!update.docChanged && !settingChanged(update)) return;
        version += 1;
        if (!isAsking) void ask();
      },
      destroy() {
        isDestroyed = true;
      },
    };
  });
  return [colours, plugin];
}

function prose(text: string): HTMLElement {
  return element("p", "tip-prose", ...phraseNodes(phrases(text)));
}

function checking(engine: Engine): Extension {
  return linter(
    async ({ state }) =>
      ((await orNull(engine.check(codeOf(state)))) ?? []).map((each) => diagnostic(each, state)),
    { delay: 300, needsRefresh: settingChanged },
  );
}

function diagnostic({ from, to, severity, message, fix }: Problem, checked: EditorState): Diagnostic {
  const actions = (fix ? [fix] : []).map(({ title, edits }) => ({
    name: title.replaceAll("`", ""),
    apply(view: EditorView) {
      // The edits' offsets hold only for the text that was checked.
      if (view.state.doc.eq(checked.doc)) view.dispatch({ changes: edits });
    },
  }));
  return { from, to, severity, message, actions, renderMessage: () => prose(message) };
}

function paragraph({ kind, text }: Paragraph): HTMLElement {
  return kind === "code" ? element("pre", "tip-code", text) : prose(text);
}

function hovering(engine: Engine): Extension {
  return hoverTooltip(
    async (view, offset) => {
      const hover = await orNull(engine.hover(codeOf(view.state), offset));
      if (!hover) return null;
      const dom = element("div", "tip", ...hover.sections.flat().map(paragraph));
      dom.role = "tooltip";
      return { pos: hover.from, end: hover.to, create: () => ({ dom }) };
    },
    { hideOnChange: true },
  );
}

function completion({ name, category, detail, description }: Candidate): Completion {
  const info = (): HTMLElement =>
    element("div", "tip", element("pre", "tip-code", detail), description === null ? "" : prose(description));
  return { label: name, type: category, info };
}

function completing(engine: Engine): Extension {
  const source: CompletionSource = async ({ state, pos, explicit }) => {
    const found = await orNull(engine.complete(codeOf(state), pos));
    // A single letter is most often a variable, and a number is no name.
    const isWanted = found && (explicit || /^\D./.test(state.sliceDoc(found.from, pos)));
    // Not null, after which CodeMirror would not ask again about what was typed in the meantime.
    if (!isWanted) return { from: pos, options: [] };
    return { from: found.from, to: found.to, options: found.candidates.map(completion) };
  };
  // With nothing selected at first, Enter after a whole word starts a new line.
  return autocompletion({ override: [source], selectOnOpen: false, icons: false });
}
