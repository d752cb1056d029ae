/** A language's reference, from the engine's table of words. */

import type { Language, WordEntry } from "../src/engine/protocol";
import type { Services } from "../src/engine/services";
import { LANGUAGE_NAMES, LANGUAGES, newProject } from "../src/stored/project";
import { phrases } from "../src/ui/prose";
import { type Html, markup, slug } from "./html";
import type { Page } from "./layout";
import { sampleHtml } from "./sample-html";

async function wordHtml(services: Services, language: Language, word: WordEntry): Promise<Html> {
  const { code, input, output, stack } = word.example;
  const facts = {
    reads: input && JSON.stringify(input),
    prints: output && JSON.stringify(output),
    leaves: stack,
  };
  const remark = Object.entries(facts)
    .flatMap(([verb, text]) => (text ? [`${verb} ${text}`] : []))
    .join(", ");
  const project = newProject(language, code, { input });
  const sample = await sampleHtml(
    services,
    { kind: "program", shown: code, remark, printed: "", project, isTrace: false },
    "../",
  );
  const signatures = word.signatures.map((text) =>
    text.startsWith(`${word.name} `) ? text.slice(word.name.length + 1) : text,
  );
  const description = phrases(word.description).map(({ text, isCode }) =>
    isCode ? markup`<code>${text}</code>` : text,
  );
  return markup`<div class="word"><div class="word-head"><h3>${word.name}</h3><ul>${signatures.map(
    (text) => markup`<li>${text}</li>`,
  )}</ul></div><p>${description}</p><div class="samples">${sample}</div></div>\n`;
}

export async function referencePage(services: Services, language: Language): Promise<Page> {
  const topics = services.words(language);
  const title = `The words of ${LANGUAGE_NAMES[language]}`;
  const sections = topics.map(async (topic) => {
    const words = await Promise.all(topic.words.map((word) => wordHtml(services, language, word)));
    return markup`<div class="topic"><h2 id="${slug(topic.title)}">${topic.title}</h2>${words}</div>`;
  });
  const tabs = LANGUAGES.map(
    (each) =>
      markup`<a href="${each}.html"${each === language && markup` aria-current="page"`}>${LANGUAGE_NAMES[each]}</a>`,
  );
  const body = markup`<h1>${title}</h1>
<p>A signature lists what a word takes, the top of the stack last, and after <code>-&gt;</code> what it gives, where that is fixed.</p>
<div class="finder">
<nav class="tabs" aria-label="Language">${tabs}</nav>
<div role="search"><input type="search" id="search" aria-label="Search the words" placeholder="Search by name or meaning" autocomplete="off" autocapitalize="off" spellcheck="false"></div>
<span id="found" role="status"></span>
</div>
<div id="matches" hidden><h2 class="unseen">Matches</h2></div>
<div id="topics">${await Promise.all(sections)}</div>`;
  return {
    path: `reference/${language}.html`,
    title,
    headings: topics.map((topic) => ({ id: slug(topic.title), title: topic.title })),
    body,
  };
}
