import { packVectors } from "../../circuit/vectors.js";
import { FaultSimulator, UNDETECTED } from "../../simulate/fault-simulator.js";
import { traceSteps } from "../../simulate/packed.js";
import { paced } from "../../simulate/steps.js";
import { mismatches, setBits } from "../../simulate/trace.js";
import type { Budget } from "../../support/budget.js";
import type { Grader } from "../grade/grader.js";
import { circuitOf, startsAnywhere, stateCount } from "../model/lineup.js";
import { perform } from "../work.js";
import { type Docket, type Hit, type Screen, withProgressOf } from "./docket.js";

/** The kinds of fault simulation that a campaign can use. */
export class Screens {
  /** The fewest flip-flops that three values have left unknown throughout a sequence. */
  neverKnown: number = Infinity;
  /** Only for faults of a netlist. */
  private readonly simulator?: FaultSimulator;

  constructor(
    private readonly docket: Docket,
    private readonly grader: Grader,
  ) {
    const { good, faults } = docket.lineup;
    this.simulator = faults && new FaultSimulator(good.circuit, faults);
  }

  /** Fast, but blind to whatever an unknown flip-flop touches. */
  readonly ternary: Screen = async (sequence, places, budget) => {
    const { good, suspects, start } = this.docket.lineup;
    if (this.simulator) return this.simulated(this.simulator, start, sequence, places, budget);
    if (good.named || suspects[0].named) return this.exact(sequence, places, budget);
    const vectors = packVectors(sequence, good.graph.inputs);
    const [ours, theirs] = [
      await paced(traceSteps(good.circuit, vectors, good.start[0]), budget),
      await paced(traceSteps(circuitOf(suspects[0]), vectors, suspects[0].start[0]), budget),
    ];
    return setBits(mismatches(ours.outputs, theirs.outputs))
      .slice(0, 1)
      .map((cycle): Hit => [0, cycle]);
  };

  readonly exact: Screen = async (sequence, places, budget) => {
    const { docket, simulator } = this;
    const { good, start } = docket.lineup;
    if (simulator && startsAnywhere(good)) {
      // A test tells every pair of states apart. Trying one pair first is cheap, and few faults pass.
      places = (await this.simulated(simulator, "0".repeat(good.graph.flipflops), sequence, places, budget)).map(
        ([place]) => place,
      );
    } else if (
      simulator &&
      places.every((place) => stateCount(docket.lineup.suspects[place]) === 1) &&
      stateCount(good) === 1
    ) {
      return this.simulated(simulator, start, sequence, places, budget);
    }
    const hits: Hit[] = [];
    const work = this.grader.grade(sequence, places, docket.goal.single ? "single" : "multiple", {
      detectionsOnly: true,
      exposed: (place, cycle, share) => share === 1 && hits.push([place, cycle]),
    });
    await perform(work, budget, docket.progress());
    return hits;
  };

  private async simulated(
    simulator: FaultSimulator,
    start: string | undefined,
    sequence: readonly string[],
    places: readonly number[],
    budget: Budget,
  ): Promise<Hit[]> {
    const { docket } = this;
    await budget.pause(docket.progress());
    const vectors = packVectors(sequence, docket.lineup.good.graph.inputs);
    const { first, neverKnown } = await simulator.run(vectors, withProgressOf(docket, budget), { start, only: places });
    if (start === docket.lineup.start) this.neverKnown = Math.min(this.neverKnown, neverKnown);
    return places.filter((place) => first[place] !== UNDETECTED).map((place) => [place, first[place]]);
  }
}
