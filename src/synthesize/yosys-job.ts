import type { Job } from "../simulate/threads/job.js";

export interface YosysScript {
  /** Commands, one a line. */
  readonly script: string;
  /** By path. */
  readonly files: Readonly<Record<string, string>>;
  /** Asks for the build that has `read_slang`. */
  readonly slang?: boolean;
}

export interface YosysOutcome {
  /** What the commands printed. Left out if Yosys failed. */
  readonly output?: string;
  /** Its warnings and errors. */
  readonly log: string;
  /** Why Yosys could not be started: its package is not installed, or this version of Node cannot compile it. */
  readonly unavailable?: "package" | "node";
}

type Yosys = typeof import("@yowasp/yosys");
interface Tree {
  [name: string]: Tree | string;
}

/** The cast lets the types be checked where this optional package is not installed; the build must see its name. */
const withSlang = (): Promise<Yosys | undefined> => import("yosys-slang" as string).catch(() => undefined);

/** Yosys's file system has one root, and passes over `..` in a path. */
function treeOf(files: YosysScript["files"]): Tree {
  const root: Tree = Object.create(null);
  for (const [path, text] of Object.entries(files)) {
    const steps = path.split("/").filter((step) => !/^\.{0,2}$/.test(step));
    const name = steps.pop() ?? "";
    steps.reduce((folder, step) => (folder[step] ??= Object.create(null)) as Tree, root)[name] = text;
  }
  return root;
}

class Printed {
  text: string = "";
  private readonly decoder: InstanceType<typeof TextDecoder> = new TextDecoder();
  readonly add = (bytes: Uint8Array | null): void => {
    if (bytes) this.text += this.decoder.decode(bytes, { stream: true });
  };
}

/**
 * One run of Yosys, which holds its thread until it ends. The WebAssembly module is compiled once for a thread, and
 * each run gets a fresh instance of it, so that a result never depends on the runs before it. Results come by the
 * standard output, since each write to a file copies all of it.
 */
async function runScript({ script, files, slang }: YosysScript): Promise<YosysOutcome> {
  const yosys = await (slang ? withSlang() : import("@yowasp/yosys"));
  if (!yosys) return { log: "", unavailable: "package" };
  const [output, log] = [new Printed(), new Printed()];
  try {
    const streams = { stdout: output.add, stderr: log.add, decodeASCII: false, fetchProgress: () => {} };
    await yosys.runYosys(["-q", "-s", "script.ys"], treeOf({ ...files, "script.ys": script }), streams);
    return { output: output.text, log: log.text };
  } catch (error) {
    if (error instanceof yosys.Exit) return { log: log.text };
    if ((error as Error).name === "CompileError") return { log: "", unavailable: "node" };
    // Anything else is a trap of the WebAssembly instance: its memory or its stack ran out, or it aborted.
    return { log: `${log.text}\nERROR: Yosys stopped on this design (${String(error)})` };
  }
}

export const yosysJob: Job<undefined, YosysScript, YosysOutcome> = { name: "yosys", prepare: () => runScript };
