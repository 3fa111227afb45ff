import { type Circuit, isCircuit, startState, stateText } from "../circuit/circuit.js";
import { isTransient } from "../circuit/fault.js";
import { alignPorts } from "../circuit/ports.js";
import { otherStart, simulate, type Simulation } from "../simulate/simulate.js";
import { findDifference } from "../solve/difference.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import type { Finding, Pair } from "./finding.js";
import { compareSequential } from "./sequential.js";

export interface CompareOptions extends AnalysisOptions {
  /** `"reset"`, `"unknown"`, a state's name, or bits. Default: the declared power-up values, else unknown. */
  readonly start?: string;
}

/** From `state`, this circuit answers the counterexample as the other does from none of its start states. */
export interface Witness {
  readonly circuit: "first" | "second";
  readonly state: string;
}

export interface Comparison extends Tagged<"Comparison"> {
  readonly verdict: "equivalent" | "different" | "unknown";
  /** If different: one pattern, or one for each cycle, on the first circuit's inputs. Else empty. */
  readonly counterexample: readonly string[];
  /** The outputs that are known on both sides and differ on its last pattern. */
  readonly differing: readonly string[];
  /** Set where the difference depends on the start state, so that three-valued simulation shows no error. */
  readonly witness: Witness | null;
  /** The two circuits, and their starts as bits. Not enumerable. */
  readonly sides: readonly { readonly circuit: Circuit; readonly start: string }[];
  /** The counterexample on both circuits, or on the witness alone. Not enumerable. */
  readonly replay?: Simulation;
}

type Evidence = Pick<Comparison, "counterexample" | "differing" | "witness" | "replay">;

async function decide(pair: Pair, budget: Budget): Promise<Finding> {
  if (pair.some(({ circuit, start }) => start !== "" || circuit.faults.some(isTransient)))
    return compareSequential(pair, budget);
  const found = await findDifference(pair[0].circuit, pair[1].circuit, budget);
  return found.verdict === "different" ? { verdict: "different", counterexample: [found.pattern] } : found;
}

/** Runs the counterexample in the simulator, which shares nothing with the solver. */
async function evidenceOf(
  finding: Finding,
  a: Circuit,
  b: Circuit,
  pair: Pair,
  options: CompareOptions,
): Promise<Evidence> {
  if (finding.verdict !== "different") return { counterexample: [], differing: [], witness: null };
  const { counterexample: patterns, witnessState } = finding;
  const replay = await simulate(a, { ...options, against: b, patterns });
  if (replay.failing?.length) {
    const last = replay.failing[0] - 1;
    if (last < patterns.length - 1)
      return evidenceOf({ ...finding, counterexample: patterns.slice(0, last + 1) }, a, b, pair, options);
    const [ours, theirs] = [replay.outputs[last], replay.otherOutputs?.[last] ?? ""];
    const differing = a.outputs.filter((_, i) => ["01", "10"].includes(ours[i] + theirs[i]));
    return { counterexample: patterns, differing, witness: null, replay };
  }
  if (!witnessState) throw new Error(`the counterexample for ${a.name} against ${b.name} does not replay`);
  const { circuit } = pair[witnessState.side];
  const witness = {
    circuit: witnessState.side === 0 ? "first" : "second",
    state: stateText(circuit, witnessState.state),
  } as const;
  const alone = await simulate(circuit, { ...options, patterns, start: witness.state });
  return { counterexample: patterns, differing: [], witness, replay: alone };
}

/**
 * Proves that two circuits behave alike, or finds patterns on which they do not. With no known start, alike means
 * that neither can give a response that the other cannot. What the budget cuts off is `unknown`.
 */
export async function compare(a: Circuit, b: Circuit, options: CompareOptions = {}): Promise<Comparison> {
  if (!isCircuit(a) || !isCircuit(b)) throw new InputError("compare needs two circuits");
  const budget = Budget.of(options);
  const [first, second] = alignPorts(a, b);
  const pair: Pair = [
    { circuit: first, start: startState(a, options.start) },
    { circuit: second, start: startState(b, otherStart(a, b, options.start)) },
  ];
  const finding = await decide(pair, budget);
  const { replay, ...evidence } = await evidenceOf(finding, a, b, pair, options);
  const comparison = tagged("Comparison", { verdict: finding.verdict, ...evidence });
  const sides = [a, b].map((circuit, i) => ({ circuit, start: pair[i].start }));
  return withHidden(comparison, { sides, replay });
}
