/** The reference's search. It moves the words that match into one list, the best first. */

import { find } from "../ui/dom";
import { count } from "../ui/prose";

interface Word {
  entry: Element;
  topic: Element;
  name: string;
  text: string;
}

/** Lower is better. Null if the word does not match. */
function rank({ name, text }: Word, query: string): number | null {
  const lower = query.toLowerCase();
  const tests = [
    name === query,
    name.toLowerCase().startsWith(lower),
    name.toLowerCase().includes(lower),
    lower.split(/\s+/).every((term) => text.includes(term)),
  ];
  return tests.includes(true) ? tests.indexOf(true) : null;
}

export function enableSearch(field: HTMLInputElement): void {
  const [topics, matches, found] = [
    find("#topics", HTMLElement),
    find("#matches", HTMLElement),
    find("#found", HTMLElement),
  ];
  const words = [...topics.children].flatMap((topic) =>
    [...topic.querySelectorAll(".word")].map((entry): Word => {
      const parts = [...entry.querySelectorAll("h3, li, p"), find("h2", HTMLElement, topic)];
      const text = parts
        .map((part) => part.textContent)
        .join(" ")
        .toLowerCase();
      return { entry, topic, name: find("h3", HTMLElement, entry).textContent, text };
    }),
  );

  function search(): void {
    const query = field.value.trim();
    if (!matches.hidden) for (const { entry, topic } of words) topic.append(entry);
    matches.hidden = query === "";
    topics.hidden = query !== "";
    const ranked = words.flatMap((word) => {
      const place = rank(word, query);
      return place === null ? [] : [{ entry: word.entry, place }];
    });
    if (query !== "") matches.append(...ranked.sort((a, b) => a.place - b.place).map(({ entry }) => entry));
    found.textContent = ranked.length === 0 ? "No word matches" : count(ranked.length, "word");
    for (const tab of document.querySelectorAll<HTMLAnchorElement>(".tabs a"))
      tab.search = queryString(query);
  }

  function searchAndRecord(): void {
    search();
    history.replaceState(null, "", location.pathname + queryString(field.value.trim()));
  }

  field.value ||= new URLSearchParams(location.search).get("q") ?? "";
  search();
  field.addEventListener("input", () => {
    searchAndRecord();
    scrollTo(0, 0);
  });
  // A topic of the contents is hidden during a search.
  find("#contents", HTMLElement).addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLAnchorElement) || field.value === "") return;
    field.value = "";
    searchAndRecord();
  });
}

function queryString(query: string): string {
  return query === "" ? "" : `?${new URLSearchParams({ q: query }).toString()}`;
}
