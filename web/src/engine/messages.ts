/** What the client and a worker send each other. */

import type { Failure } from "./module";
import type {
  Arrival,
  Code,
  Ending,
  Goal,
  Language,
  Length,
  Moment,
  Output,
  Program,
  Report,
} from "./protocol";

export type Question =
  | { service: "highlight" | "check" | "format"; code: Code }
  | { service: "hover" | "complete"; code: Code; offset: number }
  | { service: "words"; language: Language };

export type Request =
  /** Comes first. */
  | { kind: "module"; module: WebAssembly.Module }
  | ({ kind: "ask" } & Question)
  | { kind: "run"; program: Program }
  | { kind: "start"; program: Program }
  | { kind: "go"; goal: Goal }
  | { kind: "pause" }
  | { kind: "breakpoints"; lines: number[] };

/** Questions and moves are answered in the order in which they came. */
export type Reply =
  | { kind: "answer"; answer: unknown }
  | { kind: "running" }
  | { kind: "output"; batch: Output[] }
  | { kind: "ended"; ending: Ending }
  | { kind: "started"; start: { moment: Moment } | { report: Report } }
  | { kind: "progress"; moment: Moment }
  | { kind: "arrived"; arrival: Arrival }
  | { kind: "length"; length: Length }
  /** The worker is of no further use. */
  | ({ kind: "failed" } & Failure);

/** A worker, of a browser or of Node. */
export interface Port {
  send(request: Request): void;
  terminate(): void;
}

export type Spawn = (onReply: (reply: Reply) => void) => Port;
