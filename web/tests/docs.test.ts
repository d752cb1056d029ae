import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { eventually, server, visit } from "./support/browser";
import { DIST } from "./support/server";

visit("a first visit loads at most 1.5 MB, gzipped, up to its first run", async (site) => {
  server.sent.clear();
  await site.open();
  assert.equal(await site.run(), "9\n");
  const bytes = [...server.sent].reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0);
  assert.ok([...server.sent].some((file) => file.endsWith(".wasm")));
  assert.ok(bytes <= 1_500_000, `${bytes} bytes`);
});

visit("a highlighted example of the tutorial runs where it stands", async (site) => {
  await site.open();
  await site.page.getByRole("link", { name: "Tutorial" }).click();
  const sample = site.page.locator(".sample", { hasText: '"stack" upper reverse' });
  await eventually(() => sample.locator(".token-builtin").allTextContents(), ["upper", "reverse"]);
  await sample.getByRole("button", { name: "Run" }).click();
  await eventually(() => sample.getByRole("status").textContent(), /^"KCATS"\nFinished/);
});

visit("an example opens in the playground with the files that its page has made", async (site) => {
  await site.open("tutorial.html");
  await site.page
    .locator(".sample", { hasText: "listack main.ls spending.csv" })
    .getByRole("link", { name: "Open" })
    .click();
  await eventually(site.program, /import: "spending"/);
  assert.equal(await site.run(), "rent      900.00\nfood       64.55\nbooks      18.00\n");
});

visit("the reference finds a word by its name or its meaning, in each language", async (site) => {
  const names = () => site.page.getByRole("heading", { level: 3 }).allTextContents();
  const search = site.page.getByRole("searchbox");
  await site.open("reference/listack.html");
  const all = await names();
  await search.fill("exchanges TOP two");
  await eventually(names, /^swap\b/);
  await search.fill("no such word at all, zz");
  await site.page.getByText("No word matches").waitFor();
  await search.fill("");
  await eventually(names, all);
  await search.fill("map");
  await eventually(names, /^map,/);
  await site.page.getByRole("navigation", { name: "Language" }).getByRole("link", { name: "FORAY" }).click();
  await site.page.getByRole("heading", { name: "The words of FORAY" }).waitFor();
  await eventually(names, /^map\b/);
  await site.button("Run").first().click();
  await eventually(() => site.page.locator(".result").textContent(), /^=> \(.*Finished/s);
  await site.page.getByRole("link", { name: "Open" }).first().click();
  await eventually(site.program, /map/);
});

test("every link of the site leads to a page and a heading of it", () => {
  const paths = readdirSync(DIST, { recursive: true, encoding: "utf8" });
  const pages = new Map(
    paths
      .filter((path) => path.endsWith(".html"))
      .map((path) => [path, readFileSync(join(DIST, path), "utf8")]),
  );
  assert.ok(pages.size > 10);
  for (const [path, html] of pages) {
    for (const [link, file = "", anchor = ""] of html.matchAll(
      /<a [^>]*?href="(?!https?:)([^"#]*)#?([^"]*)"/g,
    )) {
      const target = pages.get(file === "" ? path : posix.join(posix.dirname(path), file));
      const isProgram = file.endsWith("index.html");
      assert.ok(
        target && (anchor === "" || isProgram || target.includes(`id="${anchor}"`)),
        `${path}: ${link}`,
      );
    }
  }
});
