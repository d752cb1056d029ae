/** Gives Vite the pages that have no file of their own, and the examples as a module. */

import { fileURLToPath } from "node:url";
import { normalizePath, type Plugin } from "vite";
import { loadServices } from "../src/engine/node";
import { LANGUAGES } from "../src/stored/project";
import { dataFiles, examples } from "./examples";
import { documentHtml, HEAD, topBar } from "./layout";
import { markdownPage } from "./markdown";
import { referencePage } from "./reference";
import { filesIn } from "./repository";

const WEB = normalizePath(fileURLToPath(new URL("..", import.meta.url)));
const EXAMPLES = "virtual:examples";

/** Each page's HTML, by the path that its file would have. */
async function makePages(): Promise<Map<string, string>> {
  const services = await loadServices();
  const sources = filesIn("docs").filter((path) => path.endsWith(".md"));
  const pages = await Promise.all([
    ...sources.map((source) => markdownPage(services, source)),
    ...LANGUAGES.map((language) => referencePage(services, language)),
  ]);
  return new Map(pages.map((page) => [WEB + page.path, documentHtml(page, pages)]));
}

export function site(): Plugin {
  let pages = new Map<string, string>();
  return {
    name: "listack-site",
    async config(_, { isPreview }) {
      if (!isPreview) pages = await makePages();
      return {
        build: {
          rolldownOptions: {
            checks: { bundlerTimings: false },
            input: [`${WEB}index.html`, ...pages.keys()],
          },
        },
      };
    },
    resolveId: (id) => (id === EXAMPLES ? `\0${id}` : pages.has(id) ? id : null),
    load(id) {
      if (id !== `\0${EXAMPLES}`) return pages.get(id);
      return `export const examples = ${JSON.stringify(examples)}; export const dataFiles = ${JSON.stringify(dataFiles)};`;
    },
    transformIndexHtml: {
      order: "pre",
      handler: (html) =>
        html.replace("<!-- head -->", HEAD.text).replace("<!-- top bar -->", topBar("index.html").text),
    },
    configureServer(server) {
      server.middlewares.use((request, response, next) => {
        const path = request.url?.split("?")[0] ?? "/";
        const page = pages.get(WEB + path.slice(1));
        if (page === undefined) {
          next();
          return;
        }
        server
          .transformIndexHtml(path, page)
          .then((html) => response.setHeader("Content-Type", "text/html").end(html), next);
      });
    },
  };
}
