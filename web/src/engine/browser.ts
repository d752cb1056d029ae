/** Starts the engine in a browser. */

import moduleUrl from "../../engine/pkg/engine_bg.wasm?url";
import type { Engine } from "./client";
import { WorkerEngine } from "./engine";
import type { Port, Reply } from "./messages";

/**
 * A browser optimises a function once it has been busy, but only for later calls, and a program's loop may be one
 * call of the VM. So this makes the VM busy before the first real run. All workers share the optimised code.
 */
const WARM_UP = "0 300_000 times {inc}";

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(moduleUrl);
  if (!response.ok) throw new Error(`the server answered with status ${response.status}`);
  // Compiling during the download needs a media type that not every host knows.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

function spawn(onReply: (reply: Reply) => void): Port {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  worker.onmessage = (event: MessageEvent<Reply>) => onReply(event.data);
  worker.onerror = worker.onmessageerror = () =>
    onReply({ kind: "failed", isOutOfMemory: false, message: "the engine's worker could not be started" });
  return { send: (request) => worker.postMessage(request), terminate: () => worker.terminate() };
}

/** Returns at once, and begins the download. */
export function startEngine(): Engine {
  const engine = new WorkerEngine(compile, spawn);
  engine.run({ language: "listack", text: WARM_UP }, () => undefined);
  return engine;
}
