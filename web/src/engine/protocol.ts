/**
 * What the page and the engine say to each other. All of it is plain data.
 *
 * Offsets count UTF-16 units from the start of the program's text, as JavaScript's strings and CodeMirror do.
 * Lines count from 1. Every string may come from a program, so show it as text and never as HTML.
 */

export type Language = "listack" | "stacky" | "stacky-0.3" | "foray" | "xy";

/** A part of the program's text. `to` is not included. */
export interface Range {
  from: number;
  to: number;
}

/** A place that the engine names. */
export interface Place {
  /** `FILE:LINE:COLUMN`, as reports write it. */
  label: string;
  /** Null if the place is in another file than the program. */
  range: Range | null;
}

export type Severity = "error" | "warning";

/** An error or a warning from a run. */
export interface Report {
  severity: Severity;
  /** One line. */
  message: string;
  /** The whole report as the command prints it, without colour. It ends with a line break. */
  text: string;
  place: Place | null;
}

// Editing

export type Category =
  | "comment"
  | "string"
  | "number"
  | "keyword"
  | "type"
  | "variable"
  | "operator"
  /** A word that the program defines. */
  | "function"
  | "builtin";

/** Tokens come in the order of the text, and do not overlap. Brackets and unknown names have none. */
export interface Token extends Range {
  category: Category;
}

export interface Edit extends Range {
  insert: string;
}

/** What `listack check` finds. Outside Listack, that is syntax errors only. */
export interface Problem extends Range {
  severity: Severity;
  /** With a further line for each note. Code in it stands between backticks. */
  message: string;
  fix: { title: string; edits: Edit[] } | null;
}

/** In prose, code stands between backticks. */
export interface Paragraph {
  kind: "code" | "prose";
  text: string;
}

export interface Hover extends Range {
  /** One for each meaning of the name. */
  sections: Paragraph[][];
}

export interface Candidate {
  name: string;
  category: Category;
  /** Its signatures, one on each line, or a few words on what it is. */
  detail: string;
  description: string | null;
}

/** The range is the part of a name that has been typed. The editor filters the candidates by it. */
export interface Completions extends Range {
  candidates: Candidate[];
}

export type Formatted =
  | { kind: "formatted"; text: string }
  | { kind: "failed"; report: Report }
  /** Only Listack has a formatter. */
  | { kind: "unsupported" };

// Running

/** Files in memory, by their path, such as `examples/data/orders.json`. Each run has a copy of its own. */
export type Files = Record<string, string>;

export interface Code {
  language: Language;
  text: string;
  /** What reports call the program. By default `main.ls`, `main.sy`, `main.fr` or `main.xy`. */
  name?: string;
  /** Stacky with no fence is bare code, unless this says that it is a file, and so all prose. */
  isFile?: boolean;
  /** What the program can read and import. */
  files?: Files;
}

export interface Limits {
  /** At most 512 MB. */
  memoryBytes: number;
  /** Of a run. When stepping, of each single step. */
  seconds: number;
  /** Of a run's standard output and standard error together. */
  outputBytes: number;
  /** As `--max-steps` counts them. Null for no limit. */
  steps: number | null;
}

export const DEFAULT_LIMITS: Limits = {
  memoryBytes: 256 << 20,
  seconds: 30,
  outputBytes: 1 << 20,
  steps: null,
};

export interface Program extends Code {
  /** All of standard input. */
  input?: string;
  args?: string[];
  limits?: Partial<Limits>;
  /** As `--strict`: the first error ends the run. */
  strict?: boolean;
  /**
   * When the final stack is printed: "nonempty" as `listack -e` does, which is the default; "always" as `--stack`
   * does; "file" as for a file, which is only in the languages that always print it.
   */
  showStack?: "nonempty" | "always" | "file";
}

/** A piece of what a run writes. In order, their texts are what a terminal would show. */
export type Output =
  { kind: "stdout"; text: string } | { kind: "stderr"; text: string } | ({ kind: "report" } & Report);

