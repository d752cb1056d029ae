/** The client, on workers of any kind. */

import type { Engine, Run, Stepping } from "./client";
import type { Question, Spawn } from "./messages";
import type {
  Code,
  Completions,
  Formatted,
  Hover,
  Language,
  Length,
  Output,
  Problem,
  Program,
  Token,
  Topic,
} from "./protocol";
import { startRun, startStepping } from "./sessions";
import { Workers, type Connection } from "./workers";

interface Asked {
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

export class WorkerEngine implements Engine {
  readonly ready: Promise<void>;
  readonly #workers: Workers;
  #editor: Connection | null = null;
  readonly #asked: Asked[] = [];
  readonly #sessions = new Map<Connection, Run | Stepping>();

  constructor(compile: () => Promise<WebAssembly.Module>, spawn: Spawn) {
    this.#workers = new Workers(compile, spawn);
    this.ready = this.#workers.module().then(() => undefined);
    // Whoever does not wait for it hears of a failure from the first call.
    this.ready.catch(() => undefined);
    this.#workers.prepare();
  }

  highlight(code: Code): Promise<Token[]> {
    return this.#ask({ service: "highlight", code });
  }

  check(code: Code): Promise<Problem[]> {
    return this.#ask({ service: "check", code });
  }

  hover(code: Code, offset: number): Promise<Hover | null> {
    return this.#ask({ service: "hover", code, offset });
  }

  complete(code: Code, offset: number): Promise<Completions> {
    return this.#ask({ service: "complete", code, offset });
  }

  format(code: Code): Promise<Formatted> {
    return this.#ask({ service: "format", code });
  }

  words(language: Language): Promise<Topic[]> {
    return this.#ask({ service: "words", language });
  }

  run(program: Program, onOutput: (batch: Output[]) => void): Run {
    return this.#session((worker) => startRun(worker, program, onOutput));
  }

  step(program: Program, onLength: (length: Length) => void): Stepping {
    return this.#session((worker) => startStepping(worker, program, onLength));
  }

  close(): void {
    for (const session of this.#sessions.values()) session.stop();
    this.#editor?.terminate();
    this.#refuse("the engine has been closed");
    this.#workers.close();
  }

  #session<T extends Run | Stepping>(start: (worker: Connection) => T): T {
    for (const worker of this.#sessions.keys()) if (worker.hasEnded) this.#sessions.delete(worker);
    const worker = this.#workers.take();
    const session = start(worker);
    this.#sessions.set(worker, session);
    return session;
  }

  #ask<T>(question: Question): Promise<T> {
    if (this.#editor === null || this.#editor.hasEnded) {
      this.#editor = this.#workers.take();
      this.#editor.onReply = (reply) => {
        if (reply.kind === "answer") this.#asked.shift()?.resolve(reply.answer);
        else if (reply.kind === "failed") this.#refuse(reply.message);
      };
    }
    this.#editor.send({ kind: "ask", ...question });
    return new Promise<T>((resolve, reject) => this.#asked.push({ resolve, reject }));
  }

  #refuse(message: string): void {
    for (const asked of this.#asked.splice(0)) asked.reject(new Error(message));
  }
}
