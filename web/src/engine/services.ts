/** The engine's work, done in the calling thread. The page reaches it through workers, and Node scripts directly. */

import { Editing, run, words } from "../../engine/pkg/engine";
import { encode, encodeProgram, instantiate, listening, type Listener } from "./module";
import type {
  Code,
  Completions,
  Ending,
  Formatted,
  Hover,
  Language,
  Output,
  Problem,
  Program,
  Token,
  Topic,
} from "./protocol";

export class Services {
  /** The text that was asked about last. */
  #latest: { code: string; editing: Editing } | null = null;

  constructor(module: WebAssembly.Module) {
    instantiate(module);
  }

  #editing(given: Code): Editing {
    const code = encode(given);
    if (this.#latest?.code !== code) {
      const editing = new Editing(code);
      this.#latest?.editing.free();
      this.#latest = { code, editing };
    }
    return this.#latest.editing;
  }

  highlight(code: Code): Token[] {
    return JSON.parse(this.#editing(code).highlight()) as Token[];
  }

  check(code: Code): Problem[] {
    return JSON.parse(this.#editing(code).check()) as Problem[];
  }

  hover(code: Code, offset: number): Hover | null {
    return JSON.parse(this.#editing(code).hover(offset)) as Hover | null;
  }

  complete(code: Code, offset: number): Completions {
    return JSON.parse(this.#editing(code).complete(offset)) as Completions;
  }

  format(code: Code): Formatted {
    return JSON.parse(this.#editing(code).format()) as Formatted;
  }

  words(language: Language): Topic[] {
    return JSON.parse(words(language)) as Topic[];
  }

  /** Runs a program to its end, and tells the listener of each piece that it writes. */
  stream(program: Program, listener: Listener): Ending {
    const start = performance.now();
    const ending = JSON.parse(listening(listener, () => run(encodeProgram(program)))) as Ending;
    return { ...ending, milliseconds: performance.now() - start };
  }

  /** Runs a program to its end, and gives all that it wrote. */
  run(program: Program): Ending & { output: Output[] } {
    const output: Output[] = [];
    return { ...this.stream(program, { output: (piece) => append(output, piece) }), output };
  }
}

/** Joins the text of one stream. */
export function append(output: Output[], piece: Output): void {
  const last = output.at(-1);
  if (last?.kind === piece.kind && last.kind !== "report") last.text += piece.text;
  else output.push(piece);
}
