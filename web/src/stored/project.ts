import type { Files, Language } from "../engine/protocol";

/** All that a run needs. Links and drafts store it, so a field is never renamed or given a new meaning. */
export interface Project {
  language: Language;
  program: string;
  input: string;
  args: string[];
  /** Files of its own, beside the examples' data. */
  files: Files;
}

export const LANGUAGE_NAMES: Record<Language, string> = {
  listack: "Listack",
  stacky: "Stacky",
  "stacky-0.3": "Stacky 0.3",
  foray: "FORAY",
  xy: "XY",
};

/** Without the second dialect of Stacky, which has no pages and no examples of its own. */
export const LANGUAGES: Language[] = ["listack", "stacky", "foray", "xy"];

export function isLanguage(name: unknown): name is Language {
  return typeof name === "string" && Object.hasOwn(LANGUAGE_NAMES, name);
}

export function newProject(language: Language, program: string, rest: Partial<Project> = {}): Project {
  return { language, program, input: "", args: [], files: {}, ...rest };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function areStrings(values: unknown): values is string[] {
  return Array.isArray(values) && values.every((value) => typeof value === "string");
}

/** The project that parsed JSON describes, or null. Unknown fields are ignored. */
export function projectFrom(json: unknown): Project | null {
  if (!isRecord(json)) return null;
  const { language, program, input = "", args = [], files = {} } = json;
  if (!isLanguage(language) || typeof program !== "string" || typeof input !== "string") return null;
  if (!areStrings(args) || !isRecord(files) || !areStrings(Object.values(files))) return null;
  return { language, program, input, args, files: files as Files };
}

/** The stored form, which leaves out the optional fields that are empty. */
export function projectToJson({ language, program, input, args, files }: Project): Partial<Project> {
  return {
    language,
    program,
    ...(input !== "" && { input }),
    ...(args.length > 0 && { args }),
    ...(Object.keys(files).length > 0 && { files }),
  };
}
