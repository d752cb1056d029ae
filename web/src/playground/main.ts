/** The playground's page: makes its parts and connects them. */

import { examples } from "virtual:examples";
import { startEngine } from "../engine/browser";
import type { Program, Range } from "../engine/protocol";
import { Drafts } from "../stored/drafts";
import { isLanguage, LANGUAGE_NAMES, LANGUAGES, type Project } from "../stored/project";
import { element, find, onClick } from "../ui/dom";
import { programOf } from "../ui/program";
import { count } from "../ui/prose";
import { Console } from "./console";
import { showDrafts } from "./drafts-dialog";
import { Editor } from "./editor/editor";
import { Inputs } from "./inputs";
import { clearNotice, showNotice } from "./notice";
import { showProblems } from "./problems-dialog";
import { share } from "./share";
import { Stepper } from "./stepper/stepper";
import { firstExample, type Source, Workspace } from "./workspace";

const engine = startEngine();
const drafts = new Drafts(() => localStorage);
const languageMenu = find("#language", HTMLSelectElement);
const exampleMenu = find("#example", HTMLSelectElement);
const savedLabel = find("#saved", HTMLElement);
const stopButton = onClick("#stop", stop);
const formatButton = onClick("#format", () => void format());
const problemsButton = onClick("#problems", () => showProblems(editor.view));

const editor = new Editor(find("#editor", HTMLElement), engine, {
  onEdit: (program) => edit({ program }),
  onProblems(number) {
    problemsButton.hidden = number === 0;
    problemsButton.textContent = count(number, "problem");
  },
});
const inputs = new Inputs(edit);
const output = new Console(engine, reveal, (isBusy) => stopButton.classList.toggle("stops-run", isBusy));
const stepper = new Stepper(engine, {
  program,
  reveal,
  breakpoints: () => editor.breakpoints,
  markCurrent: (range) => editor.markCurrent(range),
  onMove: () => output.abandon(),
  onProgress(state) {
    editor.anchor();
    if ("step" in state) {
      output.showMoment(state);
      if (state.current) editor.scrollTo(state.current.from);
    } else {
      output.showReport(state);
    }
  },
  onBusy: (isBusy) => stopButton.classList.toggle("stops-stepper", isBusy),
});

const workspace = new Workspace(drafts, {
  onOpen(project, example) {
    const { language, text, files } = programOf(project);
    editor.open({ language, text, files });
    inputs.show(project);
    showChoices(project, example);
    savedLabel.textContent = "";
    problemsButton.hidden = true;
    clearNotice();
    output.clear();
    stepper.reset("now");
  },
  onSave(state) {
    const label = state === "saved" ? "Draft saved" : "Not saved";
    if (label === savedLabel.textContent) return;
    savedLabel.textContent = label;
    if (state === "saved") return;
    showNotice(
      "problem",
      "This draft cannot be saved, since the browser's storage is full or turned off. Share makes a link that keeps it.",
    );
  },
  onBadLink: (message) => showNotice("problem", message),
});

/** The text is the editor's, whose line ends are those that the offsets count. */
function program(): Program {
  return programOf({ ...workspace.project, program: editor.code.text });
}

function reveal(range: Range): void {
  editor.reveal(range);
}

function showChoices({ language }: Project, example: string | null): void {
  languageMenu.value = language;
  exampleMenu.value = example ?? "";
  formatButton.hidden = language !== "listack";
}

function edit(change: Partial<Project>): void {
  // The link that Share has shown is now out of date.
  if (location.hash !== "") clearNotice();
  workspace.edit(change);
  showChoices(workspace.project, null);
  output.clearMoment();
  stepper.reset("later");
}

function mayLeave(): boolean {
  return !workspace.hasUnsavedEdits || confirm("Your edits could not be saved. Leave them behind?");
}

function open(source: Source): void {
  if (mayLeave()) workspace.open(source);
  else showChoices(workspace.project, null);
}

function run(): void {
  editor.anchor();
  void stepper.showRun(output.run(program()));
}

function stop(): void {
  output.stop();
  stepper.pause();
}

async function format(): Promise<void> {
  const { code } = editor;
  const result = await engine.format(code).catch(() => null);
  if (editor.code.text !== code.text) return;
  if (result === null)
    showNotice("problem", "The program could not be formatted, and has been left as it was.");
  else if (result.kind === "formatted" && result.text !== code.text) editor.rewrite(result.text);
  else if (result.kind === "failed") {
    editor.anchor();
    output.showReport(result.report);
  }
}

for (const [language, name] of Object.entries(LANGUAGE_NAMES)) languageMenu.add(new Option(name, language));
for (const language of LANGUAGES) {
  const own = examples.filter(({ project }) => project.language === language);
  const group = element("optgroup", "", ...own.map(({ title, name }) => new Option(title, name)));
  exampleMenu.add(Object.assign(group, { label: LANGUAGE_NAMES[language] }));
}

languageMenu.addEventListener("change", () => {
  const language = languageMenu.value;
  if (!isLanguage(language)) return;
  // An untouched example makes no sense in another language, but the user's own text stays.
  if (workspace.example !== null) {
    open(firstExample(language));
    return;
  }
  edit({ language });
  editor.configure({ language, files: program().files });
});
exampleMenu.addEventListener("change", () => open({ example: exampleMenu.value }));

onClick("#run", run);
onClick("#share", () => void share(workspace));
onClick("#new", () => {
  open({ blank: workspace.project.language });
  editor.view.focus();
});
onClick("#drafts", () => showDrafts(drafts, workspace.draft, ({ id }) => open({ draft: id })));
for (const name of ["files", "keys"]) {
  onClick(`#show-${name}`, () => find(`#${name}-dialog`, HTMLDialogElement).showModal());
}

addEventListener("keydown", (event) => {
  if (document.querySelector("dialog[open]")) return;
  if (event.key === "Escape") stop();
  else if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    run();
  } else if (event.key === "F10" && !event.shiftKey) {
    event.preventDefault();
    find(event.ctrlKey ? "#back" : "#step", HTMLButtonElement).click();
  }
});
addEventListener("popstate", () => {
  if (mayLeave()) void workspace.restore();
});
addEventListener("beforeunload", (event) => {
  if (workspace.hasUnsavedEdits) event.preventDefault();
});

await workspace.restore();
engine.ready.catch(() => {
  showNotice(
    "problem",
    "The engine could not be loaded, so nothing can run. Check the connection, and reload the page.",
  );
});
