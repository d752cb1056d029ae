/** The script of the documentation's pages. */

import { find, onClick } from "../ui/dom";
import { runOrStop } from "./samples";
import { enableSearch } from "./search";

const toggle = onClick(
  "#contents-toggle",
  () => (toggle.ariaExpanded = String(toggle.ariaExpanded !== "true")),
);
find("#contents", HTMLElement).addEventListener("click", () => (toggle.ariaExpanded = "false"));

find("main", HTMLElement).addEventListener("click", ({ target }) => {
  const sample = target instanceof HTMLButtonElement ? target.closest<HTMLElement>(".sample") : null;
  if (sample) void runOrStop(sample);
});

const field = document.querySelector<HTMLInputElement>("#search");
if (field) enableSearch(field);
