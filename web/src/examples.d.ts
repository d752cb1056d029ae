/** Made at build time by `site/plugin.ts`. */
declare module "virtual:examples" {
  export const examples: import("../site/examples").Example[];
  export const dataFiles: import("./engine/protocol").Files;
}
