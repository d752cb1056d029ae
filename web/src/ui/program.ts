import { dataFiles } from "virtual:examples";
import type { Program } from "../engine/protocol";
import type { Project } from "../stored/project";

/** What the engine is given: a project, with the examples' data beside its own files. */
export function programOf({ language, program, input, args, files }: Project): Program {
  return { language, text: program, input, args, files: { ...dataFiles, ...files } };
}
