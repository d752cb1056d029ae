/** The strip under the toolbar, for what the user should know and may dismiss. */

import { button, element, find } from "../ui/dom";

const slot = find("#notice", HTMLElement);

export function showNotice(tone: "info" | "problem", ...content: (Node | string)[]): void {
  const dismiss = button("quiet icon-only", "", clearNotice);
  dismiss.ariaLabel = "Dismiss";
  dismiss.dataset.icon = "close";
  const notice = element("div", `notice ${tone}`, element("div", "notice-text", ...content), dismiss);
  if (tone === "problem") notice.role = "alert";
  slot.replaceChildren(notice);
  notice.scrollIntoView({ block: "nearest" });
}

export function clearNotice(): void {
  const hadFocus = slot.contains(document.activeElement);
  slot.replaceChildren();
  if (hadFocus) find("#run", HTMLButtonElement).focus();
}
