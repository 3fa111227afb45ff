// Makes a fresh clone ready: installs the locked dependencies if they are missing or outdated, then builds.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { installLocked } from "./install-locked.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
installLocked(".");
process.exit(spawnSync(process.execPath, ["scripts/build.js", "--types"], { stdio: "inherit" }).status ?? 1);
