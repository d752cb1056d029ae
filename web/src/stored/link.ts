/**
 * A project in an address's fragment: `#v1=`, then JSON that is compressed with zlib and written in base64url.
 * zlib's checksum is what tells a damaged link from a sound one.
 *
 * Links open for good. A new format gets a new number, and the limits may grow but never shrink.
 */

import { type Project, projectFrom, projectToJson } from "./project";

const VERSION = 1;
export const MOST_LINK_CHARACTERS = 100_000;
export const MOST_PROJECT_BYTES = 1 << 20;

/** Its message is for the user. */
export class LinkError extends Error {}

const DAMAGED =
  "This link is damaged, so its program cannot be opened. It may have been cut short when it was copied.";
const NEWER = "This link was made by a newer playground, and this one cannot open it.";
const LIMITS = "A link holds at most 1 MB of program and input, in 100,000 characters.";
const TOO_LARGE_TO_OPEN = `This link is too large to open. ${LIMITS}`;
const TOO_LARGE_TO_SHARE = `This program is too large to share. ${LIMITS}`;

/** The fragment, with its `#`. */
export async function encodeLink(project: Project): Promise<string> {
  const json = new Blob([JSON.stringify(projectToJson(project))]);
  if (json.size > MOST_PROJECT_BYTES) throw new LinkError(TOO_LARGE_TO_SHARE);
  const packed = await new Response(
    json.stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const data = toBase64Url(new Uint8Array(packed));
  if (data.length > MOST_LINK_CHARACTERS) throw new LinkError(TOO_LARGE_TO_SHARE);
  return `#v${VERSION}=${data}`;
}

export async function decodeLink(fragment: string): Promise<Project> {
  // Some mail and chat programs escape the equals sign.
  const [, version, data] = /^#v([1-9]\d*)(?:=|%3D)(.*)$/is.exec(fragment) ?? [];
  if (data === undefined) throw new LinkError(DAMAGED);
  if (Number(version) > VERSION) throw new LinkError(NEWER);
  if (data.length > MOST_LINK_CHARACTERS) throw new LinkError(TOO_LARGE_TO_OPEN);
  try {
    const project = projectFrom(JSON.parse(await unpack(fromBase64Url(data))));
    if (project) return project;
  } catch (error) {
    if (error instanceof LinkError) throw error;
  }
  throw new LinkError(DAMAGED);
}

/** Gives up at the limit, since a short link can unpack to a thousand times its size. */
async function unpack(packed: Uint8Array<ArrayBuffer>): Promise<string> {
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "";
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    size += chunk.value.length;
    if (size > MOST_PROJECT_BYTES) {
      await reader.cancel();
      throw new LinkError(TOO_LARGE_TO_OPEN);
    }
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text + decoder.decode();
}

function toBase64Url(bytes: Uint8Array): string {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
}
