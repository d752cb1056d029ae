/** Starts Chromium and a server for a file of tests, and gives each test a visitor who has never been there. */

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as delay } from "node:timers/promises";
import { type BrowserContextOptions, chromium } from "playwright-core";
import { Playground } from "./playground";
import { DIST, serve } from "./server";

/** How long a condition may take to come true. It bounds a failure, and no test measures by it. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 60_000);

export const PHONE: BrowserContextOptions = { viewport: { width: 375, height: 740 }, hasTouch: true };

function findChromium(): string {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const paths = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return (
    process.env.CHROMIUM ??
    paths.find(existsSync) ??
    assert.fail("install Chromium, or set CHROMIUM to its path")
  );
}

assert.ok(existsSync(DIST), "there is no web/dist: run web/build first");
export const server = await serve();
const browser = await chromium.launch({
  executablePath: findChromium(),
  args: ["--disable-gpu", "--disable-quic"],
});
after(async () => {
  await browser.close();
  server.close();
});

/** Every test also fails on an uncaught error, a missing file, a refusal by the page's policy or a request elsewhere. */
export function visit(
  name: string,
  body: (site: Playground) => Promise<void>,
  options: BrowserContextOptions = {},
): void {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    const faults: string[] = [];
    context.setDefaultTimeout(PATIENCE_MS);
    context.on("weberror", (error) => faults.push(String(error.error().stack)));
    context.on(
      "console",
      (message) => message.text().includes("Content Security Policy") && faults.push(message.text()),
    );
    context.on(
      "request",
      (request) => request.url().startsWith(server.base) || faults.push(`requested ${request.url()}`),
    );
    context.on("response", (response) => response.ok() || faults.push(`missing ${response.url()}`));
    try {
      await body(new Playground(await context.newPage(), server.base));
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

/** Waits until what is read equals the expected value, or matches it if that is a pattern. */
export async function eventually(read: () => Promise<unknown>, expected: unknown): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const found = await read();
    try {
      if (expected instanceof RegExp) assert.match(String(found), expected);
      else assert.deepEqual(found, expected);
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await delay(20);
  }
}
