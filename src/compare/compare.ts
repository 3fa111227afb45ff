import { freeResetNotes, holdNotes, powerupNotes, resetStateNotes } from "../circuit/assumptions.js";
import { type Circuit, isCircuit, makeCircuit, startState } from "../circuit/circuit.js";
import { isTransient } from "../circuit/fault.js";
import { heldPatterns, holding } from "../circuit/held-circuit.js";
import { heldBits, type Hold } from "../circuit/hold.js";
import { alignPorts, matchedHold, matchNotes } from "../circuit/ports.js";
import { otherStart, startText } from "../circuit/start.js";
import { simulate, type Simulation } from "../simulate/simulate.js";
import { findDifference } from "../solve/difference.js";
import { wakesWrongly } from "../statespace/model/fault-domain.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import type { Finding, Pair, Side } from "./finding.js";
import { compareSequential } from "./sequential.js";

export interface CompareOptions extends AnalysisOptions {
  /** `"reset"`, `"unknown"`, a state's name, or bits. Default: the declared power-up values, else unknown. */
  readonly start?: string;
  /** Inputs, as the first circuit names them, that keep one value in every cycle. */
  readonly hold?: Hold;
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
  /** What was assumed. */
  readonly notes: readonly string[];
  /** The two circuits, and their starts as bits. Not enumerable. */
  readonly sides: readonly { readonly circuit: Circuit; readonly start: string }[];
  /** The counterexample on both circuits, or on the witness alone. Not enumerable. */
  readonly replay?: Simulation;
}

type Evidence = Pick<Comparison, "counterexample" | "differing" | "witness" | "replay">;

/** Power-up faults that do not act on the start are taken out, so that the rest can tell by looking for one. */
function sideOf(circuit: Circuit, start?: string): Side {
  const faults = circuit.faults.filter(({ kind }) => kind !== "powerup");
  const idle = faults.length < circuit.faults.length && !wakesWrongly(circuit, start);
  return { circuit: idle ? makeCircuit({ ...circuit, faults }) : circuit, start: startState(circuit, start) };
}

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
  aligned: readonly Circuit[],
  { hold, ...options }: CompareOptions,
): Promise<Evidence> {
  if (finding.verdict !== "different") return { counterexample: [], differing: [], witness: null };
  const { counterexample: patterns, witnessState } = finding;
  const replay = await simulate(a, { ...options, hold, against: b, patterns });
  if (replay.failing?.length) {
    const last = replay.failing[0] - 1;
    if (last < patterns.length - 1)
      return evidenceOf({ ...finding, counterexample: patterns.slice(0, last + 1) }, a, b, aligned, {
        ...options,
        hold,
      });
    const [ours, theirs] = [replay.outputs[last], replay.otherOutputs?.[last] ?? ""];
    const differing = a.outputs.filter((_, i) => ["01", "10"].includes(ours[i] + theirs[i]));
    return { counterexample: patterns, differing, witness: null, replay };
  }
  if (!witnessState) throw new Error(`the counterexample for ${a.name} against ${b.name} does not replay`);
  const circuit = aligned[witnessState.side];
  const witness = {
    circuit: witnessState.side === 0 ? "first" : "second",
    state: startText(circuit, witnessState.state),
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
  const { hold } = options;
  const held = heldBits(a, matchedHold(a, b, hold));
  const aligned = alignPorts(a, b, held);
  const starts = [options.start, otherStart(a, b, options.start)];
  const [first, second] = aligned.map((circuit, i) => sideOf(holding(circuit, held), starts[i]));
  const pair: Pair = [first, second];
  let finding = await decide(pair, budget);
  if (finding.verdict === "different")
    finding = { ...finding, counterexample: heldPatterns(finding.counterexample, held) };
  const { replay, ...evidence } = await evidenceOf(finding, a, b, aligned, options);
  const notes = new Set([
    ...matchNotes(a, b, hold),
    ...[a, b].flatMap((circuit, i) => powerupNotes(circuit, starts[i], circuit.faults)),
    ...[a, b].flatMap((circuit, i) => resetStateNotes(circuit, starts[i])),
    ...(finding.verdict === "different" ? freeResetNotes(a, held) : []),
    ...holdNotes(a, heldBits(a, hold)),
  ]);
  const comparison = tagged("Comparison", { verdict: finding.verdict, ...evidence, notes: [...notes] });
  const sides = [a, b].map((circuit, i) => ({ circuit, start: pair[i].start }));
  return withHidden(comparison, { sides, replay });
}
