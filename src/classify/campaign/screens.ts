import type { Circuit } from "../../circuit/circuit.js";
import { packVectors } from "../../circuit/vectors.js";
import { FaultSimulator, UNDETECTED } from "../../simulate/fault-simulator.js";
import { Budget } from "../../support/budget.js";
import type { FaultEntry } from "../fault-lists.js";
import type { Grader } from "../grade/grader.js";
import { perform } from "../work.js";
import type { Docket, Screen } from "./docket.js";

/** Fast, and blind to whatever an unknown flip-flop touches. */
export class TernaryScreen {
  /** The fewest flip-flops that any sequence so far has left unknown throughout. */
  neverKnown: number = Infinity;
  private readonly simulator: FaultSimulator;

  constructor(
    private readonly circuit: Circuit,
    faults: readonly FaultEntry[],
    private readonly start: string,
    private readonly docket: Docket,
  ) {
    this.simulator = new FaultSimulator(circuit, faults);
  }

  within(budget: Budget): Screen {
    return async (sequence, places) => {
      const onProgress = (): void => budget.options.onProgress?.(this.docket.progress("simulating"));
      const quiet = Budget.of({ ...budget.options, budget: budget.secondsLeft, onProgress });
      await budget.pause(this.docket.progress("simulating"));
      const vectors = packVectors(sequence, this.circuit.inputs.length);
      const { first, neverKnown } = await this.simulator.run(vectors, quiet, { start: this.start, only: places });
      this.neverKnown = Math.min(this.neverKnown, neverKnown);
      return places.filter((place) => first[place] !== UNDETECTED).map((place) => [place, first[place]]);
    };
  }
}

export function exactScreen(grader: Grader, docket: Docket, budget: Budget): Screen {
  return async (sequence, places) => {
    const hits: [number, number][] = [];
    const work = grader.grade(sequence, places, docket.goal.single ? "single" : "multiple", {
      exposed: (place, cycle, share) => share === 1 && hits.push([place, cycle]),
    });
    await perform(work, budget, docket.progress("simulating from all states"));
    return hits;
  };
}
