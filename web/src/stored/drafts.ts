/**
 * Drafts in the browser's storage. Each has a key of its own, so saving one cannot harm another, and an entry that
 * cannot be read is left as it is.
 */

import { isRecord, type Project, projectFrom, projectToJson } from "./project";

const PREFIX = "listack.draft.v1.";

export interface Draft {
  id: string;
  /** In milliseconds since 1970. */
  saved: number;
  project: Project;
}

export class Drafts {
  /** The storage is asked for at each use, since a browser that forbids it throws on being asked. */
  constructor(private readonly storage: () => Storage) {}

  /** The newest first. */
  all(): Draft[] {
    const ids = this.keys().flatMap((key) => (key.startsWith(PREFIX) ? [key.slice(PREFIX.length)] : []));
    return ids.flatMap((id) => this.find(id) ?? []).sort((a, b) => b.saved - a.saved);
  }

  find(id: string): Draft | null {
    try {
      const json: unknown = JSON.parse(this.storage().getItem(PREFIX + id) ?? "null");
      const project = projectFrom(json);
      return project && isRecord(json) && typeof json.saved === "number"
        ? { id, saved: json.saved, project }
        : null;
    } catch {
      return null;
    }
  }

  /**
   * Saves a project in place of the draft that it was edited from. If there is none, or another tab has changed that
   * since, it becomes a new draft. Throws if the storage is full or forbidden.
   */
  save(project: Project, previous: Draft | null): Draft {
    const isOurs = previous !== null && this.find(previous.id)?.saved === previous.saved;
    // Each save has a later time than the last, which is how another tab notices it.
    const draft = {
      id: isOurs ? previous.id : newId(),
      saved: Math.max(Date.now(), (previous?.saved ?? 0) + 1),
      project,
    };
    this.put(draft);
    return draft;
  }

  put({ id, saved, project }: Draft): void {
    this.storage().setItem(PREFIX + id, JSON.stringify({ saved, ...projectToJson(project) }));
  }

  remove(id: string): void {
    this.storage().removeItem(PREFIX + id);
  }

  private keys(): string[] {
    try {
      const storage = this.storage();
      return Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? "");
    } catch {
      return [];
    }
  }
}

/** Not `crypto.randomUUID`, which a host without HTTPS does not get. */
function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join("-");
}
