/** Links and drafts as released versions wrote them. Add to these files, and never change what is in them. */

import { readFileSync } from "node:fs";
import type { Project } from "../../src/stored/project";

function load(name: string): unknown {
  return JSON.parse(readFileSync(new URL(`../stored/${name}`, import.meta.url), "utf8"));
}

export const storedLinks = load("links-v1.json") as {
  fragment: string;
  project: Project;
  printsFirst: string;
}[];
/** The newest first. */
export const storedDrafts = load("drafts-v1.json") as { key: string; value: string; project: Project }[];
