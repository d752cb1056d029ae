/** Starts the engine in a browser. */

import moduleUrl from "../../engine/pkg/engine_bg.wasm?url";
import type { Engine } from "./client";
import { WorkerEngine } from "./engine";
import type { Port, Reply } from "./messages";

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
  return new WorkerEngine(compile, spawn);
}
