// What the site adds to JupyterLite.
import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { PageConfig } from "@jupyterlab/coreutils";
import {
  IServerSettings,
  ISettingManager,
  type Setting,
  type ServerConnection,
  type ServiceManagerPlugin,
} from "@jupyterlab/services";
import { ITranslator, nullTranslator } from "@jupyterlab/translation";
import { ILocalForage } from "@jupyterlite/localforage";
import { IKernelClient, IKernelSpecs, LiteKernelClient, Settings } from "@jupyterlite/services";
import { KERNEL_SPEC } from "../../src/notebook/kernel-info.js";
import { Drive } from "./drive.js";
import { WorkerKernel } from "./worker-kernel.js";

/** JupyterLite's own interrupt only drops the cells that wait. */
class InterruptingClient extends LiteKernelClient {
  override async interrupt(id: string): Promise<void> {
    WorkerKernel.running.get(id)?.interrupt();
  }
}

const kernelClient: ServiceManagerPlugin<IKernelClient> = {
  id: "faultlab-site:kernel-client",
  autoStart: true,
  provides: IKernelClient,
  requires: [IKernelSpecs, IServerSettings],
  activate: (_, kernelSpecs: IKernelSpecs, serverSettings: ServerConnection.ISettings) =>
    new InterruptingClient({ kernelSpecs, serverSettings }),
};

/** JupyterLite fetches all the schemas again for each plugin that asks for its own. */
class SettingsFetchedOnce extends Settings {
  private listed?: ReturnType<Settings["list"]>;

  override async fetch(id: string): ReturnType<Settings["fetch"]> {
    const found = (await (this.listed ??= this.list())).values.find((plugin) => plugin.id === id);
    return found ? structuredClone(found) : super.fetch(id);
  }

  override async save(id: string, raw: string): Promise<void> {
    await super.save(id, raw);
    this.listed = undefined;
  }
}

const settings: ServiceManagerPlugin<Setting.IManager> = {
  id: "faultlab-site:settings",
  autoStart: true,
  provides: ISettingManager,
  requires: [ILocalForage, IServerSettings],
  activate(_, { localforage }: ILocalForage, serverSettings: ServerConnection.ISettings) {
    const storageName = `JupyterLite Storage - ${PageConfig.getOption("baseUrl")}`;
    return new SettingsFetchedOnce({ storageName, localforage, serverSettings });
  },
};

const english: JupyterFrontEndPlugin<ITranslator> = {
  id: "faultlab-site:translator",
  autoStart: true,
  provides: ITranslator,
  activate: () => nullTranslator,
};

const kernel: JupyterFrontEndPlugin<void> = {
  id: "faultlab-site:kernel",
  autoStart: true,
  requires: [IKernelSpecs],
  activate({ serviceManager }, specs: IKernelSpecs) {
    const drive = new Drive(serviceManager.contents);
    specs.register({
      spec: { ...KERNEL_SPEC, argv: [], resources: {} },
      create: async (options) => new WorkerKernel(options, drive),
    });
  },
};

export const SITE_PLUGINS = [kernelClient, settings, english, kernel];
