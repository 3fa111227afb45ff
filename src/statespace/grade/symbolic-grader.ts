import type { Steps } from "../../support/steps.js";
import { batchesOf, type FaultDomain } from "../model/fault-domain.js";
import type { ExactObservation, Exposure, GradeListener, Grader } from "./grader.js";
import { StateVariables } from "./state-variables.js";
import { type Run, SymbolicSimulation } from "./symbolic-simulation.js";

const MUTANTS_AT_ONCE = 512;

/** Exact fault simulation on decision diagrams. */
export class SymbolicGrader implements Grader {
  readonly variables: StateVariables;

  constructor(private readonly domain: FaultDomain) {
    this.variables = new StateVariables(domain);
  }

  *grade(
    sequence: readonly string[],
    places: readonly number[],
    observe: ExactObservation,
    listener: GradeListener,
  ): Steps<void> {
    for (const batch of batchesOf(this.domain, places, MUTANTS_AT_ONCE)) {
      const runs = yield* this.follow(sequence, batch, observe, listener);
      if (!runs) return;
      for (const { place } of runs) listener.survived?.(place);
    }
  }

  /** Nothing if the diagrams grow too large. */
  *exposure(sequence: readonly string[], place: number): Steps<Exposure | undefined> {
    const { variables } = this;
    const mutant = this.domain.mutants[place];
    let detected = false;
    const runs = yield* this.follow(sequence, [place], "multiple", {
      detectionsOnly: true,
      exposed: () => (detected = true),
    });
    if (detected) return { cubes: mutant.start, share: 1 };
    if (!runs?.length) return undefined;
    const [{ alike }] = runs;
    return variables.bounded(() => ({
      cubes: variables.cubesExposed(alike, mutant),
      share: variables.shareExposed(alike, mutant),
    }));
  }

  /** The runs that last to the end, or nothing if the good circuit itself is too much. */
  private *follow(
    sequence: readonly string[],
    places: readonly number[],
    observe: ExactObservation,
    listener: GradeListener,
  ): Steps<Run[] | undefined> {
    if (this.variables.tooMany) return undefined;
    const simulation = new SymbolicSimulation(this.variables, places, observe, listener);
    return (yield* simulation.apply(sequence)) ? simulation.runs : undefined;
  }
}
