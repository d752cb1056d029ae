/** The part of `measure.ts` that runs in the browser. Times are from a request to its answer. */

import { startEngine } from "../browser";
import type { Goal } from "../protocol";

/** It takes a little over 100,000 steps, with variables, scopes, a growing List and output. */
const STEPPED = `def: "collatz" [Int] {-1 |> a % 2 = 0 if {a // 2} {a * 3 + 1} <|}
[] 1 range 108 each {0 @>n  while: {dup > 1} {collatz  n + 1 @>n}  drop  n println  append n}`;
const MOVES = 300;
/** About the time between two keys of someone who holds one down. */
const MILLISECONDS_BETWEEN_MOVES = 30;

const engine = startEngine();

function rest(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

async function timeRun(program: {
  text: string;
  input: string;
}): Promise<{ output: string; milliseconds: number }> {
  // The next worker starts meanwhile.
  await rest(100);
  let output = "";
  const start = performance.now();
  await engine.run({ language: "listack", showStack: "file", ...program }, (batch) => {
    output += batch.map((piece) => piece.text).join("");
  }).ending;
  return { output, milliseconds: performance.now() - start };
}

async function timeMoves(): Promise<{ length: number; times: Record<string, number[]> }> {
  let onCounted: (steps: number) => void;
  const counted = new Promise<number>((resolve) => (onCounted = resolve));
  const stepping = engine.step({ language: "listack", text: STEPPED }, ({ steps, state }) => {
    if (state !== "counting") onCounted(steps);
  });
  const length = await counted;

  async function time(goal: (index: number) => Goal): Promise<number[]> {
    const times = [];
    for (let index = 0; index < MOVES; index++) {
      await rest(MILLISECONDS_BETWEEN_MOVES);
      const start = performance.now();
      if ((await stepping.go(goal(index))) === null) throw new Error("the stepper has ended");
      times.push(performance.now() - start);
    }
    return times;
  }

  await stepping.go({ kind: "goto", step: length });
  const times = {
    "Back, from the end": await time(() => ({ kind: "back" })),
    Step: await time(() => ({ kind: "step" })),
    // Multiples of the golden ratio are spread evenly, and each is far from the last.
    "To any step": await time((index) => ({
      kind: "goto",
      step: Math.floor(length * ((index * 0.618034) % 1)),
    })),
  };
  stepping.stop();
  return { length, times };
}

const probe = { timeRun, timeMoves };
export type Probe = typeof probe;
Object.assign(globalThis, { probe });
