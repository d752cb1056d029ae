import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";

import { loadServices } from "../node";
import type { Language, Range } from "../protocol";

const services = await loadServices();
const LANGUAGES: Language[] = ["listack", "stacky", "stacky-0.3", "foray", "xy"];

function textAt(text: string, range: Range | null | undefined): string {
  assert.ok(range);
  return text.slice(range.from, range.to);
}

function tokens(language: Language, text: string): string[] {
  return services.highlight({ language, text }).map((token) => `${token.category} ${textAt(text, token)}`);
}

test("every language is highlighted, half-typed code too", () => {
  const common = ['string "😀"', "number 12", "builtin dup", "operator +"];
  for (const language of LANGUAGES) {
    assert.deepEqual(tokens(language, '"😀"\r\n12 dup + "é'), [...common, 'string "é'], language);
  }
  assert.deepEqual(tokens("stacky", "(A,[b])\n```\n[dup]"), [
    "comment (A,[b])",
    "comment ```",
    "builtin dup",
  ]);
  assert.deepEqual(tokens("xy", "`[[1]]"), ["number 1"]);
});

test("a problem has its place and its fix", () => {
  const text = '"😀" prinln';
  const [problem, ...others] = services.check({ language: "listack", text });
  assert.deepEqual([textAt(text, problem), others], ["prinln", []]);
  assert.deepEqual(problem?.fix?.edits, [{ from: 5, to: 11, insert: "println" }]);
  assert.equal(textAt('"é" [1', services.check({ language: "xy", text: '"é" [1' })[0]), "[");
});

test("the checker finds imports among the files in memory", () => {
  const code = { language: "listack", text: '"lib/a" import  1 twice' } as const;
  assert.deepEqual(services.check({ ...code, files: { "lib/a.ls": 'def: "twice" [Int] {* 2}' } }), []);
  assert.match(services.check(code)[0]?.message ?? "", /cannot find/);
});

test("hover and completion know the words of every language", () => {
  const text = '"😀" dup sw';
  for (const language of LANGUAGES) {
    const hover = services.hover({ language, text }, 6);
    assert.equal(textAt(text, hover), "dup");
    assert.match(hover?.sections[0]?.[0]?.text ?? "", /^dup \[/);
    const completions = services.complete({ language, text }, text.length);
    assert.equal(textAt(text, completions), "sw");
    assert.ok(completions.candidates.some(({ name }) => name === "swap"));
  }
});

test("any offset in any text gets a range within it", () => {
  const text = '\ufeff😀é\r\n"\ud800 {dup\r';
  for (const language of LANGUAGES) {
    for (let offset = -1; offset < text.length + 2; offset++) {
      const { from, to } = services.complete({ language, text }, offset);
      assert.ok(from <= to && to <= text.length);
      assert.ok((services.hover({ language, text }, offset)?.to ?? 0) <= text.length);
    }
  }
});

test("the formatter is Listack's alone, and reports a syntax error", () => {
  assert.deepEqual(services.format({ language: "listack", text: "1+2" }), {
    kind: "formatted",
    text: "1 + 2\n",
  });
  assert.deepEqual(services.format({ language: "xy", text: "1" }), { kind: "unsupported" });
  const failed = services.format({ language: "listack", text: "1 [" });
  assert.deepEqual(failed.kind === "failed" && failed.report.place?.range, { from: 2, to: 3 });
});

test("the example of every word in the reference leaves what it says", () => {
  const data = new URL("../../../../examples/data/", import.meta.url);
  const read = (name: string) =>
    [`examples/data/${name}`, readFileSync(new URL(name, data), "utf8")] as const;
  const files = Object.fromEntries(readdirSync(data).map(read));
  for (const language of LANGUAGES) {
    const words = services.words(language).flatMap((topic) => topic.words);
    assert.ok(words.length > 10);
    for (const { name, example } of words.filter((word) => word.example.stack !== "")) {
      const { output } = services.run({
        language,
        text: example.code,
        input: example.input,
        files,
        showStack: "always",
      });
      const printed = output.flatMap((piece) => (piece.kind === "stdout" ? piece.text : [])).join("");
      assert.ok(printed.endsWith(`${example.stack}\n`), `${language} ${name}: ${printed}`);
    }
  }
});
