/** Every example that the site offers to run gives, in the browser's engine, what its page says. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { lexer } from "marked";
import { dataFiles } from "../site/examples";
import { filesIn, read } from "../site/repository";
import { remarked, SampleReader } from "../site/samples";
import { loadServices } from "../src/engine/node";
import { LANGUAGES, newProject, type Project } from "../src/stored/project";

const services = await loadServices();

/** What it writes, without its reports if they are not wanted. */
function run(
  { language, program, input, args, files }: Project,
  withReports: boolean,
  showStack?: "always",
): string {
  const { output } = services.run({
    language,
    text: program,
    showStack,
    input,
    args,
    files: { ...dataFiles, ...files },
  });
  return output.flatMap(({ kind, text }) => (withReports || kind === "stdout" ? [text] : [])).join("");
}

/** White space apart, with `…` for any text. */
function fits(said: string, found: string): boolean {
  const parts = said
    .replace(/\s/g, "")
    .split("…")
    .map((part) => part.replace(/\W/g, "\\$&"));
  return new RegExp(`^${parts.join(".*")}$`).test(found.replace(/\s/g, ""));
}

test("the examples of docs/", () => {
  const wrong: string[] = [];
  let count = 0;
  for (const path of filesIn("docs").filter((each) => each.endsWith(".md"))) {
    const reader = new SampleReader();
    const samples = lexer(read(path)).flatMap((token) =>
      token.type === "code" ? reader.read(String(token.lang), String(token.text)) : [],
    );
    for (const { project, remark, printed, isTrace } of samples) {
      if (!project || isTrace) continue;
      const said =
        printed.replaceAll("-e:", "main.ls:") + remarked(remark, "prints:") + remarked(remark, "→");
      const found = run(project, !remark.includes("# fails:"));
      if (!fits(said, found)) wrong.push(`${path}: ${project.program}\n${found}`);
      count += 1;
    }
  }
  assert.deepEqual(wrong, []);
  assert.ok(count > 100, `only ${count} were found`);
});

test("the examples of the reference", () => {
  for (const language of LANGUAGES) {
    const words = services.words(language).flatMap((topic) => topic.words);
    const wrong = words.flatMap(({ name, example: { code, input, output, stack } }) => {
      const found = run(newProject(language, code, { input }), false, "always");
      return fits(output + stack, found) ? [] : [`${language} ${name}: ${code}\n${output}${stack}\n${found}`];
    });
    assert.deepEqual(wrong, []);
    assert.ok(words.length > 10);
  }
});
