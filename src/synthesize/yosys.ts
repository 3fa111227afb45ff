import { runDetached } from "../simulate/threads/detached.js";
import type { AnalysisOptions, Budget, Progress } from "../support/budget.js";
import { IN_BROWSER } from "../support/environment.js";
import { InputError, Interrupted } from "../support/errors.js";
import { yosysJob, type YosysOutcome, type YosysScript } from "./yosys-job.js";

/** A net's number, or one of the constants `"0"`, `"1"`, `"x"` and `"z"`. Buses list their lowest bit first. */
export type Bit = number | string;

export interface Wire {
  readonly bits: readonly Bit[];
  readonly offset?: number;
  /** 1 for a bus that is declared with its lowest index on the left. */
  readonly upto?: number;
  readonly signed?: number;
  /** 1 for a name that Yosys made up. */
  readonly hide_name: number;
  readonly attributes: Readonly<Record<string, string>>;
}

export interface Cell {
  readonly type: string;
  readonly parameters: Readonly<Record<string, string>>;
  readonly attributes: Readonly<Record<string, string>>;
  readonly connections: Readonly<Record<string, readonly Bit[]>>;
}

/** The part of Yosys's JSON netlist that is read here. */
export interface YosysModule {
  readonly attributes: Readonly<Record<string, string>>;
  readonly ports: Readonly<
    Record<string, { readonly bits: readonly Bit[]; readonly direction: "input" | "output" | "inout" }>
  >;
  readonly cells: Readonly<Record<string, Cell>>;
  readonly netnames: Readonly<Record<string, Wire>>;
}

export interface YosysRun {
  /** The top module after the commands; left out if they failed. */
  readonly module?: YosysModule;
  readonly log: string;
}

export function runScript(script: YosysScript, signal?: AbortSignal): Promise<YosysOutcome> {
  return runDetached(yosysJob, script, signal);
}

let fetched = !IN_BROWSER;

/** A browser must fetch Yosys first, which is not to count as the time that a design takes. */
export async function fetchYosys({ signal, onProgress }: AnalysisOptions): Promise<void> {
  if (fetched) return;
  let done = 0;
  const timer = setInterval(() => onProgress?.({ task: "seconds spent fetching Yosys", done: ++done }), 1000);
  try {
    fetched = (await runScript({ script: "", files: {} }, signal)).output !== undefined;
  } catch (error) {
    if (error instanceof Interrupted) throw error;
  } finally {
    clearInterval(timer);
  }
  if (!fetched)
    throw new InputError("Yosys could not be fetched from the site", { hint: "restart the kernel to try again" });
}

/** The module that is marked as the top in what `write_json` printed. */
export function topIn(output: string): YosysModule | undefined {
  const json = output.slice(output.search(/^\{$/m));
  const { modules } = JSON.parse(json) as { modules: Record<string, YosysModule> };
  return Object.values(modules).find(({ attributes }) => attributes.top);
}

/** Runs `commands` on `files`. They must leave one module marked as the top. */
export async function runYosys(
  commands: readonly string[],
  files: Readonly<Record<string, string>>,
  budget: Budget,
  progress: Progress,
): Promise<YosysRun> {
  await fetchYosys(budget.options);
  budget.options.onProgress?.(progress);
  const { output, log } = await runScript(
    { script: [...commands, "write_json"].join("\n"), files },
    budget.options.signal,
  );
  return { module: output === undefined ? undefined : topIn(output), log };
}
