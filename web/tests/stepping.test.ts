import assert from "node:assert/strict";
import { eventually, visit } from "./support/browser";
import type { Playground } from "./support/playground";

/** For each step of `1 + 2 * 3`: the rows, the marked source, and what is said. */
const WALK = [
  ["| 1 + 2 * 3", "1", /waits in the queue/],
  ["1 | + 2 * 3", "+", /^1 is a value, so it goes on top of the stack/],
  ["1 | 2 .+ * 3", "2", /^\+ has to wait for 2, so it moves back/],
  ["1 2 | .+ * 3", "+", /^2 is a value/],
  ["3 | * 3", "*", /^\.\+ takes 1 and 2 from the stack and leaves 3\.$/],
  ["3 | 3 .*", "3", /^\* has to wait for 3/],
  ["3 3 | .*", "*", /^3 is a value/],
  ["9 |", "", /^\.\* takes 3 and 3 from the stack and leaves 9\. The program has finished/],
] as const;

visit("the first screen walks through 1 + 2 * 3, forwards and backwards", async (site) => {
  await site.open();
  for (const [button, moments] of [
    ["Step", WALK],
    ["Back", WALK.toReversed()],
  ] as const) {
    for (const [index, [rows, current, said]] of moments.entries()) {
      if (index > 0) await site.press(button);
      await eventually(site.rows, rows);
      assert.equal(await site.current(), current);
      assert.match((await site.narration()) ?? "", said);
    }
    assert.ok(await site.button(button).isDisabled());
  }
});

visit("a result that equals an argument is still told as a result", async (site) => {
  await site.openProgram("2 1 .*");
  for (const rows of ["2 | 1 .*", "2 1 | .*", "2 |"]) {
    await site.press("Step");
    await eventually(site.rows, rows);
  }
  assert.match((await site.narration()) ?? "", /takes 2 and 1 from the stack and leaves 2\./);
});

visit("presses that come faster than the engine all count", async (site) => {
  await site.open();
  await site.button("Step").evaluate((button: HTMLElement) => {
    for (let presses = 0; presses < 5; presses++) button.click();
  });
  await eventually(site.rows, "3 | 3 .*");
});

/** Holds every animation at its start, and gives the texts of the items that are then away from their places. */
async function displacedByStep(site: Playground, rows: string): Promise<string[]> {
  await site.page.evaluate(() => document.getAnimations().forEach((animation) => animation.finish()));
  await site.press("Step");
  await eventually(site.rows, rows);
  return site.page.evaluate(() =>
    document.getAnimations().flatMap((animation) => {
      const item = (animation.effect as KeyframeEffect).target as HTMLElement;
      const { m41: x } = new DOMMatrix(getComputedStyle(item).transform);
      return Math.abs(x) > 20 ? [item.dataset.text ?? item.textContent] : [];
    }),
  );
}

async function stopTheClock(site: Playground): Promise<void> {
  const session = await site.page.context().newCDPSession(site.page);
  await session.send("Animation.setPlaybackRate", { playbackRate: 0 });
}

visit("items travel from where they were", async (site) => {
  await site.openProgram("1 + 2");
  await stopTheClock(site);
  assert.deepEqual((await displacedByStep(site, "1 | + 2")).sort(), ["+", "1", "2"]);
  assert.deepEqual((await displacedByStep(site, "1 | 2 .+")).sort(), [".+", "2"]);
});

visit(
  "nothing moves for one who asks for reduced motion",
  async (site) => {
    await site.openProgram("1 + 2");
    await stopTheClock(site);
    await displacedByStep(site, "1 | + 2");
    assert.equal(await site.page.evaluate(() => document.getAnimations().length), 0);
  },
  { reducedMotion: "reduce" },
);

visit("the other languages step too", async (site) => {
  await site.open();
  for (const language of ["Stacky", "FORAY", "XY"]) {
    await site.choose("Language", language);
    await site.press("To breakpoint");
    await eventually(site.rows, "9 |");
    await site.press("Back");
    await eventually(site.rows, /^3 3 \| \S*\*/);
  }
});

visit("Over runs a whole word, and Step goes into it", async (site) => {
  await site.openProgram('def: "square" [Num] {dup .*}\n3 square 1');
  await site.press("Over");
  await eventually(site.rows, "| 3 square 1");
  await site.press("Step", 2);
  await eventually(site.current, "dup");
  await site.press("Back");
  await eventually(site.rows, "3 | square 1");
  await site.press("Over");
  await eventually(site.rows, "9 | 1");
});

