import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { GhdlOutcome, GhdlRequest } from "../formats/project.js";
import { InputError, Interrupted } from "../support/errors.js";
import { LIMITS } from "../support/limits.js";

/** Runs the user's `ghdl synth` in `folder`, where a design may read the files of its memories. */
export async function runGhdl({ flags, files, unit, signal }: GhdlRequest, folder: string): Promise<GhdlOutcome> {
  const scratch = await mkdtemp(join(tmpdir(), "faultlab-"));
  try {
    const paths = Object.keys(files).map((name) => join(scratch, name));
    // VHDL's character set is Latin-1.
    await Promise.all(
      Object.values(files).map((text, i) => writeFile(paths[i], text.replace(/[^\0-\xff]/g, "?"), "latin1")),
    );
    const words = ["synth", `--workdir=${scratch}`, ...flags, ...paths, "-e", ...(unit ? [unit] : [])];
    const options = { cwd: folder, signal, maxBuffer: LIMITS.fileBytes.most, encoding: "latin1" } as const;
    return await new Promise((resolve, reject) => {
      execFile(process.env.GHDL ?? "ghdl", words, options, (error, output, log) => {
        if (signal.aborted) return reject(new Interrupted());
        if (error?.code !== "ENOENT")
          return resolve({ output: error ? undefined : output, log: log || (error?.message ?? "") });
        const hint = "install it (on Debian: apt install ghdl), or set GHDL to its path";
        reject(new InputError("VHDL is read through GHDL, and there is no program ghdl here", { hint }));
      });
    });
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
