/**
 * Which project is open, and where it is kept.
 *
 * A link or an example is only shown. Its first edit makes a new draft, so it never replaces one. Each entry of the
 * tab's history remembers what it shows, which makes a reload and the browser's Back button bring that again.
 */

import { examples } from "virtual:examples";
import type { Language } from "../engine/protocol";
import type { Draft, Drafts } from "../stored/drafts";
import { decodeLink, encodeLink, LinkError } from "../stored/link";
import { isLanguage, isRecord, newProject, type Project } from "../stored/project";

/** What a history entry shows. One that has a link in its address needs none. */
export type Source = { draft: string } | { example: string } | { blank: Language };

export interface WorkspaceListener {
  /** `example` is the name of the one that is shown, if one is. */
  onOpen(project: Project, example: string | null): void;
  onSave(state: "saved" | "failed"): void;
  onBadLink(message: string): void;
}

export function firstExample(language: Language): Source {
  const example = examples.find(({ project }) => project.language === language);
  return example ? { example: example.name } : { blank: language };
}

export class Workspace {
  project = newProject("listack", "");
  /** The draft that the project was last read from or saved as. */
  draft: Draft | null = null;
  example: string | null = null;
  hasUnsavedEdits = false;
  private visits = 0;

  constructor(
    private readonly drafts: Drafts,
    private readonly listener: WorkspaceListener,
  ) {}

  /** Shows what the present history entry stands for: its source, its link, the newest draft or the first example. */
  async restore(): Promise<void> {
    const visit = ++this.visits;
    if (this.load(history.state)) return;
    let problem: string | null = null;
    if (location.hash !== "") {
      try {
        const project = await decodeLink(location.hash);
        if (visit === this.visits) this.show(project, null, null);
        return;
      } catch (error) {
        if (!(error instanceof LinkError)) throw error;
        if (visit !== this.visits) return;
        problem = error.message;
      }
    }
    const newest = this.draft ?? this.drafts.all()[0];
    const source = [newest && { draft: newest.id }, firstExample("listack")].find((each) => this.load(each));
    if (problem === null) history.replaceState(source, "");
    else this.listener.onBadLink(problem);
  }

  open(source: Source): void {
    this.visits += 1;
    if (this.load(source)) history.pushState(source, "", addressWithoutLink());
  }

  edit(change: Partial<Project>): void {
    this.project = { ...this.project, ...change };
    this.example = null;
    const previous = this.draft;
    try {
      this.draft = this.drafts.save(this.project, previous);
      this.hasUnsavedEdits = false;
    } catch {
      this.hasUnsavedEdits = true;
    }
    // A link in the address would no longer be this program's.
    if (this.draft?.id !== previous?.id || location.hash !== "") {
      history.replaceState(this.draft && { draft: this.draft.id }, "", addressWithoutLink());
    }
    this.listener.onSave(this.hasUnsavedEdits ? "failed" : "saved");
  }

  async putInAddress(): Promise<void> {
    const { project } = this;
    const fragment = await encodeLink(project);
    if (project !== this.project) return this.putInAddress();
    history.replaceState(this.hasUnsavedEdits ? null : history.state, "", fragment);
  }

  private load(source: unknown): boolean {
    if (!isRecord(source)) return false;
    const draft = typeof source.draft === "string" ? this.drafts.find(source.draft) : null;
    const example = examples.find(({ name }) => name === source.example);
    const project =
      draft?.project ?? example?.project ?? (isLanguage(source.blank) && newProject(source.blank, ""));
    if (project) this.show(project, draft, example?.name ?? null);
    return project !== false;
  }

  private show(project: Project, draft: Draft | null, example: string | null): void {
    this.project = project;
    this.draft = draft;
    this.example = example;
    this.hasUnsavedEdits = false;
    this.listener.onOpen(project, example);
  }
}

function addressWithoutLink(): string {
  return location.href.replace(/#.*/s, "");
}
