import { defineConfig } from "vite";

export default defineConfig({
  // Every address is relative, so the site works from any folder.
  base: "./",
  appType: "mpa",
  worker: { format: "es" },
});
