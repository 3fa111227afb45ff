// Starts JupyterLab with no server behind it.
import { SITE_PLUGINS } from "./plugins.js";
import { JupyterLab } from "@jupyterlab/application";
import { IServiceManager } from "@jupyterlab/services";
import { PluginRegistry } from "@lumino/coreutils";
import { extensions, mimeExtensions, shared } from "faultlab:packages";
import { LEFT_OUT } from "./left-out.js";

type Extension = (typeof extensions)[number];

/** A prebuilt extension, as its script leaves it on the page. */
interface Container {
  init(scope: object): void;
  get(module: string): Promise<() => { default: Extension }>;
}
declare const _JUPYTERLAB: Record<string, Container>;

/** Loads an extension as JupyterLab does, by the rules of module federation. */
async function prebuilt(container: Container): Promise<Extension> {
  const offers = Object.entries(shared).map(([name, module]) => [name, { site: { get: async () => () => module } }]);
  container.init(Object.fromEntries(offers));
  return (await container.get("./extension"))().default;
}

const modules = [...extensions, ...(await Promise.all(Object.values(_JUPYTERLAB).map(prebuilt)))];
const offered = modules.flat().filter(({ id }) => !LEFT_OUT.has(id));
const pluginRegistry = new PluginRegistry();
pluginRegistry.registerPlugins([...offered, ...SITE_PLUGINS]);
const serviceManager = await pluginRegistry.resolveRequiredService(IServiceManager);
const lab = new JupyterLab({ pluginRegistry, serviceManager, mimeExtensions });
await lab.start();
document.getElementById("loading")?.remove();
