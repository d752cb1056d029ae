import assert from "node:assert/strict";
import { after, test } from "node:test";

import { WorkerEngine } from "../engine";
import { loadServices } from "../node";
import type { Ending, Output, Program } from "../protocol";
import { startThreads } from "./threads";

const engine = startThreads();
after(() => engine.close());

interface Result extends Ending {
  batches: Output[][];
  /** Both streams and the reports. */
  text: string;
}

async function run(text: string, more: Partial<Program> = {}): Promise<Result> {
  const batches: Output[][] = [];
  const ending = await engine.run({ language: "listack", text, ...more }, (batch) => batches.push(batch))
    .ending;
  const pieces = batches.flat().map((piece) => piece.text);
  return { ...ending, batches, text: pieces.join("") };
}

test("a program has its input, its arguments and files of its own", async () => {
  const files = { "data/a.txt": "é", "twice.ls": 'def: "twice" [String] {* 2}' };
  const text = `"twice" import  "data/a.txt" read_file twice println  "data/a.txt" write_file "b"  args get_line`;
  const result = await run(text, { files, input: "one\n", args: ["x"] });
  assert.equal(result.text, 'éé\n["x"] "one"\n');
  assert.deepEqual([result.kind, result.status], ["finished", 0]);
  assert.deepEqual(
    result.stack.map((item) => item.kind),
    ["list", "string"],
  );
});

test("errors and warnings are reports with their places in UTF-16 units", async () => {
  const text = '\ufeff"😀" drop\r\n1 / 0 drop  >map([]) at "k" >string println';
  const { batches, status } = await run(text);
  const reports = batches.flat().filter((piece) => piece.kind === "report");
  const seen = reports.map(({ severity, place }) => [
    severity,
    text.slice(place?.range?.from, place?.range?.to),
  ]);
  assert.deepEqual(seen, [
    ["warning", "println"],
    ["error", "/"],
  ]);
  assert.match(reports[1]?.text ?? "", /^error: .*\n --> main\.ls:2:3\n/);
  assert.equal(status, 1);
});

test("output arrives while a program runs, the services answer, and Stop ends it", async () => {
  const text = '500 times {"line" println}  "last" print  while: {true} {}';
  let printed = "";
  let onLast: () => void;
  const hasPrinted = new Promise<void>((resolve) => (onLast = resolve));
  const running = engine.run({ language: "listack", text }, (batch) => {
    printed += batch.map((piece) => piece.text).join("");
    if (printed.endsWith("last")) onLast();
  });
  await hasPrinted;
  assert.equal((await engine.check({ language: "listack", text: "1 +" })).length, 1);
  running.stop();
  assert.equal((await running.ending).kind, "stopped");
  assert.equal((await run("1 + 2")).text, "3\n");
});

test("endless output comes in few batches, and ends at its limit between characters", async () => {
  const result = await run('while: {true} {"é" print}', { limits: { outputBytes: 100_001 } });
  assert.deepEqual([result.kind, result.status], ["output-limit", 3]);
  assert.match(result.text, /^é{50000}error: the output limit of .* was reached\n/);
  assert.ok(result.batches.length <= 33 + result.milliseconds / 33);
  assert.equal((await run('"x" * 2_000_000')).kind, "output-limit");
});

test("the engine keeps the time limit itself, with no worker to end", async () => {
  const services = await loadServices();
  for (const text of ["while: {true} {}", "1000 sleep"]) {
    const { kind, output } = services.run({ language: "listack", text, limits: { seconds: 0.1 } });
    assert.equal(kind, "time-limit");
    assert.match(output[0]?.text ?? "", /the time limit of 0.1 s was reached/);
  }
});

test("each limit ends a run with its message", async () => {
  const endless = "while: {true} {}";
  const cases: [string, Program["limits"], string, RegExp][] = [
    [
      "3 >big ^ 150_000_000",
      { seconds: 0.1 },
      "time-limit",
      /^error: the time limit of 0.1 s was reached\n$/,
    ],
    [endless, { steps: 1000 }, "step-limit", /the step limit of 1000 steps/],
    ['"x" while: {true} {dup .+}', {}, "memory-limit", /the memory limit of 256 MB/],
    ["[] while: {true} {append 1}", {}, "memory-limit", /the memory limit of 256 MB/],
    ['def: "deep" [] {deep 1} deep', {}, "memory-limit", /the memory limit of 256 MB/],
    ['"x" * 5_000_000_000', {}, "memory-limit", /the memory limit of 256 MB/],
  ];
  for (const [text, limits, kind, message] of cases) {
    const result = await run(text, { limits });
    assert.deepEqual([result.kind, result.status], [kind, 3], `${text}: ${result.text}`);
    assert.match(result.text, message);
  }
});

test("a run that fills the module's whole memory ends at a limit, with its output", async () => {
  const result = await run('"kept" println  while: {true} {1}', { limits: { memoryBytes: 512 << 20 } });
  assert.deepEqual(
    [result.kind, result.text],
    ["memory-limit", "kept\nerror: the engine has no more memory\n"],
  );
  assert.equal((await run("1 + 2")).text, "3\n");
});

test("deep recursion and deep nesting need no native stack", async () => {
  const down = 'def: "down" [Int] {dup = 0 if {} {dec down inc}}  300_000 down';
  const nested = (depth: number, open: string, core: string, close: string) =>
    open.repeat(depth) + core + close.repeat(depth);
  const cases: [string, string][] = [
    [down, "300000"],
    ["[] 200_000 times {1 enlist} dup dup .= swap >string len", "true 400002"],
    [`${nested(100_000, "[", "", "]")} len`, "1"],
    [`0 1000 times {${nested(3000, "true if {", "inc", "} {}")}}`, "1000"],
    [`"a" re_match? "${nested(100, "(", "a", ")")}"`, "true"],
  ];
  for (const [text, expected] of cases) {
    assert.equal((await run(text)).text, `${expected}\n`);
    assert.ok(Array.isArray(await engine.check({ language: "listack", text })));
  }
});

test("a count past 32 bits is as large as it is natively", async () => {
  const huge = "4_294_967_296";
  assert.equal((await run(`[5 6] take ${huge}`)).text, "[5, 6]\n");
  assert.match((await run(`[5 6] nth ${huge} >good`)).text, /is outside[^]*\n6\n$/);
  assert.match((await run(`1 2 ${huge} enlist >good`)).text, /\n\[1, 2\]\n$/);
  assert.match((await run(`1 ${huge} |> <|`)).text, /wanted 4294967296 items/);
  assert.equal((await run(`"a" pad_left ${huge}`)).kind, "memory-limit");
});

test("random numbers differ from run to run, and the clock is the real one", async () => {
  const [one, other] = [await run("random now"), await run("random now")].map(({ stack }) =>
    stack.map((item) => Number(item.text)),
  );
  assert.notEqual(one?.[0], other?.[0]);
  assert.ok(Math.abs((one?.[1] ?? 0) - Date.now() / 1000) < 600);
});

test("a download that fails is reported, and tried again", async () => {
  let tries = 0;
  const compile = () => Promise.reject(new Error(`try ${++tries}`));
  const broken = new WorkerEngine(compile, () => assert.fail("there is no module for a worker"));
  await assert.rejects(broken.words("xy"), /could not be loaded: try 1/);
  const output: Output[] = [];
  const ending = await broken.run({ language: "xy", text: "1" }, (batch) => output.push(...batch)).ending;
  assert.equal(ending.kind, "crashed");
  assert.match(output[0]?.text ?? "", /could not be loaded: try 2/);
});
