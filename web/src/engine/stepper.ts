/** The worker's side of a stepping session. It works in slices, so that it hears the page during a long move. */

import { Stepping } from "../../engine/pkg/engine";
import type { Reply } from "./messages";
import { encodeProgram, failureOf, listening } from "./module";
import type { Arrival, Goal, Length, Moment, Output, Program } from "./protocol";

const MOVE_SLICE_MILLISECONDS = 30;
/** A step that is asked for during work in the background waits for this long at most. */
const IDLE_SLICE_MILLISECONDS = 6;
const MILLISECONDS_PER_PROGRESS = 100;

/** Whether it is known where a move ends. */
function isExact(goal: Goal): boolean {
  return goal.kind === "step" || goal.kind === "back" || goal.kind === "goto";
}

export class Stepper {
  readonly #stepping: Stepping;
  readonly #reply: (reply: Reply) => void;
  /** The moves that have yet to be answered. */
  readonly #goals: Goal[] = [];
  #hasBegunMove = false;
  #moment: Moment;
  #length: Length | null = null;
  #lastProgress = 0;
  #isScheduled = false;

  /** Replies with the first moment, or else with why there is none. */
  static start(program: Program, reply: (reply: Reply) => void): Stepper | null {
    const output = (piece: Output) => {
      if (piece.kind === "report") reply({ kind: "started", start: { report: piece } });
    };
    const stepping = listening({ output }, () => Stepping.start(encodeProgram(program)));
    return stepping ? new Stepper(stepping, reply) : null;
  }

  private constructor(stepping: Stepping, reply: (reply: Reply) => void) {
    this.#stepping = stepping;
    this.#reply = reply;
    this.#moment = this.#look();
    reply({ kind: "started", start: { moment: this.#moment } });
    this.#schedule();
  }

  go(goal: Goal): void {
    if (goal.kind === "goto") this.#abandonMoves();
    this.#goals.push(goal);
    this.#schedule();
  }

  pause(): void {
    if (this.#hasBegunMove) {
      this.#stepping.pause();
      this.#moment = this.#look();
    }
    this.#abandonMoves();
  }

  setBreakpoints(lines: number[]): void {
    this.#stepping.setBreakpoints(Uint32Array.from(lines));
  }

  #look(): Moment {
    return JSON.parse(this.#stepping.moment()) as Moment;
  }

  #abandonMoves(): void {
    while (this.#goals.length > 0) this.#answer("paused");
  }

  #answer(halt: Arrival["halt"]): void {
    this.#goals.shift();
    this.#hasBegunMove = false;
    this.#reply({ kind: "arrived", arrival: { moment: this.#moment, halt } });
  }

  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    setTimeout(() => {
      this.#isScheduled = false;
      try {
        if (this.#work()) this.#schedule();
      } catch (thrown) {
        this.#reply({ kind: "failed", ...failureOf(thrown) });
      }
    });
  }

  /** Works for one slice, and says whether there may be more to do. */
  #work(): boolean {
    const goal = this.#goals[0];
    if (goal === undefined) return this.#workAhead();
    if (!this.#hasBegunMove) {
      this.#stepping.go(JSON.stringify(goal));
      this.#hasBegunMove = true;
      this.#lastProgress = performance.now();
    }
    let halt = this.#stepping.work(MOVE_SLICE_MILLISECONDS) as Arrival["halt"] | undefined;
    if (halt === undefined && !isExact(goal) && this.#goals.length > 1) {
      this.#stepping.pause();
      halt = "paused";
    }
    if (halt !== undefined) {
      this.#moment = this.#look();
      this.#answer(halt);
    } else if (!isExact(goal) && performance.now() - this.#lastProgress >= MILLISECONDS_PER_PROGRESS) {
      this.#lastProgress = performance.now();
      this.#moment = this.#look();
      this.#reply({ kind: "progress", moment: this.#moment });
    }
    return true;
  }

  #workAhead(): boolean {
    const hasMore = this.#stepping.workAhead(IDLE_SLICE_MILLISECONDS);
    if (this.#length === null || this.#length.state === "counting") {
      this.#length = JSON.parse(this.#stepping.length()) as Length;
      this.#reply({ kind: "length", length: this.#length });
    }
    return hasMore;
  }
}
