type Child = Node | string;

/** Strings become text nodes. Nothing in the page is ever made from a string of HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, label: Child | Child[], onClick: () => void): HTMLButtonElement {
  const made = element("button", className, ...[label].flat());
  made.type = "button";
  made.addEventListener("click", onClick);
  return made;
}

/** An element that the page's HTML is known to have. */
export function find<Found extends Element>(
  selector: string,
  type: new () => Found,
  within: ParentNode = document,
): Found {
  const found = within.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} at ${selector}`);
  return found;
}

export function onClick(selector: string, action: () => void): HTMLButtonElement {
  const found = find(selector, HTMLButtonElement);
  found.addEventListener("click", action);
  return found;
}

export function prefersReducedMotion(): boolean {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}
