/** The Output panel, which shows a run or the stepper's moment, whichever was asked for last. */

import type { Engine, Run } from "../engine/client";
import type { Ending, Moment, Output, Program, Range, Report } from "../engine/protocol";
import { find } from "../ui/dom";
import { OutputView, showEnding, showStatus } from "../ui/output";
import { count } from "../ui/prose";

export class Console {
  private readonly region = find("#output", HTMLElement);
  private readonly status = find("#status", HTMLElement);
  private readonly view: OutputView;
  private running: Run | null = null;
  /** What was last shown for the stepper. Most steps do not change it. */
  private shown: string | null = null;

  constructor(
    private readonly engine: Engine,
    reveal: (range: Range) => void,
    private readonly onBusy: (isBusy: boolean) => void,
  ) {
    this.view = new OutputView(this.region, reveal);
  }

  async run(program: Program): Promise<Ending> {
    this.clear();
    showStatus(this.status, "Running…", "busy");
    this.region.dataset.empty = "";
    this.region.scrollIntoView({ block: "nearest" });
    const run = this.engine.run(program, (batch) => this.view.append(batch));
    this.setRunning(run);
    const ending = await run.ending;
    if (run !== this.running) return ending;
    this.setRunning(null);
    this.region.dataset.empty = "The program printed nothing.";
    showEnding(this.status, ending);
    // On a small screen the panel has grown with its text.
    if (this.region.getBoundingClientRect().top < innerHeight)
      this.region.scrollIntoView({ block: "nearest" });
    return ending;
  }

  stop(): void {
    this.running?.stop();
  }

  /** Ends the run, if there is one, with no word of its ending. */
  abandon(): void {
    this.stop();
    this.setRunning(null);
  }

  clear(): void {
    this.abandon();
    this.view.clear();
    this.shown = null;
    this.region.dataset.empty = "Run the program to see what it prints, and the stack that it leaves.";
    showStatus(this.status, "", "plain");
  }

  /** The stepper's output belongs to a program that has now changed. A run's stays, to be read while editing. */
  clearMoment(): void {
    if (this.shown !== null) this.clear();
  }

  showReport(report: Report): void {
    this.clear();
    this.view.append([{ kind: "report", ...report }]);
  }

  showMoment({ output, errors, errorCount }: Moment): void {
    const pieces: Output[] = [
      { kind: "stdout", text: output },
      ...errors.map((error) => ({ kind: "report" as const, ...error })),
    ];
    const shown = JSON.stringify([pieces, errorCount]);
    if (shown === this.shown) return;
    this.clear();
    this.shown = shown;
    this.view.append(pieces);
    this.region.dataset.empty = "Nothing has been printed so far.";
    if (errorCount > 0) showStatus(this.status, `${count(errorCount, "error")} up to this step`, "bad");
    else showStatus(this.status, "Up to this step", "plain");
  }

  private setRunning(run: Run | null): void {
    this.running = run;
    this.onBusy(run !== null);
  }
}
