/** The page's handle on the engine. `startEngine` in `browser.ts` makes one. */

import type {
  Arrival,
  Code,
  Completions,
  Ending,
  Formatted,
  Goal,
  Hover,
  Language,
  Length,
  Moment,
  Output,
  Problem,
  Program,
  Report,
  Token,
  Topic,
} from "./protocol";

/**
 * The editing services share one worker, and each run and each stepping session has its own. So the services answer
 * while a program runs, and no program can affect the next.
 *
 * Every method may be called at once: it waits for the engine to load. A service's promise is rejected only if the
 * engine cannot be loaded, or fails on that text; the next call starts afresh.
 */
export interface Engine {
  /** Settles when the engine has been fetched and compiled. */
  readonly ready: Promise<void>;

  highlight(code: Code): Promise<Token[]>;
  check(code: Code): Promise<Problem[]>;
  hover(code: Code, offset: number): Promise<Hover | null>;
  complete(code: Code, offset: number): Promise<Completions>;
  format(code: Code): Promise<Formatted>;
  /** The built-in words, by topic. */
  words(language: Language): Promise<Topic[]>;

  /** Starts a run. `onOutput` gets what it writes in batches, some tens of times a second at most. */
  run(program: Program, onOutput: (batch: Output[]) => void): Run;
  /**
   * Starts stepping. `onLength` is told the length of the run as that is counted, in the background. The
   * program's `sleep` takes no time, and its clock goes on by a millisecond whenever it is read.
   */
  step(program: Program, onLength: (length: Length) => void): Stepping;

  /** Ends every worker. */
  close(): void;
}

export interface Run {
  /** Resolves after the last output, and is never rejected. */
  readonly ending: Promise<Ending>;
  /** Ends the run at once, whatever it is doing. No output follows. */
  stop(): void;
}

export interface Stepping {
  /** The moment before the first step, or why there is none: a syntax error, for one. It is never rejected. */
  readonly start: Promise<{ moment: Moment } | { report: Report }>;
  /**
   * Moves the stepper. A "goto" cuts short all earlier moves, so a slider may call it on every input. Any other
   * goal waits for an earlier "step", "back" or "goto", and cuts short the rest.
   *
   * Promises resolve in the order of the calls. One resolves to null if the session has been stopped or never
   * started, and is rejected if the engine fails. `onProgress` gets some of the moments that a long move passes.
   */
  go(goal: Goal, onProgress?: (moment: Moment) => void): Promise<Arrival | null>;
  /** Cuts short the move that is under way. */
  pause(): void;
  /** Replaces the breakpoints, which are lines of the program. */
  setBreakpoints(lines: number[]): void;
  /** Ends the session at once, whatever it is doing. */
  stop(): void;
}
