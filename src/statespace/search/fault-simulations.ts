import { cubesMeet } from "../../circuit/cube.js";
import { exactStart } from "../../circuit/start.js";
import { type StateTable, stepTable } from "../../circuit/state-table.js";
import { packVectors } from "../../circuit/vectors.js";
import { type FaultSimulator, UNDETECTED } from "../../simulate/fault-simulator.js";
import { traceSteps } from "../../simulate/packed.js";
import { mismatches, setBits } from "../../simulate/trace.js";
import type { Budget } from "../../support/budget.js";
import { addTo } from "../../support/multimap.js";
import { circuitOf, type Side, startsAnywhere, stateCount } from "../model/fault-domain.js";
import type { FaultList, Hit, SimulateFaults } from "./fault-list.js";

const SAMPLE = 12;

/** By state, the inputs that a table meets there when it follows `sequence` from one of its initial states. */
function inputsByState({ circuit, start }: Side, sequence: readonly string[]): Map<number, string[]> {
  const inputsIn = new Map<number, string[]>();
  let state = parseInt(start[0], 2);
  for (const input of sequence) {
    addTo(inputsIn, state, input);
    state = stepTable(circuit.table as StateTable, state, input).to;
  }
  return inputsIn;
}

/** The kinds of fault simulation that a search for tests can use. */
export class FaultSimulations {
  /** The fewest flip-flops that three values have left unknown throughout a sequence. */
  neverKnown: number = Infinity;
  /** The rest of the faults are simulated only if this many of a sample are detected. */
  leastSampleHits: number = SAMPLE / 3;

  /** `graded` is exact simulation of every fault that it is given. Only faults of a netlist have a `simulator`. */
  constructor(
    private readonly list: FaultList,
    private readonly graded: SimulateFaults,
    private readonly simulator?: FaultSimulator,
  ) {}

  /** Fast, but blind to whatever an unknown flip-flop touches. */
  readonly ternary: SimulateFaults = async (sequence, places, budget) => {
    const { good, mutants, start } = this.list.domain;
    if (this.simulator) return this.simulated(this.simulator, start, sequence, places, budget);
    if (good.named || mutants[0].named) return this.exact(sequence, places, budget);
    const vectors = packVectors(sequence, good.graph.inputs);
    const [ours, theirs] = [
      await budget.finish(traceSteps(good.circuit, vectors, exactStart(good.start[0]))),
      await budget.finish(traceSteps(circuitOf(mutants[0]), vectors, exactStart(mutants[0].start[0]))),
    ];
    return setBits(mismatches(ours.outputs, theirs.outputs))
      .slice(0, 1)
      .map((cycle): Hit => [0, cycle]);
  };

  /** It may leave faults untried where a sample of them shows that the sequence is no good. */
  readonly exact: SimulateFaults = async (sequence, places, budget) => {
    const { simulator } = this;
    const { good, mutants, start } = this.list.domain;
    if (simulator && stateCount(good) === 1 && places.every((place) => stateCount(mutants[place]) === 1))
      return this.simulated(simulator, start, sequence, places, budget);
    const passed = startsAnywhere(good) || good.named ? await this.passingOnePair(sequence, places, budget) : places;
    if (passed.length <= 4 * SAMPLE) return this.graded(sequence, passed, budget);
    const stride = Math.ceil(passed.length / SAMPLE);
    const [sample, rest] = [true, false].map((sampled) => passed.filter((_, i) => (i % stride === 0) === sampled));
    const hits = await this.graded(sequence, sample, budget);
    return hits.length < this.leastSampleHits ? hits : hits.concat(await this.graded(sequence, rest, budget));
  };

  /** A test tells every pair of states apart. Trying one pair first is cheap, and few faults pass. */
  private async passingOnePair(
    sequence: readonly string[],
    places: readonly number[],
    budget: Budget,
  ): Promise<readonly number[]> {
    const { good, mutants } = this.list.domain;
    if (this.simulator) {
      const zeros = exactStart("0".repeat(good.graph.flipflops));
      const hits = await this.simulated(this.simulator, zeros, sequence, places, budget);
      return hits.map(([place]) => place);
    }
    if (!good.named) return places;
    const inputsIn = inputsByState(good, sequence);
    return places.filter((place) => {
      const { change } = mutants[place];
      if (change?.kind !== "patch") return true;
      return inputsIn.get(change.state)?.some((input) => cubesMeet(input, change.when));
    });
  }

  private async simulated(
    simulator: FaultSimulator,
    start: string | undefined,
    sequence: readonly string[],
    places: readonly number[],
    budget: Budget,
  ): Promise<Hit[]> {
    const { list } = this;
    const vectors = packVectors(sequence, list.domain.good.graph.inputs);
    const { first, neverKnown } = await simulator.run(
      vectors,
      budget.reportingAs(() => list.progress()),
      { start, only: places },
    );
    if (start === list.domain.start) this.neverKnown = Math.min(this.neverKnown, neverKnown);
    return places.filter((place) => first[place] !== UNDETECTED).map((place) => [place, first[place]]);
  }
}
