/** Finds the programs in the fenced blocks of a page of docs/. The conventions are those that `cargo test` checks. */

import { parse } from "shell-quote";
import type { Files } from "../src/engine/protocol";
import { isLanguage, newProject, type Project } from "../src/stored/project";
import { examples, languageOf } from "./examples";

/** One row of a block, as the site shows it. */
export interface Sample {
  /** "program" is highlighted; "command" is a line for a shell; "text" is neither. */
  kind: "program" | "command" | "text";
  shown: string;
  /** The comment in which the page gives the result, such as `# → 5`. */
  remark: string;
  /** What the page says that it prints. */
  printed: string;
  /** Null if it needs more than the playground has. */
  project: Project | null;
  /** It is about the single steps, so it opens in the stepper and has no Run. */
  isTrace: boolean;
}

const PLAIN = { remark: "", printed: "", project: null, isTrace: false };
const REMARK = /# (?:→|input:|prints:|fails:|status:)/;

/** Reads a page's blocks in order, since an example may use a file that an earlier one has made. */
export class SampleReader {
  private readonly files: Files = {};

  read(label: string, text: string): Sample[] {
    if (label === "console") return commandsOf(text).map((command) => this.command(command));
    if (label === "listack") return remarkedPrograms(text);
    const name = /^# (\S+\.ls)\n/.exec(text)?.[1];
    if (name === undefined) return [{ ...PLAIN, kind: "text", shown: text }];
    this.files[name] = `${text}\n`;
    return [{ ...PLAIN, kind: "program", shown: text }];
  }

  private command({ line, printed }: Command): Sample {
    const sample: Sample = { ...PLAIN, kind: "command", shown: line, printed };
    const words = parse(line, (name) => `$${name}`).map((word) =>
      typeof word === "string" ? word : "op" in word ? word.op : "#",
    );
    const [command, format, ...lines] = words;
    const path = words.at(-1);
    if (command === "printf" && format === "%s\\n" && words.at(-2) === ">" && path !== undefined) {
      this.files[path] = lines.slice(0, -2).join("\n") + "\n";
    }
    const isSimple = parse(line).every((word) => typeof word === "string");
    const call = command === "listack" && isSimple ? this.call(words.slice(1)) : null;
    if (!call) return sample;
    const isBare = call.isInline && !call.isTrace;
    return {
      ...sample,
      ...(isBare && { kind: "program", shown: call.project.program }),
      project: call.project,
      isTrace: call.isTrace,
    };
  }

  /** What `listack` would run, given these arguments. */
  private call(args: string[]): { project: Project; isInline: boolean; isTrace: boolean } | null {
    const isTrace = args[0] === "--debug";
    const rest = args.slice(Number(isTrace));
    const language = rest[0] === "--lang" ? rest.splice(0, 2)[1] : "listack";
    const isInline = rest[0] === "-e";
    const [subject = "", ...own] = rest.slice(Number(isInline));
    const example = examples.find(({ name }) => subject === `examples/${name}`);
    const program = isInline ? subject : (this.files[subject] ?? example?.project.program);
    const chosen = isInline ? language : languageOf(subject);
    if (program === undefined || !isLanguage(chosen)) return null;
    const files = this.filesNamedIn([program, ...own].join(" "), subject);
    return { project: newProject(chosen, program, { args: own, files }), isInline, isTrace };
  }

  /** An import names a file without its extension. */
  private filesNamedIn(text: string, except: string): Files {
    const isNamed = (path: string): boolean =>
      text.includes(path) || text.includes(`"${path.replace(/\.ls$/, "")}"`);
    return Object.fromEntries(
      Object.entries(this.files).filter(([path]) => path !== except && isNamed(path)),
    );
  }
}

interface Command {
  line: string;
  printed: string;
}

function commandsOf(block: string): Command[] {
  return block
    .split(/^\$ /m)
    .slice(1)
    .map((text) => {
      // A command goes on while it has an open quote, or ends in a backslash.
      const line = /^(?:\\.|'[^']*'|"(?:\\.|[^"\\])*"|[^\n])*/s.exec(text)?.[0] ?? "";
      return { line, printed: text.slice(line.length + 1).trimEnd() };
    });
}

/** Each remark ends a program. */
function remarkedPrograms(block: string): Sample[] {
  const found: { code: string; remark: string }[] = [];
  for (const line of block.split("\n")) {
    const at = line.search(REMARK);
    const [code, remark] = at < 0 ? [line, ""] : [line.slice(0, at).trimEnd(), line.slice(at)];
    const last = found.at(-1);
    if (!last || (last.remark !== "" && code !== "")) found.push({ code, remark });
    else
      Object.assign(last, {
        code: `${last.code}\n${code}`.replace(/\n{3,}/, "\n\n"),
        remark: `${last.remark}  ${remark}`.trim(),
      });
  }
  return found.map(({ code, remark }) => {
    const program = code.trim();
    const project = newProject("listack", program, { input: remarked(remark, "input:") });
    return { ...PLAIN, kind: "program", shown: program, remark, project };
  });
}

/** The text of the remarks of one kind. */
export function remarked(remarks: string, kind: "→" | "input:" | "prints:" | "fails:"): string {
  const own = remarks
    .split(new RegExp(`(?=${REMARK.source})`))
    .filter((remark) => remark.startsWith(`# ${kind}`));
  const text = own.map((remark) => remark.slice(`# ${kind}`.length).trim()).join("");
  return kind === "input:" || kind === "prints:" ? text.replaceAll("\\n", "\n") : text;
}