export type EndingKind =
  /** It ran to its end, or ended itself. The status tells whether it had errors. */
  | "finished"
  /** A syntax error, or an error that it could not go on from. */
  | "failed"
  | "memory-limit"
  | "time-limit"
  | "step-limit"
  | "output-limit"
  /** The text is too large, or nests too deeply. */
  | "source-limit"
  /** By Stop. */
  | "stopped"
  /** The engine could not be started, or has failed. */
  | "crashed";

/** Whatever there is to say about an ending, but "stopped", has already come as a report in the output. */
export interface Ending {
  kind: EndingKind;
  /** The exit status that the command would have. */
  status: number;
  /** What a run that has finished leaves: the top 100 items, the bottom first. */
  stack: Item[];
  milliseconds: number;
}

// Stepping

/**
 * An item of the stack or the queue.
 *
 * An item that two moments in a row both show has the same `id` in both, whichever way the stepper went: a word
 * that moves back in the queue, a literal that goes from the queue to the stack, two values that are swapped.
 * What a word computes is new.
 * Within a moment, no two items of the stack and the queue share one.
 */
export interface Item {
  id: number;
  /** In the language's notation, cut short with `…`. An infix `+` that has moved reads `.+`. */
  text: string;
  /** "pending" is a word or a loop that is under way, shown as `<name>` or `<loop>`. */
  kind: "number" | "string" | "word" | "list" | "other" | "pending";
  /** Where it is written in the program, if that is known. */
  range: Range | null;
  /** Null unless it is one of Listack's bad values. */
  bad: BadValue | null;
}

export interface BadValue {
  /** Where and why it went bad, as a clause: "went bad at main.ls:1:5, …". */
  explanation: string;
  place: Place | null;
}

export interface Variable {
  name: string;
  text: string;
  bad: BadValue | null;
}

/** What there is to see between two steps. */
export interface Moment {
  /** How many steps have been taken. */
  step: number;
  /** The bottom first. At most the top 100 items. */
  stack: Item[];
  /** How many more items lie below those. */
  stackUnlisted: number;
  /** How many of the first items of `stack` are out of the program's reach for now. */
  stackOutOfReach: number;
  /** The front first, which is the item that the next step takes. At most 100 items. */
  queue: Item[];
  queueHasMore: boolean;
  /** Where the next item is written. */
  current: Range | null;
  /** The id of the word that the last step moved back in the queue, if it did. */
  moved: number | null;
  variables: Variable[];
  /** The last 16 KB that have been written to either stream. */
  output: string;
  /** The newest errors, the oldest first. */
  errors: Report[];
  errorCount: number;
  /** Whether the last step made the last of `errors`. */
  hasErred: boolean;
  /** How the run has ended, such as "finished" or "ended by an error". Null while it goes on. */
  ending: string | null;
}

/** Where a move ends, unless the program does first. */
export type Goal =
  | { kind: "step" }
  | { kind: "back" }
  /** The next item and all that it runs. It stops at a breakpoint on the way. */
  | { kind: "over" }
  /** The next breakpoint or error, whichever comes first. */
  | { kind: "continue" }
  | { kind: "breakpoint" }
  | { kind: "error" }
  | { kind: "goto"; step: number };

/** Where a move has ended, and why. */
export interface Arrival {
  moment: Moment;
  /** "paused" if `pause` or a later move has cut it short. */
  halt: "arrived" | "breakpoint" | "paused";
}

/** The length of the whole run, for a slider from 0 to `steps`. */
export interface Length {
  steps: number;
  /** "counting": it will grow. "exact": the run ends there. "capped": it goes on, but is counted no further. */
  state: "counting" | "exact" | "capped";
}

// The reference

export interface WordExample {
  code: string;
  /** What it reads, prints and leaves on the stack. Each may be empty. Output that ends in `…` is only its start. */
  input: string;
  output: string;
  stack: string;
}

export interface WordEntry {
  name: string;
  /** Such as `+ [Int, Int] -> [Int]`. */
  signatures: string[];
  /** Code in it stands between backticks. */
  description: string;
  example: WordExample;
}

export interface Topic {
  title: string;
  words: WordEntry[];
}
