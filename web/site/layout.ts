/** What the pages have in common: the head, the bar at the top, and the documentation's frame. */

import { LANGUAGE_NAMES, LANGUAGES } from "../src/stored/project";
import { type Html, markup } from "./html";

export interface Heading {
  id: string;
  title: string;
}

export interface Page {
  /** From the root of the site. */
  path: string;
  title: string;
  headings: Heading[];
  body: Html;
}

type Link = [path: string, label: string];

const LEARN: Link[] = [
  ["tutorial.html", "Tutorial"],
  ["cookbook.html", "Cookbook"],
  ["library.html", "Library"],
];
const LANGUAGE_PAGES = LANGUAGES.map((language): Link => [`${language}.html`, LANGUAGE_NAMES[language]]);
const REFERENCE = LANGUAGES.map((language): Link => [
  `reference/${language}.html`,
  `${LANGUAGE_NAMES[language]} words`,
]);

/** The browser then refuses other hosts and inline scripts, whatever headers the host sends. */
const POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self' data:";

export const HEAD = markup`<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="/icon.svg">`;

export function rootFrom(path: string): string {
  return "../".repeat(path.split("/").length - 1);
}

export function topBar(path: string): Html {
  const root = rootFrom(path);
  const sections: [string, Link[]][] = [
    ["Playground", [["index.html", ""]]],
    ["Tutorial", LEARN.slice(0, 1)],
    ["Cookbook", LEARN.slice(1, 2)],
    ["Languages", LANGUAGE_PAGES],
    ["Reference", REFERENCE],
  ];
  const links = sections.map(([label, pages]) => {
    const isCurrent = pages.some(([each]) => each === path);
    return markup`<a href="${root}${pages[0]?.[0] ?? ""}"${isCurrent && markup` aria-current="true"`}>${label}</a>`;
  });
  return markup`<header class="top-bar">
<a class="brand" href="${root}index.html"><img src="/icon.svg" alt="" width="26" height="26">Listack</a>
<span class="tagline">Four stack languages, in motion</span>
<nav aria-label="Site">${links}</nav>
</header>`;
}

function contents({ path, headings }: Page, pages: Page[]): Html {
  const listed = new Set([...LEARN, ...LANGUAGE_PAGES, ...REFERENCE].map(([each]) => each));
  const others = pages.filter((page) => !listed.has(page.path)).map((page): Link => [page.path, page.title]);
  const groups = { Learn: LEARN, Languages: LANGUAGE_PAGES, Reference: REFERENCE, More: others };
  const item = ([target, label]: Link): Html =>
    target === path
      ? markup`<li><a href="#content" aria-current="page">${label}</a>${
          headings.length > 0 &&
          markup`<ul>${headings.map(({ id, title }) => markup`<li><a href="#${id}">${title}</a></li>`)}</ul>`
        }</li>`
      : markup`<li><a href="${rootFrom(path)}${target}">${label}</a></li>`;
  return markup`${Object.entries(groups).map(([name, links]) => markup`<p>${name}</p><ul>${links.map(item)}</ul>`)}`;
}

export function documentHtml(page: Page, pages: Page[]): string {
  return markup`<!doctype html>
<html lang="en">
<head>
${HEAD}
<title>${page.title} · Listack</title>
<link rel="stylesheet" href="/src/styles/docs.css">
<script type="module" src="/src/docs/main.ts"></script>
</head>
<body>
<a class="skip" href="#content">Skip to the content</a>
${topBar(page.path)}
<div class="docs">
<nav class="contents" aria-label="Documentation">
<button type="button" id="contents-toggle" data-icon="list" aria-expanded="false" aria-controls="contents">Contents</button>
<div id="contents">${contents(page, pages)}</div>
</nav>
<main id="content" tabindex="-1">${page.body}</main>
</div>
</body>
</html>
`.text;
}
