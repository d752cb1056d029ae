/** The stored formats, and the other parts that need no browser. */

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { joinArguments, splitArguments } from "../src/playground/arguments";
import {
  decodeLink,
  encodeLink,
  LinkError,
  MOST_LINK_CHARACTERS,
  MOST_PROJECT_BYTES,
} from "../src/stored/link";
import { newProject } from "../src/stored/project";
import { phrases } from "../src/ui/prose";
import { storedLinks } from "./support/stored";

function linkOf(content: string | Buffer): string {
  return `#v1=${deflateSync(content).toString("base64url")}`;
}

test("every stored link opens whole", async () => {
  for (const { fragment, project } of storedLinks) assert.deepEqual(await decodeLink(fragment), project);
});

test("a link gives back what it was made of", async () => {
  const odd = newProject("xy", "\0\ud800 \ufeff\u2028", {
    input: "\r",
    files: JSON.parse('{"__proto__": "x"}') as Record<string, string>,
  });
  for (const project of [odd, ...storedLinks.map((link) => link.project)]) {
    const fragment = await encodeLink(project);
    assert.match(fragment, /^#v1=[\w-]+$/);
    assert.deepEqual(await decodeLink(fragment), project);
    assert.deepEqual(await decodeLink(fragment.replace("=", "%3D")), project);
  }
});

test("a link that is cut short or changed never opens as another program", async () => {
  for (const { fragment, project } of storedLinks) {
    for (let at = 1; at < fragment.length; at++) {
      await assert.rejects(decodeLink(fragment.slice(0, at)), /damaged/);
      const changed = fragment.slice(0, at) + (fragment[at] === "A" ? "B" : "A") + fragment.slice(at + 1);
      await decodeLink(changed).then(
        // The change was in bits that are only padding.
        (opened) => assert.deepEqual(opened, project),
        (error: unknown) => assert.ok(error instanceof LinkError),
      );
    }
  }
});

test("a link with the wrong content is damaged", async () => {
  const wrongFields = [
    { language: "lisp" },
    { language: "toString" },
    { program: 1 },
    { input: null },
    { args: [1] },
    { files: [] },
    { files: { a: 1 } },
  ];
  const projects = wrongFields.map((fields) => JSON.stringify({ language: "xy", program: "", ...fields }));
  for (const content of ["", "null", "[]", "{", Buffer.from([0xff]), ...projects]) {
    await assert.rejects(decodeLink(linkOf(content)), /damaged/);
  }
});

test("a link of a later version says so", async () => {
  await assert.rejects(decodeLink("#v2=abc"), /newer playground/);
});

test("the largest program that can be shared can be opened, and a larger one neither", async () => {
  const room = MOST_PROJECT_BYTES - JSON.stringify({ language: "xy", program: "" }).length;
  const largest = newProject("xy", "a".repeat(room));
  assert.deepEqual(await decodeLink(await encodeLink(largest)), largest);
  const larger = { language: "xy", program: "a".repeat(room + 1) } as const;
  await assert.rejects(encodeLink(newProject("xy", larger.program)), /too large to share/);
  await assert.rejects(decodeLink(linkOf(JSON.stringify(larger))), /too large to open/);

  const noise = createHash("shake256", { outputLength: MOST_LINK_CHARACTERS }).digest("base64");
  await assert.rejects(encodeLink(newProject("xy", noise)), /too large to share/);
  await assert.rejects(
    decodeLink(linkOf(JSON.stringify({ language: "xy", program: noise }))),
    /too large to open/,
  );
});

test("arguments are split at spaces, outside quotes", () => {
  assert.deepEqual(splitArguments(` a  "b c"d '' it's `), ["a", "b cd", "", "it's"]);
  const args = ["plain", "", "a b", `"`, `it's "so"`, "\\d+"];
  assert.deepEqual(splitArguments(joinArguments(args)), args);
});

test("code in prose may hold a backtick", () => {
  const parts = phrases("`dup` of `` `a `` is ` alone").map(({ text, isCode }) =>
    isCode ? `<${text}>` : text,
  );
  assert.equal(parts.join(""), "<dup> of <`a> is ` alone");
});
