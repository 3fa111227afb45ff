// The prebuilt extension for JupyterLab 4, made from the bundle of site/extension.
import shared from "../../site/extension/shared.json" with { type: "json" };
import { sha256 } from "../host/digest.js";
import { VERSION } from "../support/version.js";
import { editorRules } from "./highlight.js";

export const EXTENSION_NAME = "faultlab";

/**
 * JupyterLab loads an extension as a container of module federation: it calls `init` with the modules that it shares,
 * by name and version, and then `get`. That is all there is to it, so no second bundler is needed.
 */
const containerOf = (bundle: string): string => `(self._JUPYTERLAB ??= {})[${JSON.stringify(EXTENSION_NAME)}] = {
  init(scope) { this.scope = scope; },
  async get() {
    const modules = {};
    for (const name of ${JSON.stringify(Object.keys(shared))}) {
      const offers = Object.values(this.scope[name]);
      modules[name] = (await (offers.find((offer) => offer.loaded) ?? offers[0]).get())();
    }
    const module = {};
    (function (require, RULES) {
${bundle}
    })((name) => modules[name], ${JSON.stringify(editorRules())});
    return () => module.exports;
  },
};
`;

/** The files of the extension's folder, by path. `bundle` is CommonJS. */
export function labExtension(bundle: string): Record<string, string> {
  const script = containerOf(bundle);
  // Browsers keep an extension's script for good, so its name must change with it.
  const load = `static/remoteEntry.${sha256(new TextEncoder().encode(script)).slice(0, 16)}.js`;
  const manifest = {
    name: EXTENSION_NAME,
    version: VERSION,
    description: "Highlighting, and schematics that can be explored, for the faultlab kernel.",
    license: "MIT",
    dependencies: shared,
    jupyterlab: { extension: true, _build: { load, extension: "./extension" } },
  };
  return { [load]: script, "package.json": `${JSON.stringify(manifest, null, 2)}\n` };
}
