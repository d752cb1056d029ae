/** Hands out workers that have the engine. The module is compiled once, and one worker always stands ready. */

import type { Port, Reply, Request, Spawn } from "./messages";

/** A worker from its start to its end. Requests wait for the module, and no reply follows `terminate` or a failure. */
export class Connection {
  onReply: (reply: Reply) => void = () => undefined;
  #port: Port | null = null;
  #waiting: Request[] = [];
  #hasEnded = false;

  constructor(module: Promise<WebAssembly.Module>, spawn: Spawn) {
    this.#open(module, spawn).catch((error: unknown) => {
      const cause = error instanceof Error ? error.message : String(error);
      this.#receive({
        kind: "failed",
        isOutOfMemory: false,
        message: `the engine could not be loaded: ${cause}`,
      });
    });
  }

  async #open(compiling: Promise<WebAssembly.Module>, spawn: Spawn): Promise<void> {
    const module = await compiling;
    if (this.#hasEnded) return;
    this.#port = spawn((reply) => this.#receive(reply));
    this.#port.send({ kind: "module", module });
    for (const request of this.#waiting.splice(0)) this.#port.send(request);
  }

  #receive(reply: Reply): void {
    if (this.#hasEnded) return;
    if (reply.kind === "failed") this.terminate();
    this.onReply(reply);
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  send(request: Request): void {
    if (this.#hasEnded) return;
    if (this.#port) this.#port.send(request);
    else this.#waiting.push(request);
  }

  terminate(): void {
    this.#hasEnded = true;
    this.#port?.terminate();
  }
}

export class Workers {
  readonly #compile: () => Promise<WebAssembly.Module>;
  readonly #spawn: Spawn;
  #module: Promise<WebAssembly.Module> | null = null;
  #spare: Connection | null = null;

  constructor(compile: () => Promise<WebAssembly.Module>, spawn: Spawn) {
    this.#compile = compile;
    this.#spawn = spawn;
  }

  /** A download that has failed is tried again by the next call. */
  module(): Promise<WebAssembly.Module> {
    this.#module ??= this.#compile().catch((error: unknown) => {
      this.#module = null;
      throw error;
    });
    return this.#module;
  }

  /** Makes sure that a worker stands ready. */
  prepare(): Connection {
    if (this.#spare === null || this.#spare.hasEnded)
      this.#spare = new Connection(this.module(), this.#spawn);
    return this.#spare;
  }

  take(): Connection {
    const taken = this.prepare();
    this.#spare = null;
    this.prepare();
    return taken;
  }

  close(): void {
    this.#spare?.terminate();
  }
}
