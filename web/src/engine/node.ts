/** Loads the engine in Node, for building the site and for tests. */

import { readFile } from "node:fs/promises";

import { Services } from "./services";

export async function compileModule(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readFile(new URL("../../engine/pkg/engine_bg.wasm", import.meta.url)));
}

/** The engine in this thread. Its methods return when they are done. */
export async function loadServices(): Promise<Services> {
  return new Services(await compileModule());
}
