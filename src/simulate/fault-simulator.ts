import { applyFaults } from "../circuit/apply.js";
import { type Circuit, startState } from "../circuit/circuit.js";
import type { Fault, StuckFault } from "../circuit/fault.js";
import type { Vectors } from "../circuit/vectors.js";
import type { Budget } from "../support/budget.js";
import { plainDetections } from "./plain/faults.js";
import { plainTrace } from "./plain/simulate.js";
import { finish, paced, type Steps } from "./steps.js";
import { mismatches, neverKnown, setBits } from "./trace.js";

export const UNDETECTED = -1;

export interface DetectionOptions {
  /** As for `simulate`. */
  readonly start?: string;
  /** Places in the list of faults: only these are simulated. Default: all. */
  readonly only?: ArrayLike<number>;
}

export interface Detections {
  /** By place in the whole list of faults: the first pattern (from 0) that shows it, or `UNDETECTED`. */
  readonly first: Int32Array;
  /** How many flip-flops of the good circuit were unknown in every cycle. */
  readonly neverKnown: number;
  /** False if the budget ran out, so that an undetected fault may not have met every pattern. */
  readonly complete: boolean;
}

/**
 * Three-valued fault simulation: a fault is detected when an output is known in both circuits and differs.
 * Make one for a list of faults, and use it for any number of pattern sets.
 */
export class FaultSimulator {
  constructor(
    private readonly circuit: Circuit,
    private readonly faults: readonly (Fault | readonly Fault[])[],
  ) {}

  /** For short jobs: stays on this thread and does not pause. */
  detect(patterns: Vectors, options: DetectionOptions = {}): Detections {
    return finish(this.steps(patterns, options));
  }

  /** For long jobs: reports progress, can be interrupted, and may use threads. */
  run(patterns: Vectors, budget: Budget, options: DetectionOptions = {}): Promise<Detections> {
    return paced(this.steps(patterns, options), budget);
  }

  private *steps(patterns: Vectors, { start, only }: DetectionOptions): Steps<Detections> {
    const { circuit, faults } = this;
    const first = new Int32Array(faults.length).fill(UNDETECTED);
    const good = yield* plainTrace(circuit, patterns, startState(circuit, start));
    const [places, stuck]: [number[], StuckFault[]] = [[], []];
    for (const place of only ? Array.from(only) : faults.keys()) {
      const parts = [faults[place]].flat();
      if (parts.length === 1 && parts[0].kind === "stuck") {
        places.push(place);
        stuck.push(parts[0]);
        continue;
      }
      const faulty = applyFaults(circuit, parts);
      const { outputs } = yield* plainTrace(faulty, patterns, startState(faulty, start));
      first[place] = setBits(mismatches(good.outputs, outputs))[0] ?? UNDETECTED;
    }
    const found = yield* plainDetections(circuit, stuck, patterns, startState(circuit, start));
    places.forEach((place, i) => (first[place] = found[i]));
    return { first, neverKnown: neverKnown(good.states), complete: true };
  }
}
