/**
 * Runs conformance cases on the WebAssembly build, and judges them as the command's own runner does.
 *
 *     npm run conformance -- FILE_OR_FOLDER…
 */

import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parse } from "smol-toml";

import { loadServices } from "../node";
import type { Files, Language, Output } from "../protocol";
import type { Services } from "../services";
import { NOT_IN_A_BROWSER } from "./not-in-a-browser";

interface Case {
  /** `FOLDER/FILE/NAME` */
  id: string;
  name: string;
  lang: Language;
  code: string;
  literate?: boolean;
  tool?: string;
  stdin?: string;
  args?: string[];
  files?: Files;
  status?: number;
  stack?: string;
  stdout?: string;
  stderr_has?: string | string[];
  quiet?: boolean;
}

interface Outcome {
  status: number;
  stdout: string;
  stderr: string;
}

function load(path: string): Case[] {
  if (statSync(path).isDirectory()) {
    const names = readdirSync(path, { recursive: true, encoding: "utf8" }).filter((name) =>
      name.endsWith(".toml"),
    );
    return names.sort().flatMap((name) => load(join(path, name)));
  }
  const table = parse(readFileSync(path, "utf8")) as unknown as {
    lang: Language;
    case: Omit<Case, "id" | "lang">[];
  };
  const group = `${basename(dirname(path))}/${basename(path, ".toml")}`;
  return table.case.map((each) => ({ lang: table.lang, ...each, id: `${group}/${each.name}` }));
}

function perform(
  services: Services,
  { lang, code, literate, tool, stdin, args, files, stack }: Case,
): Outcome {
  const text = lang.startsWith("stacky") && !literate ? `\`\`\`\n${code}\n\`\`\`\n` : `${code}\n`;
  const file = { language: lang, text, files, isFile: true };
  if (tool !== undefined) throw new Error(`the runner has no tool \`${tool}\``);
  const showStack = stack === undefined ? "file" : "always";
  const { status, output } = services.run({ ...file, input: stdin, args, showStack });
  const textOf = (pieces: Output[]) => pieces.map((piece) => piece.text).join("");
  return {
    status,
    stdout: textOf(output.filter((piece) => piece.kind === "stdout")),
    stderr: textOf(output.filter((piece) => piece.kind !== "stdout")),
  };
}

/** Without spaces at the ends of lines, and empty lines at the end. */
function trimmed(text: string): string {
  return text.replace(/ +(?=\n|$)/g, "").replace(/\n+$/, "");
}

function shown(text: string): string {
  return JSON.stringify(text.slice(0, 300));
}

/** What is wrong with an outcome, if anything. */
function faultOf(expected: Case, { status, stdout, stderr }: Outcome): string | null {
  if (status !== (expected.status ?? 0)) {
    return `status ${status}, expected ${expected.status ?? 0}; stderr: ${shown(stderr)}`;
  }
  if (expected.stack !== undefined) {
    const lines = stdout.replace(/\n$/, "").split("\n");
    const stack = trimmed(lines.pop() ?? "");
    if (stack !== expected.stack) return `stack ${shown(stack)}, expected ${shown(expected.stack)}`;
    stdout = lines.join("\n");
  }
  const printed = expected.stdout ?? "";
  if (trimmed(stdout) !== trimmed(printed)) return `stdout ${shown(stdout)}, expected ${shown(printed)}`;
  const lacking = [expected.stderr_has ?? []].flat().find((text) => !stderr.includes(text));
  if (lacking !== undefined) return `stderr ${shown(stderr)} lacks ${shown(lacking)}`;
  return expected.quiet && stderr !== "" ? `stderr ${shown(stderr)}, expected nothing` : null;
}

const services = await loadServices();
const tally = { passed: 0, failed: 0, excused: 0 };
for (const each of process.argv.slice(2).flatMap(load)) {
  let fault;
  try {
    fault = faultOf(each, perform(services, each));
  } catch (thrown) {
    throw new Error(`${each.id} could not be run`, { cause: thrown });
  }
  const excuse = NOT_IN_A_BROWSER[each.id];
  if (excuse !== undefined && fault !== null) {
    tally.excused += 1;
    console.log(`not in a browser: ${each.id}: ${excuse}`);
  } else if (excuse !== undefined || fault !== null) {
    tally.failed += 1;
    console.log(
      `FAIL ${each.id}\n  code: ${each.code.slice(0, 300)}\n  ${fault ?? "it passes, and needs no excuse"}`,
    );
  } else {
    tally.passed += 1;
  }
}
console.log(`${tally.passed} passed, ${tally.failed} failed, ${tally.excused} not in a browser`);
process.exitCode = tally.failed > 0 || tally.passed === 0 ? 1 : 0;
