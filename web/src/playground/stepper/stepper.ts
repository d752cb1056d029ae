/** Turns the stepper's controls into moves of the engine's stepping session. */

import type { Engine, Stepping } from "../../engine/client";
import type { Arrival, Ending, Goal, Moment, Program, Range, Report } from "../../engine/protocol";
import { find, onClick } from "../../ui/dom";
import { StepperView } from "./view";

/** How long after the last edit the queue is filled again, and how long a step's motion lasts at most. */
const SETTLE_MS = 350;
const MOTION_MS = 520;
/** The engine hears nothing while it is inside one built-in word. So a step has a short limit, and a pause a deadline. */
const STEP_SECONDS = 5;
const PAUSE_MS = 1000;

/** What the stepper needs of the rest of the page. */
export interface StepperHost {
  program(): Program;
  breakpoints(): number[];
  reveal(range: Range): void;
  markCurrent(range: Range | null): void;
  /** The user has asked for a move. */
  onMove(): void;
  /** Where a move has got to, or why there can be none. */
  onProgress(state: Moment | Report): void;
  onBusy(isBusy: boolean): void;
}

export class Stepper {
  private readonly view: StepperView;
  private readonly speed = find("#speed", HTMLSelectElement);
  private session: Stepping | null = null;
  private moment: Moment | null = null;
  /** The step that the moves under way will reach, if that is known. Quick presses of Step add up through it. */
  private target: number | null = null;
  private lastMove: object | null = null;
  private playing: object | null = null;
  private settling: number | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly host: StepperHost,
  ) {
    this.view = new StepperView((range) => host.reveal(range));
    const { slider } = this.view;
    slider.addEventListener("input", () => this.ask({ kind: "goto", step: slider.valueAsNumber }));
    const controls: Record<string, () => Goal> = {
      "#restart": () => ({ kind: "goto", step: 0 }),
      "#back": () => this.nearby(-1),
      "#step": () => this.nearby(1),
      "#over": () => ({ kind: "over" }),
      "#to-breakpoint": () => ({ kind: "breakpoint" }),
      "#to-error": () => ({ kind: "error" }),
    };
    for (const [selector, goal] of Object.entries(controls)) {
      const button = onClick(selector, () => {
        if (button.ariaDisabled !== "true") this.ask(goal());
      });
    }
    onClick("#play", () => (this.playing ? this.pause() : void this.play()));
  }

  /** The program has changed. Its first moment is shown at once, or when typing has settled. */
  reset(when: "now" | "later"): void {
    this.end();
    this.view.forget();
    this.view.moveSlider(0);
    if (when === "now") this.start();
    else this.settling = window.setTimeout(() => this.start({ isTyping: true }), SETTLE_MS);
  }

  /** Goes back to the start for a run, and shows the stack that it leaves, unless the user has moved on by then. */
  async showRun(run: Promise<Ending>): Promise<void> {
    if (this.isAtStart()) this.view.hideResult();
    else this.reset("now");
    const { session } = this;
    const [{ kind, stack }] = await Promise.all([run, session?.start]);
    if (kind !== "finished" || session !== this.session || !this.isAtStart()) return;
    this.view.showResult(stack);
    this.host.markCurrent(null);
  }

  private isAtStart(): boolean {
    return this.moment?.step === 0 && this.lastMove === null && this.playing === null;
  }

  pause(): void {
    this.setPlaying(null);
    const move = this.lastMove;
    if (!move) return;
    this.session?.pause();
    setTimeout(() => {
      if (move !== this.lastMove) return;
      const step = this.moment?.step ?? 0;
      this.reset("now");
      if (step > 0) this.ask({ kind: "goto", step });
    }, PAUSE_MS);
  }

  private end(): void {
    clearTimeout(this.settling);
    this.session?.stop();
    this.session = this.moment = this.target = this.lastMove = null;
    this.setPlaying(null);
  }

  private start({ isTyping } = { isTyping: false }): Stepping {
    clearTimeout(this.settling);
    const session = this.engine.step(
      { ...this.host.program(), limits: { seconds: STEP_SECONDS } },
      (length) => {
        if (session === this.session) this.view.showLength(length);
      },
    );
    this.session = session;
    void session.start.then((start) => {
      if (session !== this.session) return;
      if ("report" in start) this.view.showFailure(start.report);
      // A mark in the source would only distract from typing.
      else this.show(isTyping ? { ...start.moment, current: null } : start.moment, "arrived");
    });
    return session;
  }

  private nearby(distance: number): Goal {
    return { kind: "goto", step: Math.max(0, (this.target ?? this.moment?.step ?? 0) + distance) };
  }

  private ask(goal: Goal): void {
    this.setPlaying(null);
    void this.move(goal);
  }

  /** Resolves to whether the run can go straight on from where the move has ended. */
  private async move(goal: Goal): Promise<boolean> {
    const session = this.session ?? this.start();
    const move = (this.lastMove = {});
    this.target = goal.kind === "goto" ? goal.step : null;
    this.host.onMove();
    this.showBusy();
    const pass = (moment: Moment, halt: Arrival["halt"] = "paused"): void => {
      if (session !== this.session) return;
      this.show(moment, halt);
      this.host.onProgress(moment);
      if (move === this.lastMove) this.view.moveSlider(moment.step);
    };
    try {
      const start = await session.start;
      if (session !== this.session) return false;
      if ("report" in start) this.host.onProgress(start.report);
      session.setBreakpoints(this.host.breakpoints());
      const arrival = await session.go(goal, goal.kind === "goto" ? undefined : pass);
      if (arrival) pass(arrival.moment, arrival.halt);
      return arrival?.halt === "arrived" && arrival.moment.ending === null && !arrival.moment.hasErred;
    } catch (error) {
      if (session !== this.session) return false;
      this.end();
      this.view.showFailure({ message: error instanceof Error ? error.message : String(error) });
      return false;
    } finally {
      if (move === this.lastMove) this.target = this.lastMove = null;
      this.showBusy();
    }
  }

  private async play(): Promise<void> {
    const playing = {};
    this.setPlaying(playing);
    let goal: Goal = this.moment?.ending ? { kind: "goto", step: 0 } : { kind: "step" };
    while (this.playing === playing) {
      const beat = new Promise((resolve) => setTimeout(resolve, this.beatMs));
      if (!(await this.move(goal))) break;
      await beat;
      goal = { kind: "step" };
    }
    if (this.playing === playing) this.setPlaying(null);
  }

  private get beatMs(): number {
    return Number(this.speed.value);
  }

  private setPlaying(playing: object | null): void {
    if (playing !== this.playing) this.view.showPlaying(playing !== null);
    this.playing = playing;
    this.showBusy();
  }

  private showBusy(): void {
    this.host.onBusy(this.playing !== null || this.lastMove !== null);
  }

  private show(moment: Moment, halt: Arrival["halt"]): void {
    this.moment = moment;
    this.view.show(moment, halt, this.playing ? Math.min(MOTION_MS, 0.8 * this.beatMs) : MOTION_MS);
    this.host.markCurrent(moment.current);
  }
}
