/** The page's client on Node's worker threads, for tests and measurements. */

import { Worker } from "node:worker_threads";

import type { Engine } from "../client";
import { WorkerEngine } from "../engine";
import type { Port, Reply } from "../messages";
import { compileModule } from "../node";

// Node 20 does not pass a loader of TypeScript on to a thread.
const SCRIPT = `
  const { parentPort, workerData } = require("node:worker_threads");
  import(workerData.loader)
    .then(({ tsImport }) => tsImport(workerData.server, workerData.server))
    .then(({ serve }) => parentPort.on("message", serve((reply) => parentPort.postMessage(reply))));
`;
/** Less than browsers give to a worker. */
const STACK_MEGABYTES = 0.45;

function spawn(onReply: (reply: Reply) => void): Port {
  const workerData = {
    loader: import.meta.resolve("tsx/esm/api"),
    server: import.meta.resolve("../serve.ts"),
  };
  const worker = new Worker(SCRIPT, {
    eval: true,
    workerData,
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  });
  worker.on("message", onReply);
  worker.on("error", (error) => onReply({ kind: "failed", isOutOfMemory: false, message: error.message }));
  return { send: (request) => worker.postMessage(request), terminate: () => void worker.terminate() };
}

export function startThreads(): Engine {
  return new WorkerEngine(compileModule, spawn);
}
