/** Draws the stepper: the stage, the sentence under it, the slider and the state of the buttons. */

import type { Arrival, Item, Length, Moment, Range, Report } from "../../engine/protocol";
import { find } from "../../ui/dom";
import { type Phrase, phraseNodes, phrases } from "../../ui/prose";
import { Inspector } from "./inspector";
import { describeMoment, describeStep } from "./narration";
import { Stage } from "./stage";

const MOST_REMEMBERED = 1000;

export class StepperView {
  readonly slider = find("#slider", HTMLInputElement);
  private readonly narration = find("#narration", HTMLElement);
  private readonly position = find("#position", HTMLElement);
  private readonly play = find("#play", HTMLButtonElement);
  private readonly stage = new Stage();
  private readonly inspector: Inspector;
  private moment: Moment | null = null;
  private isShowingResult = false;
  private length: Length = { steps: 0, state: "counting" };
  /** What was said of each step, to be said again on the way back. */
  private readonly said = new Map<number, Phrase[]>();

  constructor(reveal: (range: Range) => void) {
    this.inspector = new Inspector(reveal);
  }

  /** The program has changed. The old items stay until the new ones come, which spares a flicker at each key. */
  forget(): void {
    this.said.clear();
    this.moment = null;
    this.isShowingResult = false;
    this.length = { steps: 0, state: "counting" };
    this.inspector.show(null);
    this.enable({ backwards: false, forwards: true });
    this.showPosition(0);
  }

  /** `milliseconds` is how long the items may take over a single step. */
  show(moment: Moment, halt: Arrival["halt"], milliseconds: number): void {
    this.hideResult();
    const previous = this.moment;
    const distance = previous ? moment.step - previous.step : 0;
    if (previous && distance === 1) {
      if (this.said.size === MOST_REMEMBERED) this.said.clear();
      this.said.set(moment.step, describeStep(previous, moment));
    }
    this.moment = moment;
    if (!previous || distance !== 0) this.stage.show(moment, Math.abs(distance) === 1 ? milliseconds : 0);
    this.inspector.show(moment);
    this.say(
      [
        ...phrases(halt === "breakpoint" ? "At a breakpoint. " : ""),
        ...(this.said.get(moment.step) ?? describeMoment(moment)),
      ],
      moment.hasErred,
    );
    this.enable({ backwards: moment.step > 0, forwards: moment.ending === null });
    this.showPosition(moment.step);
  }

  /** What a run has left on the stack stands in for the first moment, until the next move. */
  showResult(stack: Item[]): void {
    if (!this.moment) return;
    this.stage.show({ ...this.moment, stack, queue: [], queueHasMore: false });
    const result = stack.length === 0 ? "The run has left the stack empty." : "The run has left this stack.";
    this.say(phrases(`${result} Press Step to go through it from the start.`), false);
    this.isShowingResult = true;
  }

  hideResult(): void {
    if (!this.isShowingResult || !this.moment) return;
    this.isShowingResult = false;
    this.stage.show(this.moment);
    this.say(describeMoment(this.moment), false);
  }

  showFailure({ message }: Pick<Report, "message">): void {
    this.forget();
    this.stage.show(null);
    this.say(phrases(`There is nothing to step through: ${message}`), true);
  }

  showLength(length: Length): void {
    this.length = length;
    this.showPosition(this.moment?.step ?? 0);
  }

  showPlaying(isPlaying: boolean): void {
    this.play.textContent = isPlaying ? "Pause" : "Play";
    this.play.dataset.icon = isPlaying ? "pause" : "play";
    // A screen reader could not keep up.
    this.narration.ariaLive = isPlaying ? "off" : "polite";
  }

  private say(sentence: Phrase[], isError: boolean): void {
    this.narration.replaceChildren(...phraseNodes(sentence));
    this.narration.classList.toggle("is-error", isError);
  }

  /** With `aria-disabled`, a button keeps the focus when the run reaches an end. */
  private enable(ways: { backwards: boolean; forwards: boolean }): void {
    for (const [way, isOpen] of Object.entries(ways)) {
      for (const button of document.querySelectorAll(`[data-goes=${way}]`))
        button.ariaDisabled = String(!isOpen);
    }
  }

  private showPosition(step: number): void {
    const steps = Math.max(step, this.length.steps);
    const total = `${steps.toLocaleString("en")}${this.length.state === "exact" ? "" : "+"}`;
    this.position.textContent = `${step.toLocaleString("en")} of ${total}`;
    // The slider keeps its width while it is dragged.
    this.position.style.minWidth = `${2 * total.length + 3}ch`;
    this.slider.max = String(steps);
    this.slider.ariaValueText = `step ${this.position.textContent}`;
  }

  /** Apart from `show`, since the slider must not be pulled back while it is being dragged ahead of the engine. */
  moveSlider(step: number): void {
    this.slider.value = String(step);
  }
}
