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

function series(parts: Phrase[][]): Phrase[] {
  return parts.flatMap(
    (part, index) => say`${index === 0 ? "" : index === parts.length - 1 ? " and " : ", "}${part}`,
  );
}

function list(items: Item[]): Phrase[] {
  return items.length > MOST_NAMED
    ? say`${count(items.length, "item")}`
    : series(items.map((item) => [code(item)]));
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

function stackChanges(before: Moment, after: Moment): Phrase[][] {
  const [old, now] = [listedInBoth(before, after), listedInBoth(after, before)];
  const firstChange = old.findIndex(({ id }, index) => id !== now[index]?.id);
  const untouched = firstChange < 0 ? old.length : firstChange;
  const [taken, left] = [old.slice(untouched), now.slice(untouched)];
  if (taken.length === 0) return left.length === 0 ? [] : [say`leaves ${list(left)} on the stack`];
  if (taken.length === left.length && without(taken, left).length === 0) return [say`rearranges the stack`];
  return [
    say`takes ${list(taken)} from the stack`,
    ...(left.length === 0 ? [] : [say`leaves ${list(left)}`]),
  ];
}

function variableChanges({ variables: old }: Moment, { variables: now }: Moment): Phrase[][] {
  const changed = now.filter(
    ({ name, text }) => !old.some((each) => each.name === name && each.text === text),
  );
  const hasLostOne = old.some(({ name }) => !now.some((each) => each.name === name));
  if (hasLostOne || changed.length > 1) return [say`changes the variables`];
  return changed.map(({ name }) => say`changes ${code({ text: name })}`);
}

function changes(before: Moment, after: Moment): Phrase[][] {
  const hasNewFront = without(after.queue.slice(0, 1), before.queue).length > 0;
  return [
    ...stackChanges(before, after),
    ...variableChanges(before, after),
    ...(after.output === before.output ? [] : [say`prints`]),
    ...(hasNewFront ? [say`brings more code to the queue`] : []),
  ];
}

function describeChanges(item: Item, before: Moment, after: Moment): Phrase[] {
  const done = changes(before, after);
  if (after.stack.at(-1)?.id === item.id && done.length === 1) {
    return say`${code(item)} ${item.kind === "word" ? "" : "is a value, so it "}goes on top of the stack.`;
  }
  if (done.length === 0) return say`${code(item)} runs, and the stack is as it was.`;
  // The loop that waits behind a block does its own work in the step of that block's last item.
  const subject =
    before.queue[1]?.kind === "pending" ? say`${code(item)} ends its block. The step` : code(item);
  return say`${subject} ${series(done)}.`;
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
  const sentence = describeChanges(item, before, after);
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
