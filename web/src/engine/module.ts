/** The WebAssembly module, instantiated once in this thread, and what it imports. */

import { initSync } from "../../engine/pkg/engine";
import { DEFAULT_LIMITS, type Code, type Output, type Program, type Report } from "./protocol";

/** Where what the module writes goes. */
export interface Listener {
  output(piece: Output): void;
  /** Called very often while a program runs. */
  tick?(milliseconds: number): void;
}

let listener: Listener | null = null;
let panic: string | null = null;
const origin = performance.timeOrigin;

const listackHost = {
  now(): number {
    const milliseconds = performance.now();
    listener?.tick?.(milliseconds);
    return origin + milliseconds;
  },
  random: Math.random,
  write: (kind: "stdout" | "stderr", text: string) => listener?.output({ kind, text }),
  report: (report: string) => listener?.output({ kind: "report", ...(JSON.parse(report) as Report) }),
  panicked: (message: string) => (panic = message),
};

export function instantiate(module: WebAssembly.Module): void {
  Object.assign(globalThis, { listackHost });
  initSync({ module });
}

export function listening<T>(given: Listener, work: () => T): T {
  listener = given;
  try {
    return work();
  } finally {
    listener = null;
  }
}

/** Why a call into the module has thrown. After a trap the module is unfit for further use. */
export interface Failure {
  isOutOfMemory: boolean;
  message: string;
}

export function failureOf(thrown: unknown): Failure {
  // Rust gives up in this way when it cannot allocate, and after a panic.
  const isOutOfMemory =
    panic === null && thrown instanceof WebAssembly.RuntimeError && thrown.message.includes("unreachable");
  const cause = panic ?? (thrown instanceof Error ? thrown.message : String(thrown));
  return {
    isOutOfMemory,
    message: isOutOfMemory ? "the engine has no more memory" : `the engine has failed: ${cause}`,
  };
}

/** A request in JSON. Rust's strings cannot hold half of a surrogate pair, so U+FFFD takes its place. */
export function encode(request: Code): string {
  const mend = (text: string) => text.replace(/\p{Surrogate}/gu, "\ufffd");
  const files = Object.entries(request.files ?? {}).map(([path, text]): [string, string] => [
    mend(path),
    text,
  ]);
  const mended = { ...request, files: Object.fromEntries(files) };
  return JSON.stringify(mended, (_, value: unknown) => (typeof value === "string" ? mend(value) : value));
}

export function encodeProgram(program: Program): string {
  const limited: Program = { ...program, limits: { ...DEFAULT_LIMITS, ...program.limits } };
  return encode(limited);
}
