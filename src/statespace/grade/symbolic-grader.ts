import { type Bdd, FALSE } from "../../solve/bdd/nodes.js";
import type { Steps } from "../../support/steps.js";
import { batchesOf, type FaultDomain, startsAnywhere } from "../model/fault-domain.js";
import type { ExactObservation, Exposure, GradeListener, Grader } from "./grader.js";
import { StateVariables } from "./state-variables.js";
import { type Run, type Scope, SymbolicSimulation } from "./symbolic-simulation.js";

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
    const [{ bdd }, { good, mutants }] = [variables, this.domain];
    const mutant = mutants[place];
    // Most faulty states answer as the same state of the good circuit does. Leaving them out keeps the pairs few.
    const hasTwins = !good.named && !mutant.named && startsAnywhere(good) && mutant.start[0] === good.start[0];
    const twins = hasTwins ? yield* this.pairsLeft(sequence, place, "twins") : FALSE;
    if (twins === undefined) return undefined;
    const explained = bdd.rename(twins, variables.toFaulty);
    const others = yield* this.pairsLeft(sequence, place, hasTwins ? { pairs: bdd.not(explained) } : undefined);
    if (others === undefined) return undefined;
    return variables.bounded(() => {
      const alike = bdd.or(explained, others);
      if (alike === FALSE) return { cubes: mutant.start, share: 1 };
      return { cubes: variables.cubesExposed(alike, mutant), share: variables.shareExposed(alike, mutant) };
    });
  }

  private *pairsLeft(sequence: readonly string[], place: number, scope?: Scope): Steps<Bdd | undefined> {
    let none = false;
    const listener = { detectionsOnly: true, exposed: () => (none = true) };
    const runs = yield* this.follow(sequence, [place], "multiple", listener, scope);
    return none ? FALSE : runs?.at(0)?.alike;
  }

  /** The runs that last to the end, or nothing if the good circuit itself is too much. */
  private *follow(
    sequence: readonly string[],
    places: readonly number[],
    observe: ExactObservation,
    listener: GradeListener,
    scope?: Scope,
  ): Steps<Run[] | undefined> {
    if (this.variables.tooMany) return undefined;
    const simulation = new SymbolicSimulation(this.variables, places, observe, listener, scope);
    return (yield* simulation.apply(sequence)) ? simulation.runs : undefined;
  }
}
