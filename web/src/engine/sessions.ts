/** The client's side of a run and of a stepping session. Each has a worker to itself, and ends it. */

import type { Run, Stepping } from "./client";
import {
  DEFAULT_LIMITS,
  type Arrival,
  type Ending,
  type EndingKind,
  type Goal,
  type Length,
  type Moment,
  type Output,
  type Program,
  type Report,
} from "./protocol";
import type { Connection } from "./workers";

/** The exit statuses of the command. */
const STATUS = { failure: 1, limit: 3, interrupted: 130 };
/** How long after its time limit a run is ended from outside. A product of huge integers never looks at the clock. */
const GRACE_SECONDS = 1;
const LONGEST_TIMEOUT = 2 ** 31 - 1;

function reportOf(message: string): Report {
  return { severity: "error", message, text: `error: ${message}\n`, place: null };
}

export function startRun(worker: Connection, program: Program, onOutput: (batch: Output[]) => void): Run {
  const start = performance.now();
  let backstop: ReturnType<typeof setTimeout> | undefined;
  let resolve: ((ending: Ending) => void) | null = null;
  const ending = new Promise<Ending>((given) => (resolve = given));

  function end(outcome: Ending): void {
    worker.terminate();
    clearTimeout(backstop);
    resolve?.(outcome);
  }

  function cutShort(kind: EndingKind, status: number, message?: string): void {
    end({ kind, status, stack: [], milliseconds: performance.now() - start });
    if (message !== undefined) onOutput([{ kind: "report", ...reportOf(message) }]);
  }

  function armBackstop(): void {
    const seconds = program.limits?.seconds ?? DEFAULT_LIMITS.seconds;
    const overrun = () => cutShort("time-limit", STATUS.limit, `the time limit of ${seconds} s was reached`);
    backstop = setTimeout(overrun, Math.min((seconds + GRACE_SECONDS) * 1000, LONGEST_TIMEOUT));
  }

  worker.onReply = (reply) => {
    if (reply.kind === "running") armBackstop();
    else if (reply.kind === "output") onOutput(reply.batch);
    else if (reply.kind === "ended") end(reply.ending);
    else if (reply.kind !== "failed") return;
    else if (reply.isOutOfMemory) cutShort("memory-limit", STATUS.limit, reply.message);
    else cutShort("crashed", STATUS.failure, reply.message);
  };
  worker.send({ kind: "run", program });
  return { ending, stop: () => cutShort("stopped", STATUS.interrupted) };
}

interface Move {
  resolve(arrival: Arrival | null): void;
  reject(error: Error): void;
  onProgress: ((moment: Moment) => void) | undefined;
}

export function startStepping(
  worker: Connection,
  program: Program,
  onLength: (length: Length) => void,
): Stepping {
  const moves: Move[] = [];
  let resolveStart: ((start: Awaited<Stepping["start"]>) => void) | null = null;
  const start: Stepping["start"] = new Promise((given) => (resolveStart = given));

  function stop(): void {
    worker.terminate();
    resolveStart?.({ report: reportOf("interrupted") });
    for (const move of moves.splice(0)) move.resolve(null);
  }

  worker.onReply = (reply) => {
    if (reply.kind === "length") onLength(reply.length);
    else if (reply.kind === "progress") moves[0]?.onProgress?.(reply.moment);
    else if (reply.kind === "arrived") moves.shift()?.resolve(reply.arrival);
    else if (reply.kind === "started") {
      resolveStart?.(reply.start);
      if ("report" in reply.start) stop();
    } else if (reply.kind === "failed") {
      resolveStart?.({ report: reportOf(reply.message) });
      for (const move of moves.splice(0)) move.reject(new Error(reply.message));
    }
  };
  worker.send({ kind: "start", program });

  function go(goal: Goal, onProgress?: (moment: Moment) => void): Promise<Arrival | null> {
    if (worker.hasEnded) return Promise.resolve(null);
    worker.send({ kind: "go", goal });
    return new Promise((resolve, reject) => moves.push({ resolve, reject, onProgress }));
  }

  return {
    start,
    go,
    pause: () => worker.send({ kind: "pause" }),
    setBreakpoints: (lines) => worker.send({ kind: "breakpoints", lines }),
    stop,
  };
}
