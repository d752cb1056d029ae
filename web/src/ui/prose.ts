export interface Phrase {
  text: string;
  isCode: boolean;
}

/** Splits the engine's prose, in which code stands between equal runs of backticks. */
export function phrases(prose: string): Phrase[] {
  const found: Phrase[] = [];
  let end = 0;
  for (const { 0: whole, 2: code = "", index } of prose.matchAll(/(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)/g)) {
    found.push({ text: prose.slice(end, index), isCode: false }, { text: code.trim() || code, isCode: true });
    end = index + whole.length;
  }
  return [...found, { text: prose.slice(end), isCode: false }].filter(({ text }) => text !== "");
}

export function phraseNodes(parts: Phrase[]): (Node | string)[] {
  return parts.map(({ text, isCode }) =>
    isCode ? Object.assign(document.createElement("code"), { textContent: text }) : text,
  );
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}
