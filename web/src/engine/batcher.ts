/** Keeps a program that prints without end from flooding the page with messages. */

import type { Listener } from "./module";
import type { Output } from "./protocol";
import { append } from "./services";

const MILLISECONDS_PER_BATCH = 33;
/** After a quiet time, so many batches may go at once. So a few lines are not held up by a long word after them. */
const BURST = 30;

export class Batcher implements Listener {
  readonly #send: (batch: Output[]) => void;
  #pending: Output[] = [];
  /** When the next batch may go. */
  #due = -Infinity;

  constructor(send: (batch: Output[]) => void) {
    this.#send = send;
  }

  output(piece: Output): void {
    const isHeldUp = this.#pending.length > 0;
    append(this.#pending, piece);
    if (!isHeldUp) this.tick(performance.now());
  }

  /** No timer fires in a worker that is running a program, so the engine's looks at the clock stand in for one. */
  tick(now: number): void {
    if (this.#pending.length === 0 || now < this.#due) return;
    this.#due = Math.max(this.#due, now - BURST * MILLISECONDS_PER_BATCH) + MILLISECONDS_PER_BATCH;
    this.flush();
  }

  flush(): void {
    if (this.#pending.length > 0) this.#send(this.#pending.splice(0));
  }
}
