import { readFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { packageRoot } from "../host/package-root.js";
import { writeFiles } from "../host/write-files.js";
import { codeMirrorScript } from "../notebook/highlight.js";
import { KERNEL_SPEC } from "../notebook/kernel-info.js";
import { EXTENSION_NAME, labExtension } from "../notebook/lab-extension.js";

/** Where Jupyter keeps one user's kernels, by the rules of `jupyter --data-dir`. */
export function jupyterDataFolder(platform: NodeJS.Platform, env: NodeJS.ProcessEnv, home: string): string {
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  if (platform === "darwin") return join(home, "Library", "Jupyter");
  if (platform === "win32") return env.APPDATA ? join(env.APPDATA, "jupyter") : join(home, ".jupyter", "data");
  return join(env.XDG_DATA_HOME || join(home, ".local", "share"), "jupyter");
}

/** Registers the kernel and its JupyterLab extension for this user, or under `prefix`. It needs no Python. */
export async function installKernel({ prefix }: { readonly prefix?: string } = {}): Promise<void> {
  const data =
    prefix === undefined
      ? jupyterDataFolder(process.platform, process.env, homedir())
      : join(prefix, "share", "jupyter");
  const folder = resolve(data, "kernels", KERNEL_SPEC.name);
  const spec = {
    // Full paths, because Jupyter's PATH is often not the user's.
    argv: [process.execPath, join(packageRoot(), "dist", "kernel.js"), "{connection_file}"],
    display_name: KERNEL_SPEC.display_name,
    language: KERNEL_SPEC.language,
    // Only a signal can stop a TypeScript loop that never yields, and Windows has none to send.
    interrupt_mode: process.platform === "win32" ? "message" : "signal",
  };
  const extensionFolder = resolve(data, "labextensions", EXTENSION_NAME);
  const extension = labExtension(await readFile(join(packageRoot(), "dist", "lab-extension.cjs"), "utf8"));
  await writeFiles([
    ...Object.entries(extension).map(([path, data]) => ({ path: join(extensionFolder, path), data })),
    { path: join(folder, "kernel.json"), data: `${JSON.stringify(spec, null, 2)}\n` },
    { path: join(folder, "kernel.js"), data: codeMirrorScript() },
  ]);
  console.log(`Installed the Jupyter kernel ${KERNEL_SPEC.name} in ${folder}`);
  console.log(`Installed its JupyterLab extension in ${extensionFolder}`);
}
