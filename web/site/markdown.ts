/** A page of docs/ as a page of the site. */

import { posix } from "node:path";
import { Marked, Renderer, type Token, type Tokens } from "marked";
import type { Services } from "../src/engine/services";
import { encodeLink } from "../src/stored/link";
import { examples } from "./examples";
import { Html, markup, slug } from "./html";
import type { Heading, Page } from "./layout";
import { read } from "./repository";
import { sampleHtml } from "./sample-html";
import { SampleReader } from "./samples";

/** Where a link of docs/ leads on the site. Null for a file that is only in the repository. */
async function siteLink(href: string): Promise<string | null> {
  if (/^(#|https?:)/.test(href)) return href;
  const [file = "", anchor] = href.split("#");
  const path = posix.join("docs", file);
  const example = examples.find(({ name }) => path === `examples/${name}`);
  if (example) return `index.html${await encodeLink(example.project)}`;
  const page = /^docs\/(.+)\.md$/.exec(path)?.[1];
  return page === undefined ? null : `${page}.html${anchor === undefined ? "" : `#${anchor}`}`;
}

export async function markdownPage(services: Services, source: string): Promise<Page> {
  const reader = new SampleReader();
  const blocks = new Map<Token, string>();
  const links = new Map<Token, string | null>();
  const headings: Heading[] = [];
  const ids = new Set<string>();
  let title = source;

  // Links are made asynchronously and the renderer is not, so they are made beforehand.
  async function prepare(token: Token): Promise<void> {
    if (token.type === "link") links.set(token, await siteLink((token as Tokens.Link).href));
    if (token.type === "codespan") {
      const { text } = token as Tokens.Codespan;
      const example = examples.find(({ name }) => text === name || text === `examples/${name}`);
      if (example) links.set(token, `index.html${await encodeLink(example.project)}`);
    }
    if (token.type === "code") {
      const { lang = "", text } = token as Tokens.Code;
      const rows = await Promise.all(
        reader.read(lang, text).map((sample) => sampleHtml(services, sample, "")),
      );
      blocks.set(token, markup`<div class="samples">${rows}</div>`.text);
    }
  }

  const marked = new Marked({
    async: true,
    walkTokens: prepare,
    renderer: {
      code: (token) => blocks.get(token) ?? false,
      html: ({ text }) => markup`${text}`.text,
      codespan(token) {
        const [code, href] = [markup`<code>${token.text}</code>`, links.get(token)];
        return (href ? markup`<a href="${href}">${code}</a>` : code).text;
      },
      link(token) {
        for (const inner of token.tokens) links.delete(inner);
        const href = links.get(token);
        // The site has no file names, so a link that shows one gets the page's title.
        const page =
          href && /^[\w-]+\.md$/.test(token.text) && /^# (.*)/.exec(read(`docs/${token.text}`))?.[1];
        const label = page ? markup`${page}` : new Html(this.parser.parseInline(token.tokens));
        return (href ? markup`<a href="${href}">${label}</a>` : label).text;
      },
      heading({ depth, text, tokens }) {
        const plain = text.replaceAll("`", "");
        let id = slug(plain);
        for (let repeat = 1; ids.has(id); repeat++) id = `${slug(plain)}-${repeat}`;
        ids.add(id);
        if (depth === 1) title = plain;
        if (depth === 2) headings.push({ id, title: plain });
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>`;
      },
      table(token) {
        return `<div class="table" tabindex="0">${Renderer.prototype.table.call(this, token)}</div>`;
      },
    },
  });
  const body = new Html(await marked.parse(read(source), { async: true }));
  return { path: `${posix.basename(source, ".md")}.html`, title, headings, body };
}
