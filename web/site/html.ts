/** Text that is HTML already. Whatever else goes into a template is escaped. */
export class Html {
  constructor(readonly text: string) {}
}

type Part = Html | string | false | Part[];

function render(part: Part): string {
  if (part instanceof Html) return part.text;
  if (Array.isArray(part)) return part.map(render).join("");
  return part === false ? "" : part.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** Not named `html`, since Prettier would then change the white space inside `pre`. */
export function markup(texts: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(texts.map((text, index) => text + render(parts[index] ?? false)).join(""));
}

/** A heading's anchor, made as Markdown hosts make it, so that links between the pages of docs/ hold. */
export function slug(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}
