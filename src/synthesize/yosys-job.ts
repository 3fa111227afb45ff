import type { Job } from "../simulate/threads/job.js";

export interface YosysScript {
  /** Commands, one a line. They leave their result in the file `RESULT_FILE`. */
  readonly script: string;
  readonly files: Readonly<Record<string, string>>;
}

export interface YosysOutcome {
  /** Left out if Yosys failed. */
  readonly result?: string;
  /** Its warnings and errors. */
  readonly log: string;
}

export const RESULT_FILE = "result.json";

/**
 * One run of Yosys, which holds its thread until it ends. The WebAssembly module is compiled once for a thread, and
 * each run gets a fresh instance of it, so that a result never depends on the runs before it.
 */
async function runScript({ script, files }: YosysScript): Promise<YosysOutcome> {
  const { runYosys, Exit } = await import("@yowasp/yosys");
  const decoder = new TextDecoder();
  let log = "";
  const collect = (bytes: Uint8Array | null): void =>
    void (log += bytes ? decoder.decode(bytes, { stream: true }) : "");
  try {
    const streams = { stdout: collect, stderr: collect, decodeASCII: false };
    const written = await runYosys(["-q", "-s", "script.ys"], { ...files, "script.ys": script }, streams);
    const result = written?.[RESULT_FILE];
    return { result: typeof result === "string" ? result : new TextDecoder().decode(result as Uint8Array), log };
  } catch (error) {
    // Anything but an exit is a trap of the WebAssembly instance: its memory or its stack ran out, or it aborted.
    return { log: error instanceof Exit ? log : `${log}\nERROR: Yosys stopped on this design (${String(error)})` };
  }
}

export const yosysJob: Job<undefined, YosysScript, YosysOutcome> = { name: "yosys", prepare: () => runScript };
