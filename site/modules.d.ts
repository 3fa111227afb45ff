// What the build supplies.
declare module "faultlab:examples" {
  const texts: Record<string, string>;
  export default texts;
}
declare module "faultlab:packages" {
  import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
  import type { IRenderMime } from "@jupyterlab/rendermime-interfaces";
  export const extensions: (JupyterFrontEndPlugin<unknown> | JupyterFrontEndPlugin<unknown>[])[];
  export const mimeExtensions: IRenderMime.IExtensionModule[];
  /** The modules that a prebuilt extension may ask for, by name. */
  export const shared: Record<string, object>;
}
declare module "*.wasm" {
  const url: string;
  export default url;
}
declare module "*.ttf" {
  const url: string;
  export default url;
}
declare module "pdfkit/standard-fonts/*";
declare module "*/schematic.css" {
  const text: string;
  export default text;
}
declare module "path-browserify" {
  export { posix as default } from "node:path";
}
