import assert from "node:assert/strict";
import { after, test } from "node:test";

import type { Stepping } from "../client";
import type { Goal, Item, Language, Length, Moment, Program } from "../protocol";
import { startThreads } from "./threads";

const engine = startThreads();
after(() => engine.close());

interface Session {
  stepping: Stepping;
  first: Moment;
  length: Promise<Length>;
  go: (goal: Goal) => Promise<Moment>;
}

async function start(text: string, more: Partial<Program> = {}): Promise<Session> {
  let onCounted: (length: Length) => void;
  const length = new Promise<Length>((resolve) => (onCounted = resolve));
  const stepping = engine.step({ language: "listack", text, ...more }, (known) => {
    if (known.state !== "counting") onCounted(known);
  });
  const started = await stepping.start;
  assert.ok("moment" in started);
  const go = async (goal: Goal) => (await stepping.go(goal))?.moment ?? assert.fail("the session has ended");
  return { stepping, first: started.moment, length, go };
}

/** `STACK | QUEUE`, each item with a letter for its identity. */
function picture({ stack, queue }: Moment, letters: Map<number, string>): string {
  const show = ({ id, text }: Item) => {
    if (!letters.has(id)) letters.set(id, String.fromCharCode(97 + letters.size));
    return `${text}${letters.get(id) ?? ""}`;
  };
  return [...stack.map(show), "|", ...queue.map(show)].join(" ");
}

async function film(language: Language, text: string): Promise<string[]> {
  const { first, go, stepping } = await start(text, { language });
  const moments = [first];
  while (moments.at(-1)?.ending === null) moments.push(await go({ kind: "step" }));
  stepping.stop();
  const letters = new Map<number, string>();
  return moments.map((moment) => picture(moment, letters));
}

/** A moment without its identities, which depend on the way that led to it. */
function content(moment: Moment): string {
  return JSON.stringify(moment, (key, value: unknown) =>
    key === "id" || key === "moved" ? undefined : value,
  );
}

test("an infix word keeps its identity as it travels, and a literal as it is pushed", async () => {
  assert.deepEqual(await film("listack", "1 + 2 * 3"), [
    "| 1a +b 2c *d 3e",
    "1a | +b 2c *d 3e",
    "1a | 2c .+b *d 3e",
    "1a 2c | .+b *d 3e",
    "3f | *d 3e",
    "3f | 3e .*d",
    "3f 3e | .*d",
    "9g |",
  ]);
});

test("a result is a new item, though it looks like an argument", async () => {
  assert.equal((await film("listack", "2 * 1")).at(-1), "2d |");
  assert.equal((await film("xy", "2 0 +")).at(-1), "2d |");
});

test("shuffled values keep their identities in the other languages", async () => {
  for (const language of ["stacky", "foray"] as const) {
    assert.deepEqual((await film(language, "1 2 swap")).at(-1), "2b 1a |");
  }
});

test("going back keeps identities, and a moment names what has moved", async () => {
  const { first, go } = await start("1 + 2");
  await go({ kind: "step" });
  const moved = await go({ kind: "step" });
  assert.deepEqual([moved.moved, moved.current], [first.queue[1]?.id, { from: 4, to: 5 }]);
  await go({ kind: "back" });
  assert.deepEqual(await go({ kind: "back" }), first);
});

test("every way to a step shows the same moment, whatever the program asks of the world", async () => {
  const text = `"log" write_file get_line
    0 range 3000 each {"log" append_file "x"  * random + now @>n  60 sleep}  "log" read_file len`;
  const { go, length } = await start(text, { input: "in\n" });
  const { steps, state } = await length;
  assert.ok(state === "exact" && steps > 30_000);
  const targets = [steps, 5, 20_000, 19_999, steps - 1, 5000, 0, 12_345];
  const seen = new Map<number, string>();
  for (const step of [...targets, ...targets.toReversed(), ...targets.toSorted()]) {
    const moment = await go({ kind: "goto", step });
    assert.equal(moment.step, step);
    assert.equal(content(moment), seen.get(step) ?? content(moment));
    seen.set(step, content(moment));
    // The spares take their places meanwhile.
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  const last = await go({ kind: "goto", step: steps + 9 });
  assert.deepEqual([last.step, last.ending, last.stack.at(-1)?.text], [steps, "finished", "3003"]);
});

test("moves end at breakpoints and errors, and a bad value says where it went bad", async () => {
  const text = 'def: "next" [Int] {\n  + 1}\n1 next println\n2 next\n1 / 0 @>x\n9';
  const { stepping, go } = await start(text);
  stepping.setBreakpoints([0, 4]);
  const stopped = await stepping.go({ kind: "continue" });
  assert.deepEqual([stopped?.halt, stopped?.moment.output], ["breakpoint", "2\n"]);
  await go({ kind: "step" });
  assert.equal((await go({ kind: "over" })).stack[0]?.text, "3");
  const erred = await go({ kind: "continue" });
  const slash = { from: text.indexOf("/"), to: text.indexOf("/") + 1 };
  assert.deepEqual([erred.hasErred, erred.errors[0]?.place?.range], [true, slash]);
  const [variable] = (await go({ kind: "continue" })).variables;
  assert.deepEqual([variable?.name, variable?.bad?.place?.range], ["x", slash]);
});

test("an endless run can be paused, and quick moves all count", async () => {
  const { stepping, length, go } = await start("while: {true} {}");
  const paused = await stepping.go({ kind: "continue" }, () => stepping.pause());
  assert.equal(paused?.halt, "paused");
  const moves = [go({ kind: "goto", step: 7 }), go({ kind: "goto", step: 300_000 })];
  moves.push(...Array.from({ length: 50 }, () => go({ kind: "back" })));
  assert.equal((await Promise.all(moves)).at(-1)?.step, 299_950);
  assert.equal((await length).state, "capped");
  const endless = stepping.go({ kind: "error" });
  stepping.stop();
  assert.deepEqual([await endless, await stepping.go({ kind: "step" })], [null, null]);
});

test("a limit ends the stepping of a run with its message", async () => {
  const cases: [string, Program["limits"], RegExp][] = [
    ["[1] 60 times {dup 2 enlist} dup >string len", { seconds: 0.01 }, /the time limit/],
    ['"x" while: {true} {dup .+}', { memoryBytes: 8 << 20 }, /the memory limit of 8 MB/],
    ["while: {true} {}", { steps: 100 }, /the step limit of 100 steps/],
  ];
  for (const [text, limits, message] of cases) {
    const { go, stepping } = await start(text, { limits });
    const last = await go({ kind: "continue" });
    assert.match(last.errors[0]?.message ?? "", message);
    assert.equal(last.ending, "ended by an error");
    stepping.stop();
  }
});

test("a syntax error is reported in place of a first moment", async () => {
  const stepping = engine.step({ language: "foray", text: "1 (" }, () => assert.fail("it has no length"));
  const early = stepping.go({ kind: "step" });
  const started = await stepping.start;
  assert.deepEqual("report" in started && started.report.place?.range, { from: 2, to: 3 });
  assert.equal(await early, null);
});
