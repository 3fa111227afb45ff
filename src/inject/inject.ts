import { applyFaults } from "../circuit/apply.js";
import type { Circuit } from "../circuit/circuit.js";
import { type Fault, isFault, type RandomFault } from "../circuit/fault.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { Random } from "../support/random.js";
import { noWork } from "../support/steps.js";
import { grouped } from "../support/words.js";
import { drawFaults } from "./draw.js";
import { rememberOriginal } from "./origin.js";

/** `count`, `macros` and `cycles` apply only where some fault is random. */
export interface InjectOptions extends AnalysisOptions {
  /** How many faults each random one stands for. Default: 1. */
  readonly count?: number;
  /** How many macros the drawn faults are spread over. Default: any. */
  readonly macros?: number;
  /** The cycles, from 1, in which a random upset or glitch may strike. Default: the first 16. */
  readonly cycles?: readonly number[];
  /** Draws again until the behaviour from reset is shown to change. */
  readonly observable?: boolean;
  /** The stream to draw from. Default: a new one with seed 1. */
  readonly random?: Random;
}

export const MOST_RANDOM_FAULTS = 10_000;
const MOST_ATTEMPTS = 10_000;

/** A new circuit with the faults in it, all at once. Its `faults` lists what the random ones became. */
export async function inject(
  circuit: Circuit,
  faults: Fault | RandomFault | readonly (Fault | RandomFault)[],
  options: InjectOptions = {},
): Promise<Circuit> {
  const all = [faults].flat();
  if (!all.every(isFault)) throw new InputError("inject takes a fault or a list of faults");
  const { count = 1, macros, cycles, observable = false, random = new Random() } = options;
  const given = all.filter((fault) => fault.kind !== "random");
  for (const option of ["count", "macros"] as const) {
    const value = options[option];
    if (value === undefined) continue;
    if (given.length === all.length)
      throw new InputError(`${option} applies only to random faults`, { subject: option });
    if (!Number.isInteger(value) || value < 1 || value > MOST_RANDOM_FAULTS) {
      throw new InputError(`${option} is a whole number from 1 to ${grouped(MOST_RANDOM_FAULTS)}`, { subject: option });
    }
  }
  const kinds = all.flatMap((fault) => (fault.kind === "random" ? Array<RandomFault["of"]>(count).fill(fault.of) : []));
  if (cycles && !kinds.some((kind) => kind === "upset" || kind === "glitch"))
    throw new InputError("cycles applies only to a random upset or glitch", { subject: "cycles" });
  if (cycles?.length === 0) throw new InputError("cycles is empty, so nothing can strike", { subject: "cycles" });
  const budget = Budget.of(options);
  for (let attempt = 1; ; attempt++) {
    const faulty = applyFaults(circuit, [...given, ...drawFaults(circuit, kinds, given, { macros, cycles, random })]);
    rememberOriginal(faulty, circuit);
    if (!observable) return faulty;
    const { compare } = await import("../compare/compare.js");
    const { verdict } = await compare(circuit, faulty, { ...options, start: "reset", budget: budget.secondsLeft });
    if (verdict === "different") return faulty;
    // Skipping an undecided draw would make the faults that a seed gives depend on the machine's speed.
    if (verdict === "unknown" || budget.spent) {
      throw new InputError(`the budget ran out before a fault was shown to change ${circuit.name}`, {
        subject: "observable",
        hint: "raise budget, or leave observable out",
      });
    }
    if (kinds.length === 0 || attempt === MOST_ATTEMPTS) {
      throw new InputError(
        `${kinds.length === 0 ? "these faults do not change" : `none of ${grouped(attempt)} draws changed`} what ${circuit.name} does`,
        { subject: "observable" },
      );
    }
    await budget.finish(noWork(), { task: "drawing an observable fault", done: attempt });
  }
}
