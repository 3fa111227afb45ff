import { netsAt } from "../campaign/choose.js";
import type { Circuit } from "../circuit/circuit.js";
import { faultText, isTransient } from "../circuit/fault.js";
import { type Held, heldPatterns, holding } from "../circuit/held-circuit.js";
import { heldBits, type Hold } from "../circuit/hold.js";
import type { PatternOptions, Patterns } from "../circuit/patterns.js";
import { isTooLarge } from "../statespace/reachable/state-space.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { grouped, plural } from "../support/words.js";
import { type ExplicitLimits, explicitVerdicts } from "./explicit.js";
import { notesOn } from "./notes.js";
import { classificationOf, type UpsetClassification } from "./result.js";
import { symbolicVerdicts } from "./symbolic.js";
import { bitSets, SILENT, type Verdicts, type Witness } from "./verdicts.js";
import { workloadOf } from "./workload.js";

export interface UpsetOptions extends AnalysisOptions, Pick<PatternOptions, "random"> {
  /** A workload to strike under. It gives the symbolic engine its risks, and leads the search to states that matter. */
  readonly patterns?: Patterns;
  /** The flip-flops to strike, by their names or those of registers or instances. Default: all. */
  readonly sites?: string | readonly string[];
  /** How many flip-flops are struck in the same cycle. Default: 1. */
  readonly multiplicity?: number;
  /** Default: explicit if the reachable states can be listed and followed, else symbolic. */
  readonly engine?: "explicit" | "symbolic";
  /** Inputs that keep one value throughout. A reset that is not among them is held inactive. */
  readonly hold?: Hold;
}

/** The most rows of a result. */
const MOST_UPSETS = 2_000_000;
/** About one second of listing states and ten of following them; past that, the symbolic engine is the better choice. */
const AUTOMATIC: ExplicitLimits = { states: 20_000, listing: 3e7, following: 3e8 };
/** Only to bound the memory. */
const ON_REQUEST: ExplicitLimits = { states: Infinity, listing: 5e8, following: 5e9 };

function checkRequest(
  { name, faults, reset, flipflops: all }: Circuit,
  flipflops: readonly string[],
  multiplicity: number,
  engine?: string,
): void {
  const option = { subject: "multiplicity" };
  if (flipflops.length === 0) throw new InputError(`${name} has no flip-flops, so nothing in it can be upset`);
  if (!Number.isInteger(multiplicity) || multiplicity < 1 || multiplicity > flipflops.length)
    throw new InputError(
      `${name} has ${plural(flipflops.length, "flip-flop")}${flipflops.length < all.length ? " among the sites" : ""}, so ${multiplicity} cannot be upset`,
      option,
    );
  let sets = 1;
  for (let i = 1; i <= multiplicity; i++) sets = (sets * (flipflops.length - multiplicity + i)) / i;
  if (sets > MOST_UPSETS)
    throw new InputError(`the limit is ${grouped(MOST_UPSETS)} sets of bits, and this needs ${grouped(sets)}`, option);
  if (engine !== undefined && engine !== "explicit" && engine !== "symbolic")
    throw new InputError(`there is no engine "${engine}"`, { subject: "engine" });
  const upset = faults.find(isTransient);
  if (upset) throw new InputError(`${name} already has the fault ${faultText(upset)}`, { hint: "classify it without" });
  if (reset.includes("x")) throw new InputError(`upsets are followed from reset, and that of ${name} is not known`);
}

function withResetsInactive({ inputs, resets }: Circuit, given: Held): Held {
  return new Map([...resets.map(({ input, active }) => [inputs.indexOf(input), active ? 0 : 1] as const), ...given]);
}

/**
 * What becomes of each upset of `multiplicity` bits in each state that can be reached from reset, over all input
 * sequences. It is masked if no output can ever differ, flagged if an alarm rises no later than the first
 * wrong one, and else silent. What the budget cuts off is unknown.
 */
export async function classifyUpsets(original: Circuit, options: UpsetOptions = {}): Promise<UpsetClassification> {
  const { multiplicity = 1, engine } = options;
  const sites =
    options.sites === undefined
      ? original.flipflops
      : netsAt(original, original.flipflops, [options.sites].flat(), "flip-flop");
  checkRequest(original, sites, multiplicity, engine);
  const budget = Budget.of(options);
  const given = heldBits(original, options.hold);
  const held = withResetsInactive(original, given);
  const circuit = holding(original, held);
  const workload =
    options.patterns === undefined ? undefined : await budget.finish(workloadOf(original, options, held));
  const places = new Map(original.flipflops.map((name, bit) => [name, bit]));
  const sets = bitSets(sites.length, multiplicity).map((set) => set.map((site) => places.get(sites[site]) as number));
  const { states, ...work } = engine ? ON_REQUEST : AUTOMATIC;
  const limits = { ...work, states: Math.min(states, Math.floor(MOST_UPSETS / sets.length)) };
  let verdicts: Verdicts | undefined;
  try {
    if (engine !== "symbolic") verdicts = await explicitVerdicts(circuit, sets, limits, budget);
  } catch (error) {
    if (!isTooLarge(error)) throw error;
    if (engine)
      throw new InputError(`${circuit.name} has too many states for the explicit engine`, {
        subject: "engine",
        hint: "leave the choice of engine open",
      });
  }
  const found = verdicts ?? (await symbolicVerdicts(circuit, sets, budget, workload));
  const witness = (upset: number): Witness => {
    const { test, ...strike } = found.witness(upset);
    return { ...strike, test: heldPatterns(test, held) };
  };
  const notes = notesOn(
    original,
    circuit,
    given,
    multiplicity === 1 && found.classes.includes(SILENT) ? found.sample : undefined,
  );
  return classificationOf(original, sets, { ...found, witness }, notes);
}
