/**
 * Measures the playground for docs/performance.md, and prints Markdown. `web/build` must have been run.
 *
 *     npm run measure -- LISTACK SUITE
 *
 * LISTACK is an optimised native binary. SUITE is a folder of benchmarks, with their sizes in its `suite.toml`.
 */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium, type Browser, type Page } from "playwright-core";
import { parse } from "smol-toml";
import { build, preview, type PreviewServer } from "vite";

import type { Probe } from "./probe";

const WEB = fileURLToPath(new URL("../../..", import.meta.url));
/** The contestants take turns so many times, and the best time of each counts. */
const RUNS = 5;

declare const probe: Probe;

function addressOf(server: PreviewServer): string {
  const address = server.resolvedUrls?.local[0];
  if (address === undefined) throw new Error("the server has no address");
  return address;
}

/** All that the site asks for, up to the end of a first run. */
async function firstVisit(page: Page): Promise<void> {
  const server = await preview({ root: WEB, configFile: false, logLevel: "error", preview: { port: 0 } });
  const paths = new Set<string>();
  server.httpServer.prependListener("request", ({ url }: { url: string }) => paths.add(url));
  await page.goto(addressOf(server));
  await page.getByRole("button", { name: "Run", exact: true }).click();
  await page.waitForLoadState("networkidle");
  await page.goto("about:blank");
  const sizes = { engine: 0, page: 0 };
  for (const path of [...paths]) {
    const body = await (await fetch(new URL(path, addressOf(server)))).arrayBuffer();
    sizes[path.endsWith(".wasm") ? "engine" : "page"] += gzipSync(body).length;
  }
  await server.close();
  console.log(
    `A first visit is ${sizes.engine + sizes.page} bytes gzipped, ${sizes.engine} of them the engine.\n`,
  );
}

/** Serves the client alone, built as the site's is. */
async function serveProbe(): Promise<PreviewServer> {
  const outDir = join(WEB, "engine/target/probe");
  const config = { root: WEB, configFile: false, logLevel: "error", publicDir: false } as const;
  const input = fileURLToPath(new URL("probe.ts", import.meta.url));
  const rolldownOptions = { input, output: { entryFileNames: "probe.js" } };
  await build({ ...config, worker: { format: "es" }, build: { outDir, rolldownOptions } });
  return preview({ ...config, build: { outDir }, preview: { port: 0 } });
}

/** A page that has compiled nothing yet, and has been open for a moment. */
async function openProbe(browser: Browser, server: PreviewServer): Promise<Page> {
  const page = await browser.newPage();
  await page.goto(`${addressOf(server)}probe.js`);
  await page.addScriptTag({ url: "probe.js", type: "module" });
  await page.waitForTimeout(1500);
  return page;
}

async function steps(page: Page): Promise<void> {
  const { length, times } = await page.evaluate(() => probe.timeMoves());
  await page.close();
  console.log(`| Move, in a run of ${length} steps | Median, ms | Slowest, ms |\n|---|--:|--:|`);
  for (const [move, all] of Object.entries(times)) {
    all.sort((one, other) => one - other);
    console.log(`| ${move} | ${all[all.length >> 1]?.toFixed(1) ?? ""} | ${all.at(-1)?.toFixed(1) ?? ""} |`);
  }
}

async function benchmarks(open: () => Promise<Page>, binary: string, folder: string): Promise<void> {
  const suite = parse(readFileSync(join(folder, "suite.toml"), "utf8")) as Record<
    string,
    { n: number; expected: string }
  >;
  const ratios: { best: number; first: number }[] = [];
  console.log("\n| Program | Seconds | ÷ native VM | First run ÷ native VM |\n|---|--:|--:|--:|");
  for (const [name, { n, expected }] of Object.entries(suite)) {
    const [file, input] = [join(folder, name, "main.ls"), `${n}\n`];
    const text = readFileSync(file, "utf8");
    const page = await open();
    const times = { native: [] as number[], browser: [] as number[] };
    for (let run = 0; run < RUNS; run++) {
      const start = performance.now();
      const native = execFileSync(binary, ["--engine", "vm", file], { input, encoding: "utf8" });
      times.native.push(performance.now() - start);
      const { output, milliseconds } = await page.evaluate((program) => probe.timeRun(program), {
        text,
        input,
      });
      times.browser.push(milliseconds);
      if (native.trim() !== expected || output.trim() !== expected)
        throw new Error(`${name} printed ${output}`);
    }
    await page.close();
    const [native, best] = [Math.min(...times.native), Math.min(...times.browser)];
    const row = { best: best / native, first: (times.browser[0] ?? NaN) / native };
    ratios.push(row);
    console.log(
      `| ${name} | ${(best / 1000).toFixed(2)} | ${row.best.toFixed(2)} | ${row.first.toFixed(2)} |`,
    );
  }
  const mean = (column: "best" | "first") =>
    (ratios.reduce((product, row) => product * row[column], 1) ** (1 / ratios.length)).toFixed(2);
  console.log(`| **Geometric mean** | | ${mean("best")} | ${mean("first")} |`);
}

const [binary, suite] = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? "", path));
if (binary === undefined || suite === undefined) throw new Error("usage: npm run measure -- LISTACK SUITE");
const executablePath =
  process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });
try {
  console.log(`Chromium ${browser.version()}\n`);
  await firstVisit(await browser.newPage());
  const server = await serveProbe();
  try {
    await steps(await openProbe(browser, server));
    await benchmarks(() => openProbe(browser, server), binary, suite);
  } finally {
    await server.close();
  }
} finally {
  await browser.close();
}
