import type { Circuit } from "../../circuit/circuit.js";
import { exactStart } from "../../circuit/start.js";
import { packVectors, unpackVectors, type Vectors, vectorText } from "../../circuit/vectors.js";
import { traceSteps } from "../../simulate/packed.js";
import { productMachine } from "../../solve/product.js";
import { proveSafety } from "../../solve/safety/prove.js";
import type { Budget } from "../../support/budget.js";
import { Random } from "../../support/random.js";
import { type Finding, type Goal, partialFinding } from "../decide.js";
import { circuitOf, type Side, startsAnywhere, type Mutant } from "../model/fault-domain.js";
import type { PartialTest } from "../product-machine.js";
import { proposePartialTest, twinSystem } from "./unrolled.js";

const OPENING_CYCLES = 64;
/** Unrollings longer than this are too large for the search for a partial test. */
const LONGEST_PARTIAL_TEST = 12;
const EFFORT_A_PROPOSAL = 4;
const MOST_PROPOSALS = 64;

/** The state before each of `inputs` and after the last, in three values. */
async function statesAlong(
  circuit: Circuit,
  inputs: readonly string[],
  start: string,
  budget: Budget,
): Promise<Vectors> {
  const rows = [...inputs, "0".repeat(circuit.inputs.length)];
  return (await budget.finish(traceSteps(circuit, packVectors(rows, circuit.inputs.length), exactStart(start)))).states;
}

/** Settles what it can by SAT, where there are too many states for either exact engine. It never guesses. */
export class SatAttempts {
  private constructor(
    private readonly good: Side,
    private readonly goal: Goal,
    private readonly budget: Budget,
    /** The power-up sequence, and then inputs that make as many flip-flops known as random ones can. */
    private readonly opening: readonly string[],
    private readonly afterOpening: string,
  ) {}

  static async on(good: Side, goal: Goal, budget: Budget): Promise<SatAttempts> {
    if (!startsAnywhere(good)) return new SatAttempts(good, goal, budget, [], good.start[0]);
    const random = new Random();
    const inputs = [...goal.prefix, ...Array.from({ length: OPENING_CYCLES }, () => random.bits(good.graph.inputs))];
    const states = unpackVectors(await statesAlong(good.circuit, inputs, good.start[0], budget));
    const unknowns = states.map((state, cycle) =>
      cycle < goal.prefix.length ? Infinity : state.replace(/[01]/g, "").length,
    );
    const best = unknowns.indexOf(unknowns.reduce((a, b) => Math.min(a, b)));
    return new SatAttempts(good, goal, budget, inputs.slice(0, best), states[best]);
  }

  /** Takes `finding` as far as `effort` allows. Returns a sequence that may be a test, for the caller to simulate. */
  async attempt(mutant: Mutant, finding: Finding, effort: number): Promise<readonly string[] | undefined> {
    const { good, budget, opening, afterOpening } = this;
    const faulty = circuitOf(mutant);
    if (!finding.reason) {
      const reached = vectorText(await statesAlong(faulty, opening, mutant.start[0], budget), opening.length);
      const filled = (bits: string, from: string): string =>
        bits.replace(/x/g, (_, i: number) => (from[i] === "1" ? "1" : "0"));
      // Any pair will do that the circuits can start in; the likeliest to be equivalent is the nearest.
      const system = productMachine(good.circuit, faulty, filled(afterOpening, reached), filled(reached, afterOpening));
      const result = await proveSafety(system, budget, { effort });
      if (result.verdict === "unsafe") return [...opening, ...result.trace];
      if (result.verdict === "unknown") return undefined;
      finding.reason = "undetectable";
    }
    const outcome = good.start[0].includes("x")
      ? await this.fromAnyState(faulty, effort)
      : await this.fromOneState(faulty, mutant.start[0], effort);
    if (outcome === "safe")
      Object.assign(finding, { class: "redundant", reason: "all states equivalent", settled: true });
    else if (outcome) Object.assign(finding, partialFinding(outcome));
    return undefined;
  }

  private async fromOneState(
    faulty: Circuit,
    start: string,
    effort: number,
  ): Promise<PartialTest | "safe" | undefined> {
    const { circuit, graph } = this.good;
    if (!start.includes("x")) return "safe";
    const result = await proveSafety(productMachine(circuit, faulty, this.good.start[0], start), this.budget, {
      effort,
    });
    if (result.verdict === "unsafe") return { inputs: result.trace, state: result.initial.slice(graph.flipflops) };
    return result.verdict === "safe" ? "safe" : undefined;
  }

  private async fromAnyState(faulty: Circuit, effort: number): Promise<PartialTest | "safe" | undefined> {
    const { good, goal, budget } = this;
    const { netlist } = good.circuit;
    if (!startsAnywhere(good) || faulty.flipflops.length !== netlist.flipflopCount) return undefined;
    const result = await proveSafety(twinSystem(netlist, faulty.netlist), budget, { effort });
    if (result.verdict !== "unsafe") return result.verdict === "safe" ? "safe" : undefined;
    const length = Math.max(0, result.trace.length + 2 - goal.prefix.length);
    if (length + goal.prefix.length > LONGEST_PARTIAL_TEST) return undefined;
    return proposePartialTest(
      netlist,
      faulty.netlist,
      goal.prefix,
      length,
      Math.min(MOST_PROPOSALS, effort / EFFORT_A_PROPOSAL),
      budget,
    );
  }
}
