/** The plainest of hosts: it serves dist/ from a sub-folder on localhost, with no header but the type. */

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const DIST = fileURLToPath(new URL("../../dist", import.meta.url));
const FOLDER = "/some/sub-folder/";
/** Like many hosts, it does not know WebAssembly's type. */
const TYPES: Partial<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export interface Server {
  /** The site's address, with a final slash. */
  base: string;
  /** The files that have been sent. */
  sent: Set<string>;
  close(): void;
}

export async function serve(): Promise<Server> {
  const sent = new Set<string>();
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    if (!pathname.startsWith(FOLDER)) return void response.writeHead(404).end();
    const file = join(DIST, pathname.slice(FOLDER.length) || "index.html");
    readFile(file).then(
      (content) => {
        sent.add(file);
        response
          .writeHead(200, { "Content-Type": TYPES[extname(file)] ?? "application/octet-stream" })
          .end(content);
      },
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as AddressInfo;
  return {
    base: `http://127.0.0.1:${port}${FOLDER}`,
    sent,
    close: () => server.close().closeAllConnections(),
  };
}
