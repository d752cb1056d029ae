import { defineConfig } from "vite";
import { site } from "./site/plugin";

export default defineConfig({
  // Every address is relative, so the site works from any folder.
  base: "./",
  appType: "mpa",
  worker: { format: "es" },
  plugins: [site()],
});
