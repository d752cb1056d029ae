import type { Ending, EndingKind, Output, Place, Range, Report } from "../engine/protocol";
import { button, element } from "./dom";

/** Output goes into blocks of this size, so that the browser lays out only those that are in view. */
const BLOCK = { characters: 1000, pieces: 30 };
/** A block ends with a line, unless that is longer than this. */
const LONGEST_LINE = 8000;
/** Enough for all the plain text that a run may print. Only a flood of separate pieces needs more. */
const MOST_BLOCKS = 1200;
/** For guessing the height of a block that has not been laid out. */
const COLUMNS = 80;

/** Shows what a program writes, as a terminal would. */
export class OutputView {
  private block: HTMLElement | null = null;
  private blockText = "";
  private followedTo = 0;
  private isScrollDue = false;
  private readonly gap = element("p", "output-gap", "The earliest output is no longer shown.");

  /** `reveal` is called when a report's place is chosen. Without it, places are plain text. */
  constructor(
    private readonly root: HTMLElement,
    private readonly reveal?: (range: Range) => void,
  ) {}

  clear(): void {
    this.root.replaceChildren();
    this.block = null;
    this.followedTo = 0;
  }

  append(batch: Output[]): void {
    const { root } = this;
    this.follow();
    const kept = batch.slice(-MOST_BLOCKS * BLOCK.pieces);
    for (const piece of kept) {
      if (piece.kind === "report") this.appendReport(piece);
      else this.appendText(piece.text, piece.kind);
    }
    const excess = root.childElementCount - MOST_BLOCKS;
    for (let removed = 0; removed < excess; removed++) root.firstElementChild?.remove();
    if (excess > 0 || kept.length < batch.length) root.prepend(this.gap);
  }

  /** Scrolls to the end, unless the user has scrolled back. That needs a layout, so it is done once a frame. */
  private follow(): void {
    if (this.isScrollDue) return;
    const { root } = this;
    const isFollowing =
      root.scrollTop >= Math.min(this.followedTo, root.scrollHeight - root.clientHeight) - 4;
    this.isScrollDue = true;
    requestAnimationFrame(() => {
      this.isScrollDue = false;
      if (!isFollowing) return;
      root.scrollTop = root.scrollHeight;
      // Of a report that is taller than the panel, the start matters most.
      const report = root.querySelector(":scope > .report:last-child")?.getBoundingClientRect();
      if (report) root.scrollTop += Math.min(0, report.top - root.getBoundingClientRect().top - 6);
      this.followedTo = root.scrollTop;
    });
  }

  private appendText(text: string, stream: "stdout" | "stderr"): void {
    for (let start = 0; start < text.length;) {
      const block = this.block ?? this.openBlock();
      const end = endOfPart(text, start, BLOCK.characters - this.blockText.length);
      const part = text.slice(start, end);
      if (stream === "stdout" && block.lastChild instanceof Text) block.lastChild.appendData(part);
      else block.append(stream === "stdout" ? part : element("span", "stderr", part));
      this.blockText += part;
      const isFull = this.blockText.length >= BLOCK.characters || block.childNodes.length >= BLOCK.pieces;
      if ((isFull && part.endsWith("\n")) || this.blockText.length >= LONGEST_LINE) this.closeBlock(block);
      start = end;
    }
  }

  private openBlock(): HTMLElement {
    this.blockText = "";
    this.block = this.root.appendChild(element("pre", "output-text"));
    return this.block;
  }

  private closeBlock(block: HTMLElement): void {
    block.classList.add("is-full");
    const lines = Math.max(this.blockText.split("\n").length - 1, this.blockText.length / COLUMNS);
    block.style.containIntrinsicHeight = `auto ${Math.ceil(lines)}lh`;
    this.block = null;
  }

  private appendReport({ severity, text, place }: Report): void {
    this.block = null;
    // The lines that quote the source do not wrap, so that the carets stay under their word.
    const parts = text
      .split(/(^ *\d* \|.*)/m)
      .flatMap((part, index) =>
        index % 2 === 1 ? element("span", "quoted", part) : withPlaceLink(part, place, this.reveal),
      );
    this.root.append(element("pre", `report ${severity}`, ...parts));
  }
}

/** Where to cut: after the line that fills the room, and never inside a surrogate pair. */
function endOfPart(text: string, start: number, room: number): number {
  const least = start + Math.max(room, 1);
  const lineEnd = text.slice(least - 1, least + LONGEST_LINE).indexOf("\n");
  const end = Math.min(text.length, least + (lineEnd < 0 ? LONGEST_LINE : lineEnd));
  return (text.codePointAt(end - 1) ?? 0) > 0xffff ? end + 1 : end;
}

/** A text in which the place that it names is a button. */
export function withPlaceLink(
  text: string,
  place: Place | null,
  reveal?: (range: Range) => void,
): (Node | string)[] {
  const range = place?.range;
  const at = place ? text.indexOf(place.label) : -1;
  if (!reveal || !range || at < 0) return [text];
  const link = button("place", place.label, () => reveal(range));
  link.title = "Show this place in the program";
  return [text.slice(0, at), link, text.slice(at + place.label.length)];
}

const ENDINGS: Record<Exclude<EndingKind, "finished">, string> = {
  failed: "Ended by an error",
  "memory-limit": "Reached the memory limit",
  "time-limit": "Reached the time limit",
  "step-limit": "Reached the step limit",
  "output-limit": "Reached the output limit",
  "source-limit": "The program is too large",
  stopped: "Stopped",
  crashed: "The engine failed",
};

export type Tone = "plain" | "busy" | "good" | "bad";

export function showStatus(line: HTMLElement, text: string, tone: Tone): void {
  line.textContent = text;
  line.dataset.tone = tone;
}

export function showEnding(line: HTMLElement, { kind, status, milliseconds }: Ending): void {
  const time =
    milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
  if (kind !== "finished") showStatus(line, ENDINGS[kind], kind === "stopped" ? "plain" : "bad");
  else if (status === 0) showStatus(line, `Finished in ${time}`, "good");
  else showStatus(line, `Finished in ${time} with status ${status}`, "bad");
}