visit("a breakpoint stops each round, and shows the variables and the output up to there", async (site) => {
  const variables = () => site.region("Variables").textContent();
  await site.openProgram("1 range 3 each {@>n\n  n println}\n0");
  await site.page.locator(".cm-lineNumbers").getByText("2", { exact: true }).click();
  await site.press("To breakpoint");
  await eventually(variables, "n1");
  await site.press("To breakpoint");
  await eventually(variables, "n2");
  assert.equal(await site.output(), "1\n");
  assert.match((await site.narration()) ?? "", /^At a breakpoint/);
  await site.editor.press("ControlOrMeta+Home");
  await site.editor.press("ArrowDown");
  await site.editor.press("F9");
  await site.press("To breakpoint");
  await eventually(site.output, "1\n2\n3\n");
  await site.press("Restart");
  await eventually(site.output, "");
});

visit("To error stops at the error, and a bad value tells where it went bad", async (site) => {
  await site.openProgram('[] >map at "k" @>v  1 / 0  5');
  await site.press("To error");
  await eventually(site.narration, /^Error: .*division by zero/);
  assert.match(await site.output(), /error: `\/`: division by zero/);
  assert.match(await site.rows(), /\| 5$/);
  assert.match(await site.region("Variables").innerText(), /division by zero.*no key "k"/s);
  await site.region("Variables").getByRole("button", { name: "main.ls:1:9" }).click();
  await eventually(site.selection, "at");
});

visit("Play goes to the end at the chosen speed, and can be paused", async (site) => {
  await site.page.clock.install();
  await site.openProgram("1 + 2 * 3");
  await site.page.clock.pauseAt(Date.now() + 3_600_000);
  await site.choose("Speed", "Slow");
  await site.press("Play");
  await eventually(site.position, "1 of 7");
  await site.page.clock.runFor(2400);
  await eventually(site.position, "2 of 7");
  await site.press("Pause");
  await site.choose("Speed", "Fastest");
  await site.press("Play");
  await eventually(site.position, "3 of 7");
  await site.page.clock.runFor(30);
  await eventually(site.position, "4 of 7");
  await site.page.clock.resume();
  await eventually(site.rows, "9 |");
  await site.button("Play").waitFor();
});

visit("the slider reaches any step of a long run", async (site) => {
  await site.openProgram("0 40_000 times {+ 1}");
  await eventually(site.position, "0 of 120,005");
  await site.slider.press("End");
  await eventually(site.rows, "40000 |");
  await site.slider.fill("50000");
  await eventually(site.position, /^50,000 of/);
  const rows = await site.rows();
  await site.press("Back");
  await eventually(site.position, /^49,999 of/);
  await site.slider.press("ArrowRight");
  await eventually(site.position, /^50,000 of/);
  assert.equal(await site.rows(), rows);
});

visit("Stop ends a move through an endless loop, and stepping goes on from there", async (site) => {
  await site.openProgram("{true} while {}");
  await site.press("To error");
  await eventually(site.position, /^[1-9]/);
  await site.press("Stop");
  await site.page.locator("#stop:not(.stops-stepper)").waitFor();
  const step = Number(await site.slider.inputValue());
  await site.press("Back");
  await eventually(() => site.slider.inputValue(), String(step - 1));
});

visit("Stop ends a step that is inside one long word", async (site) => {
  await site.openProgram("7 >big ^ 60_000_000 >string");
  await site.press("To error");
  await site.press("Stop");
  await site.page.locator("#stop:not(.stops-stepper)").waitFor();

  await site.write("6 * 7");
  await site.press("To error");
  await eventually(site.rows, "42 |");
});

visit("an edit starts the stepper afresh, and a syntax error is explained", async (site) => {
  await site.open();
  await site.press("Step", 2);
  await site.write("[4 5");
  await site.press("Step");
  await eventually(site.narration, /nothing to step through/);
  await eventually(site.output, /main.ls:1:1/);
  await site.write("get_line 5");
  await site.page.getByRole("textbox", { name: "Standard input" }).fill("four");
  await site.press("Step");
  await eventually(site.rows, '"four" | 5');
});
