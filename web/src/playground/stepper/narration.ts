/** Says in words what a step did. It only compares two moments, and knows nothing of any language. */

import type { Item, Moment } from "../../engine/protocol";
import { count, type Phrase, phrases } from "../../ui/prose";

const MOST_NAMED = 3;
const MOST_CHARACTERS = 24;

function code({ text }: { text: string }): Phrase {
  const letters = Array.from(text);
  const isLong = letters.length > MOST_CHARACTERS;
  return { text: isLong ? `${letters.slice(0, MOST_CHARACTERS - 1).join("")}…` : text, isCode: true };
}

function say(words: TemplateStringsArray, ...parts: (Phrase | Phrase[] | string)[]): Phrase[] {
  return words
    .flatMap((text, index) => [text, parts[index] ?? ""].flat())
    .map((part) => (typeof part === "string" ? { text: part, isCode: false } : part));
}

function list(items: Item[]): Phrase[] {
  if (items.length > MOST_NAMED) return say`${count(items.length, "item")}`;
  return items.flatMap(
    (item, index) => say`${index === 0 ? "" : index === items.length - 1 ? " and " : ", "}${code(item)}`,
  );
}

/** The items that are not among the others. */
function without(items: Item[], others: Item[]): Item[] {
  const ids = new Set(others.map(({ id }) => id));
  return items.filter(({ id }) => !ids.has(id));
}

/** Only the top of a deep stack is listed, so an item can leave the list and still be there. */
function listedInBoth(moment: Moment, other: Moment): Item[] {
  return moment.stack.slice(Math.max(0, other.stackUnlisted - moment.stackUnlisted));
}

function effects(before: Moment, after: Moment): Phrase[][] {
  const [old, now] = [listedInBoth(before, after), listedInBoth(after, before)];
  const [taken, left] = [without(old, now), without(now, old)];
  const isReordered = taken.length + left.length === 0 && now.some(({ id }, index) => id !== old[index]?.id);
  const set = after.variables.filter(
    ({ name, text }) => !before.variables.some((each) => each.name === name && each.text === text),
  );
  const front = after.queue[0];
  const unfolds = front !== undefined && without([front], before.queue).length > 0;
  return [
    taken.length > 0 && say`takes ${list(taken)} from the stack`,
    left.length > 0 && say`leaves ${list(left)}${taken.length > 0 ? "" : " on the stack"}`,
    isReordered && say`rearranges the stack`,
    set.length === 1 && set[0] !== undefined && say`sets ${code({ text: set[0].name })}`,
    after.output !== before.output && say`prints`,
    unfolds && say`brings more code to the queue`,
  ].filter((effect) => effect !== false);
}

/** `after` is the moment that follows `before`. */
export function describeStep(before: Moment, after: Moment): Phrase[] {
  const item = before.queue[0];
  if (!item || after.hasErred) return describeMoment(after);
  const movedTo = after.queue.findIndex(({ id }) => id === after.moved);
  const moved = after.queue[movedTo];
  if (moved && movedTo > 0) {
    const passed = list(after.queue.slice(0, movedTo));
    return say`${code(item)} has to wait for ${passed}, so it moves back in the queue. As ${code(moved)} it runs when its turn comes.`;
  }
  const done = effects(before, after);
  const sentence =
    after.stack.at(-1)?.id === item.id
      ? say`${code(item)} is a value, so it goes on top of the stack.`
      : done.length === 0
        ? say`${code(item)} leaves the queue.`
        : say`${code(item)} ${done.flatMap((effect, index) => say`${index === 0 ? "" : index === done.length - 1 ? " and " : ", "}${effect}`)}.`;
  return after.ending === null ? sentence : say`${sentence} ${describeEnding(after)}`;
}

function describeEnding({ ending }: Moment): string {
  return `The program has ${ending ?? "ended"}.`;
}

/** For a moment whose previous one was not seen. */
export function describeMoment(moment: Moment): Phrase[] {
  const next = moment.queue[0];
  const error = moment.hasErred ? moment.errors.at(-1) : undefined;
  if (error) return say`Error: ${phrases(error.message)}`;
  if (moment.ending !== null)
    return say`${moment.step === 0 ? "There is nothing to run yet." : describeEnding(moment)}`;
  if (!next) return [];
  if (moment.step > 0) return say`${code(next)} is next.`;
  return say`The program waits in the queue. Each step takes the item at the front, and ${code(next)} is first.`;
}
