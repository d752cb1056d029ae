/** The stack and the queue as rows of items, which glide from where they were to where they are. */

import type { Item, Moment } from "../../engine/protocol";
import { element, find, prefersReducedMotion } from "../../ui/dom";
import { count } from "../../ui/prose";

const EASING = "cubic-bezier(0.4, 0, 0.2, 1)";
/** How high a word hops over those that it passes, in pixels. */
const HOP = 40;

/** An item that is in view. */
interface Sighting {
  chip: HTMLElement;
  row: HTMLElement;
  box: DOMRect;
}

function chipOf({ id, text, kind, bad }: Item): HTMLElement {
  const chip = element("li", `chip ${kind}${bad ? " is-bad" : ""}`, text);
  chip.classList.toggle("is-short", text.length <= 2);
  chip.dataset.id = String(id);
  chip.title = bad ? `${text} ${bad.explanation}` : text;
  return chip;
}

function shift(from: DOMRect, to: DOMRect, share = 1, lift = 0): string {
  return `translate(${(to.left - from.left) * share}px, ${(to.top - from.top) * share - lift}px)`;
}

export class Stage {
  private readonly stack = find("#stack ol", HTMLOListElement);
  private readonly queue = find("#queue ol", HTMLOListElement);
  /** A row clips its items, so one that leaves its row is drawn here, as a copy. */
  private readonly air = find("#air", HTMLElement);
  private moved: number | null = null;

  /** `milliseconds` is how long the items take to get there. */
  show(moment: Moment | null, milliseconds = 0): void {
    const isAnimated = milliseconds > 0 && !prefersReducedMotion();
    const before = isAnimated ? this.sightings() : null;
    this.air.replaceChildren();
    this.fill(moment);
    if (before) this.animate(before, [this.moved, moment?.moved ?? null], milliseconds);
    this.moved = moment?.moved ?? null;
  }

  private fill(moment: Moment | null): void {
    const [stack, queue] = [moment?.stack.map(chipOf) ?? [], moment?.queue.map(chipOf) ?? []];
    for (const chip of stack.slice(0, moment?.stackOutOfReach)) chip.classList.add("is-out-of-reach");
    if (moment?.ending === null) queue[0]?.classList.add("is-next");
    if (moment?.stackUnlisted) stack.unshift(element("li", "more", count(moment.stackUnlisted, "more item")));
    if (moment?.queueHasMore) queue.push(element("li", "more", "and more"));
    this.stack.replaceChildren(...stack);
    this.queue.replaceChildren(...queue);
    // Both rows scroll from the end where the two meet.
    for (const row of [this.stack, this.queue]) row.parentElement?.scrollTo(0, 0);
  }

  private sightings(): Map<number, Sighting> {
    const seen = new Map<number, Sighting>();
    for (const row of [this.stack, this.queue]) {
      const window = (row.parentElement ?? row).getBoundingClientRect();
      for (const chip of row.querySelectorAll<HTMLElement>(".chip")) {
        const box = chip.getBoundingClientRect();
        if (box.right > window.left && box.left < window.right)
          seen.set(Number(chip.dataset.id), { chip, row, box });
      }
    }
    return seen;
  }

  private animate(before: Map<number, Sighting>, hoppers: (number | null)[], duration: number): void {
    const timing = { duration, easing: EASING };
    const after = this.sightings();
    const result = [...after].find(([id, { row }]) => row === this.stack && !before.has(id))?.[1];
    for (const [id, now] of after) {
      const old = before.get(id);
      if (!old) {
        const hidden = { opacity: 0, transform: "scale(0.6)" };
        now.chip.animate([hidden, { ...hidden, offset: 0.5 }, {}], timing);
        continue;
      }
      const isHopping = hoppers.includes(id) && old.chip.textContent !== now.chip.textContent;
      const start = { transform: shift(now.box, old.box) };
      if (old.row === now.row && !isHopping) {
        now.chip.animate([start, { transform: "none" }], timing);
      } else {
        const middle = isHopping ? [{ transform: shift(now.box, old.box, 0.5, HOP) }] : [];
        now.chip.animate([{ opacity: 0 }, { opacity: 0 }], timing);
        this.fly(now, [start, ...middle, { transform: "none" }], timing);
      }
    }
    // What a step has used up merges into what it has made.
    for (const [id, old] of before) {
      if (after.has(id)) continue;
      const isUsed = old.row === this.stack || old.chip.classList.contains("is-next");
      const goal = result && isUsed ? shift(old.box, result.box) : "";
      this.fly(
        old,
        [
          {},
          { opacity: 0, transform: `${goal} scale(0.7)`, offset: 0.75 },
          { opacity: 0, transform: `${goal} scale(0.7)` },
        ],
        timing,
      );
    }
  }

  private fly({ chip, box }: Sighting, frames: Keyframe[], timing: KeyframeAnimationOptions): void {
    const origin = this.air.getBoundingClientRect();
    // The style sheet draws its text, so that nothing finds or reads the item twice.
    const copy = this.air.appendChild(element("span", chip.className));
    copy.dataset.text = chip.textContent;
    copy.style.left = `${box.left - origin.left}px`;
    copy.style.top = `${box.top - origin.top}px`;
    copy.animate(frames, timing).onfinish = () => copy.remove();
  }
}
