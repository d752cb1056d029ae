/** The examples' menu: a first program in each language, then all that is in examples/. */

import { basename, extname } from "node:path";
import type { Files, Language } from "../src/engine/protocol";
import { newProject, type Project } from "../src/stored/project";
import { filesIn, read } from "./repository";

export interface Example {
  /** The name of its file. */
  name: string;
  title: string;
  project: Project;
}

const EXTENSIONS: Partial<Record<string, Language>> = {
  ".ls": "listack",
  ".sy": "stacky",
  ".fr": "foray",
  ".xy": "xy",
};

export function languageOf(path: string): Language | undefined {
  return EXTENSIONS[extname(path)];
}

export const dataFiles: Files = Object.fromEntries(
  filesIn("examples/data").map((path) => [path, read(path)]),
);

/** In the order of the menu. A file that is not listed comes last, under its own name. */
const DETAILS: Record<string, { title: string } & Partial<Project>> = {
  "first_steps.ls": { title: "First steps" },
  "own_word.ls": { title: "A word of your own" },
  "bad_value.ls": { title: "Where a value went bad" },
  "fizzbuzz.ls": { title: "FizzBuzz" },
  "primes.ls": { title: "Primes" },
  "mandelbrot.ls": { title: "Mandelbrot set" },
  "hanoi.ls": { title: "Towers of Hanoi" },
  "queens.ls": { title: "Eight queens" },
  "life.ls": { title: "Game of Life" },
  "derivative.ls": { title: "Derivatives" },
  "accounts.ls": { title: "Accounts" },
  "calculator.ls": { title: "Calculator", input: "2 + 3 * (4 - 1)\n(1 + 2) / 4\n" },
  "word_frequency.ls": {
    title: "Word frequency",
    input: "to be or not to be\nthat is the question\n",
    args: ["5"],
  },
  "log_summary.ls": { title: "Log summary", input: read("examples/data/access.log") },
  "sales_report.ls": { title: "Sales report (JSON)", args: ["examples/data/orders.json"] },
  "monthly_totals.ls": { title: "Monthly totals (CSV)", args: ["examples/data/spending.csv"] },
  "find_lines.ls": { title: "Find lines", args: [" 404 ", "examples/data/access.log"] },
  "first_steps.sy": { title: "First steps in Stacky" },
  "pi.sy": { title: "Digits of π", args: ["200"] },
  "calculator.sy": { title: "Reverse Polish calculator", input: "3 4 +\n2 *\n0 /\ndup *\n" },
  "first_steps.fr": { title: "First steps in FORAY" },
  "newton.fr": { title: "Newton's method" },
  "roman.fr": { title: "Roman numerals" },
  "first_steps.xy": { title: "First steps in XY" },
  "quicksort.xy": { title: "Quicksort" },
  "search.xy": { title: "Search with a continuation" },
};

function exampleAt(path: string): Example[] {
  const [name, language] = [basename(path), languageOf(path)];
  const { title, ...rest } = DETAILS[name] ?? { title: name };
  return language
    ? [{ name, title, project: newProject(language, read(path).replace(/^#!.*\n/, ""), rest) }]
    : [];
}

function rank({ name }: Example): number {
  const names = Object.keys(DETAILS);
  return name in DETAILS ? names.indexOf(name) : names.length;
}

export const examples: Example[] = [...filesIn("web/starters"), ...filesIn("examples")]
  .flatMap(exampleAt)
  .sort((a, b) => rank(a) - rank(b));
