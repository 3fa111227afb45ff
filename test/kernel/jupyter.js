// Real Jupyter, kept apart from the user's own.
import { spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { PATIENCE } from "../support/chromium.js";
import { need, scratchFolder } from "../support/outside.js";
import { faultlab } from "../support/script.js";
import { freePorts } from "./client.js";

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

/** Serves a folder that holds `notebook` as `lab.ipynb` on loopback, until the test ends. */
export async function startJupyter(context, [command, ...args], notebook) {
  const { folder, env } = installedKernel(context);
  writeFileSync(join(folder, "lab.ipynb"), notebook);
  const [[port], token] = [await freePorts(1), randomUUID()];
  const flags = ["--no-browser", "--ip=127.0.0.1", `--port=${port}`, "--port-retries=0"];
  if (process.getuid?.() === 0) flags.push("--allow-root");
  const server = spawn(command, [...args, ...flags], {
    cwd: folder,
    env: { ...env, JUPYTER_TOKEN: token },
    stdio: "ignore",
  });
  const closed = once(server, "close");
  context.onTestFinished(async () => void (server.kill(), await closed));
  const url = `http://127.0.0.1:${port}/`;
  await expect.poll(async () => (await fetch(`${url}api`)).ok, PATIENCE).toBe(true);
  return { url, token };
}
