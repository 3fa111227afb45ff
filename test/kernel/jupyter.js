// Real Jupyter, kept apart from the user's own.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";
import { need, scratchFolder } from "../support/outside.js";
import { faultlab } from "../support/script.js";

/** Debian's packages belong to the system's Python, which need not be the first on PATH. */
const PYTHONS = ["/usr/bin/python3", "python3", "python"];

export function pythonWith(context, module) {
  const probe = `import importlib.util, sys; sys.exit(not importlib.util.find_spec("${module}"))`;
  const python = PYTHONS.find((candidate) => spawnSync(candidate, ["-c", probe]).status === 0);
  need(context, python, `a Python with ${module}`);
  return python;
}

/** Installs the kernel in a scratch folder. Gives that folder, and an environment in which Jupyter uses only it. */
export function installedKernel(context) {
  const folder = scratchFolder(context);
  expect(faultlab(["kernel", "install", "--prefix", folder])).toMatchObject({ status: 0, stderr: "" });
  const env = {
    ...process.env,
    JUPYTER_PATH: join(folder, "share", "jupyter"),
    JUPYTER_CONFIG_DIR: join(folder, "config"),
    JUPYTER_DATA_DIR: join(folder, "data"),
    JUPYTER_RUNTIME_DIR: join(folder, "runtime"),
    PYTHONDONTWRITEBYTECODE: "1",
  };
  return { folder, env };
}
