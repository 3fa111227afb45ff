// A quick estimate of what a change is worth. It only ranks candidates; no verdict rests on it.
import { type Circuit, makeCircuit } from "../circuit/circuit.js";
import type { StuckFault } from "../circuit/fault.js";
import { withHeld } from "../circuit/hold.js";
import { selectSignals, unpackVectors, type Vectors, zeroVectors } from "../circuit/vectors.js";
import { FaultSimulator, UNDETECTED } from "../simulate/fault-simulator.js";
import { simulate } from "../simulate/simulate.js";
import { Random } from "../support/random.js";
import type { RedesignProblem } from "./problem.js";
import { hasSite } from "./sites.js";

const CYCLES = 1024;
/** How often an input is 1, in 32nds, drawn anew every 32 cycles. Deep states need a rare reset and a common enable. */
const WEIGHTS = [16, 16, 16, 0, 2, 6, 26, 30, 32];
const TEST_INPUT_WEIGHTS = [3, 8, 16, 24];
const MOST_TEST_INPUTS = 2;

function weightedVectors(ordinaryInputs: number): Vectors {
  const [vectors, random] = [zeroVectors(ordinaryInputs + MOST_TEST_INPUTS, CYCLES), new Random()];
  for (let at = 0; at < vectors.ones.length; at++) {
    const weight = random.pick(at < ordinaryInputs * vectors.words ? WEIGHTS : TEST_INPUT_WEIGHTS);
    for (let lane = 0; lane < 32; lane++) if (random.below(32) < weight) vectors.ones[at] |= 1 << lane;
  }
  return vectors;
}

function withStateShown(circuit: Circuit): Circuit {
  const { netlist, flipflops } = circuit;
  const shown = new Set(netlist.outputs);
  const nets = flipflops.map((_, bit) => netlist.inputCount + bit).filter((net) => !shown.has(net));
  const outputNames = [...netlist.outputNames, ...nets.map((net) => netlist.names[net])];
  return makeCircuit({
    ...circuit,
    netlist: { ...netlist, outputs: Int32Array.from([...netlist.outputs, ...nets]), outputNames },
  });
}

/** One random sequence, from the reset state, for all the variants of a circuit. */
export class Estimator {
  private readonly vectors: Vectors;

  constructor(private readonly problem: RedesignProblem) {
    this.vectors = withHeld(weightedVectors(problem.circuit.inputs.length), problem.held);
  }

  /** A fault earns its weight for reaching a flip-flop, and again for reaching an output. One that is gone earns both. */
  async score(variant: Circuit, weights: ReadonlyMap<StuckFault, number>): Promise<number> {
    const faults = [...weights.keys()].filter((fault) => hasSite(variant.netlist, fault));
    let missed = 0;
    for (const circuit of [variant, withStateShown(variant)]) {
      const simulator = new FaultSimulator(circuit, faults);
      const { first } = await simulator.run(this.vectorsFor(variant), this.problem.budget, { start: "reset" });
      faults.forEach((fault, i) => (missed += first[i] === UNDETECTED ? (weights.get(fault) as number) : 0));
    }
    return -missed;
  }

  /** How many states the sequence comes to: a measure of how near the machine is to being strongly connected. */
  async statesVisited(variant: Circuit): Promise<number> {
    const patterns = unpackVectors(this.vectorsFor(variant));
    return new Set((await simulate(variant, { ...this.problem.budget.options, patterns, start: "reset" })).states).size;
  }

  private vectorsFor({ inputs }: Circuit): Vectors {
    return selectSignals(this.vectors, [...inputs.keys()]);
  }
}
