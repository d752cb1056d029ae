/** The keyboard, small screens, both themes, and what axe-core can find. */

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import axe from "axe-core";
import type { Locator } from "playwright-core";
import { eventually, PHONE, visit } from "./support/browser";
import type { Playground } from "./support/playground";
import { DIST } from "./support/server";

async function assertSound({ page }: Playground, state: string): Promise<void> {
  await page.evaluate(axe.source);
  const findings = await page.evaluate(async () => {
    const { violations } = await (window as unknown as { axe: typeof axe }).axe.run({
      resultTypes: ["violations"],
    });
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    return serious.flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary ?? ""}`),
    );
  });
  assert.deepEqual(findings, [], state);
  assert.ok(
    await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
    `${state} is too wide`,
  );
}

visit("the editor, the buttons and the regions each have a name that no other contains", async (site) => {
  await site.open();
  await site.editor.waitFor();
  const names = {
    textbox: ["Program"],
    button: ["Run", "Stop", "Step", "Back", "Share"],
    region: ["Output", "Stack", "Queue"],
  };
  for (const role of ["textbox", "button", "region"] as const) {
    for (const name of names[role]) {
      for (const exact of [true, false])
        assert.equal(await site.page.getByRole(role, { name, exact }).count(), 1, name);
    }
  }
});

visit("the keyboard alone writes, runs, steps and shares", async (site) => {
  const { keyboard } = site.page;
  async function tabTo(target: Locator, key = "Tab"): Promise<void> {
    for (let presses = 0; !(await target.evaluate((node) => node === document.activeElement)); presses++) {
      assert.ok(presses < 40, "Tab does not get there");
      await keyboard.press(key);
    }
  }
  await site.open();
  await tabTo(site.editor);
  await keyboard.press("ControlOrMeta+a");
  await keyboard.type("{true} while {}");
  await keyboard.press("Control+Enter");
  await eventually(site.status, "Running…");
  await keyboard.press("Escape");
  await eventually(site.status, "Stopped");
  await keyboard.press("ControlOrMeta+a");
  await keyboard.type("6 * 7");
  await keyboard.press("F10");
  await eventually(site.rows, "6 | * 7");
  await tabTo(site.button("Step"));
  await keyboard.press("Enter");
  await eventually(site.rows, "6 | 7 .*");
  await keyboard.press("Control+F10");
  await eventually(site.rows, "6 | * 7");
  await tabTo(site.button("Run"), "Shift+Tab");
  await keyboard.press("Space");
  await eventually(site.output, "42\n");
  await tabTo(site.button("Share"));
  await keyboard.press("Enter");
  await site.page.waitForURL(/#v1=/);
});

for (const colorScheme of ["light", "dark"] as const) {
  for (const [device, options] of Object.entries({ desktop: {}, phone: PHONE })) {
    const settings = { ...options, colorScheme, reducedMotion: "reduce" } as const;

    visit(
      `each state of the playground is sound on a ${device}, in ${colorScheme}`,
      async (site) => {
        await site.open();
        await eventually(site.position, "0 of 7");
        const paper = await site.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
        assert.equal(Number(/\d+/.exec(paper)) > 128, colorScheme === "light");
        await assertSound(site, "the first screen");
        await site.write('[] >map at "k" @>v  v println  "some text" [1 2] 1 / 0  pritnln {dup} # why');
        await site.press("To error");
        await eventually(site.narration, /^Error/);
        await site.press("1 problem");
        await assertSound(site, "the problems");
        await site.press("Close");
        await site.press("Share");
        await site.page.getByRole("textbox", { name: "Link" }).waitFor();
        await assertSound(site, "errors and a link");
        await site.choose("Examples", "Mandelbrot set");
        await site.run();
        await assertSound(site, "wide output");
        for (const dialog of ["Drafts", "Files", "Keys"]) {
          await site.press(dialog);
          await assertSound(site, dialog);
          await site.press("Close");
        }
      },
      settings,
    );

    visit(
      `the documentation is sound on a ${device}, in ${colorScheme}`,
      async (site) => {
        await site.open("tutorial.html");
        await site.page.locator(".sample", { hasText: '"3" * 1.5' }).getByRole("button").click();
        await site.page.getByText("with status 1").waitFor();
        if (device === "phone") await site.press("Contents");
        await assertSound(site, "the tutorial");
        for (const path of ["stacky.html", "reference/listack.html?q=sort"]) {
          await site.open(path);
          await assertSound(site, path);
        }
      },
      settings,
    );
  }
}

visit(
  "no page is wider than a phone",
  async (site) => {
    for (const path of readdirSync(DIST, { recursive: true, encoding: "utf8" }).filter((each) =>
      each.endsWith(".html"),
    )) {
      await site.open(path);
      assert.equal(await site.page.evaluate(() => document.documentElement.scrollWidth), 375, path);
    }
  },
  PHONE,
);
