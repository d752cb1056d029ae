/** Links and drafts. */

import assert from "node:assert/strict";
import { MOST_LINK_CHARACTERS, MOST_PROJECT_BYTES } from "../src/stored/link";
import { eventually, visit } from "./support/browser";
import type { Playground } from "./support/playground";
import { storedDrafts, storedLinks } from "./support/stored";

async function draftTitles(site: Playground): Promise<string[]> {
  await site.press("Drafts");
  const titles = await site.page.getByRole("dialog").locator("code").allTextContents();
  await site.press("Close");
  return titles;
}

/** As the editor shows it. */
function shown(program: string): string {
  return program.replaceAll("\r\n", "\n") || "Write a program, or choose an example.";
}

visit(
  "Share copies a link that has the language, the program and the input",
  async (site) => {
    await site.open();
    await site.choose("Language", "Stacky");
    await site.write('input "é😀" putLn putLn');
    await site.page.getByRole("textbox", { name: "Standard input" }).fill("typed\n");
    await site.press("Share");
    await site.page.getByText("Link copied").waitFor();
    const link = await site.page.evaluate(() => navigator.clipboard.readText());
    assert.equal(link, site.page.url());
    await site.write("1");
    await eventually(() => site.page.evaluate(() => location.hash), "");

    const other = await site.newTab();
    await other.page.goto(link);
    await eventually(other.program, 'input "é😀" putLn putLn');
    assert.match(await other.run(), /é😀\ntyped\n/);
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

visit("every stored link opens and runs", async (site) => {
  for (const { fragment, project, printsFirst } of storedLinks) {
    await site.open(fragment);
    await eventually(site.program, shown(project.program));
    assert.ok((await site.run()).startsWith(printsFirst), fragment);
  }
});

visit("every stored draft opens, and one that cannot be read is left alone", async (site) => {
  const unreadable = { key: "listack.draft.v1.torn", value: '{"saved":17' };
  await site.open("tutorial.html");
  await site.page.evaluate(
    (all) => all.forEach(({ key, value }) => localStorage.setItem(key, value)),
    [...storedDrafts, unreadable],
  );
  await site.open();
  for (const [index, { project }] of storedDrafts.entries()) {
    await site.press("Drafts");
    await site.page.locator("button.draft").nth(index).click();
    await eventually(site.program, shown(project.program));
    assert.equal(await site.page.getByRole("combobox", { name: "Language" }).inputValue(), project.language);
    assert.equal(
      await site.page.getByRole("textbox", { name: "Standard input" }).inputValue(),
      project.input,
    );
    assert.ok((await site.run()).startsWith(storedLinks[index]?.printsFirst ?? "?"));
  }
  await site.write("edited");
  assert.equal(
    await site.page.evaluate((key) => localStorage.getItem(key), unreadable.key),
    unreadable.value,
  );
});

visit("a damaged, oversized or newer link gets a message, and the draft stays", async (site) => {
  await site.open();
  await site.write("6 * 7");
  const links = {
    damaged: "#v1=eJyrVspJ",
    "too large": `#v1=${"A".repeat(MOST_LINK_CHARACTERS + 1)}`,
    newer: "#v9=abc",
  };
  for (const [complaint, fragment] of Object.entries(links)) {
    for (const tab of [site, await site.newTab()]) {
      await tab.open(fragment);
      await eventually(tab.alert, new RegExp(complaint));
      assert.equal(await tab.program(), "6 * 7");
    }
  }
});

visit("a program that is too large for a link is not shared", async (site) => {
  await site.open();
  await site.page.getByRole("textbox", { name: "Standard input" }).fill("x".repeat(MOST_PROJECT_BYTES));
  await site.press("Share");
  await eventually(site.alert, /too large to share/);
  assert.equal(site.page.url(), site.base);
});

visit("a reload and a new tab keep the draft", async (site) => {
  await site.open();
  await site.write("get_line");
  await site.page.getByRole("textbox", { name: "Standard input" }).fill("kept");
  await site.page.reload();
  assert.equal(await site.run(), '"kept"\n');
  const other = await site.newTab();
  await other.open();
  await eventually(other.program, "get_line");
});

visit("opening and editing a link, an example or a new program destroys no draft", async (site) => {
  await site.open();
  await site.write("mine");
  await site.choose("Examples", "FizzBuzz");
  await site.page.goBack();
  await eventually(site.program, "mine");
  await site.choose("Examples", "Primes");
  await site.write("from an example");
  await site.openProgram("theirs");
  await eventually(site.program, "theirs");
  await site.write("from a link");
  await site.page.waitForURL(site.base);
  await site.page.reload();
  await eventually(site.program, "from a link");
  await site.press("New");
  await site.write("from nothing");
  assert.deepEqual(await draftTitles(site), ["from nothing", "from a link", "from an example", "mine"]);
});

visit("two tabs that edit one draft both keep their work", async (site) => {
  await site.open();
  await site.write("both");
  const other = await site.newTab();
  await other.open();
  await eventually(other.program, "both");
  await site.write("first");
  await eventually(() => draftTitles(other), ["first"]);
  await other.write("second");
  await eventually(() => draftTitles(site), ["second", "first"]);
  await site.page.reload();
  await eventually(site.program, "first");
});

visit("a draft is deleted only on request, and that can be undone", async (site) => {
  await site.open();
  await site.write("mine");
  for (const [presses, left] of [
    [["Delete", "Undo"], ["mine"]],
    [["Delete"], []],
  ] as const) {
    for (const name of ["Drafts", ...presses, "Close"]) await site.press(name);
    assert.deepEqual(await draftTitles(site), left);
  }
});

visit("a full storage is reported, and unsaved edits are not left without asking", async (site) => {
  await site.open();
  await site.page.evaluate(() => {
    for (let size = 1 << 23; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(String(size), "x".repeat(size));
      } catch {
        // A smaller piece may still fit.
      }
    }
  });
  await site.write("6 * 7");
  await eventually(site.alert, /cannot be saved/);
  // Playwright answers the question with Cancel.
  await site.choose("Examples", "Primes");
  await site.openProgram("1");
  assert.equal(await site.run(), "42\n");
});
