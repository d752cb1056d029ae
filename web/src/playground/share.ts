import { LinkError } from "../stored/link";
import { element } from "../ui/dom";
import { showNotice } from "./notice";
import type { Workspace } from "./workspace";

/** Puts the project in the address, and copies that if the browser allows it. */
export async function share(workspace: Workspace): Promise<void> {
  try {
    await workspace.putInAddress();
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    showNotice("problem", error.message);
    return;
  }
  const field = element("input", "link-field");
  Object.assign(field, { readOnly: true, value: location.href, ariaLabel: "Link" });
  field.addEventListener("focus", () => field.select());
  const message = element("span", "", "Copy this link.");
  showNotice("info", message, field);
  try {
    await navigator.clipboard.writeText(field.value);
    message.textContent = "Link copied.";
  } catch {
    field.focus();
  }
}
