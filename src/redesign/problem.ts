import type { Circuit } from "../circuit/circuit.js";
import type { Faults } from "../circuit/fault-models.js";
import { heldBits } from "../circuit/hold.js";
import type { Operation, Outcome, Proof } from "../circuit/redesign.js";
import type { Classification } from "../classify/classification.js";
import { classify } from "../classify/classify.js";
import type { Budget } from "../support/budget.js";

/** A changed circuit, with what is known of it. */
export interface Redesigned extends Outcome {
  readonly circuit: Circuit;
  readonly notes: readonly string[];
  /** The operation as it reads for the changed circuit, where that differs by more than added inputs. */
  readonly operation?: Operation;
}

export const CUT_SHORT = "The budget cut the search short; a larger one may find a smaller change.";

export function unchanged(circuit: Circuit, proof: Proof): Redesigned {
  return { circuit, changes: [], proof, kept: [], notes: [] };
}

/** The operation on a circuit that may have gained inputs, which are 0 during the power-up sequence. */
export function operationOn({ inputs, flipflops }: Circuit, { start, powerup, hold }: Operation): Operation {
  if (flipflops.length === 0) return { hold };
  return { start, hold, powerup: powerup?.map((row) => row.padEnd(inputs.length, "0")) };
}

/** Why no fault of a whole classification is partial, if none is. */
export function proofIn({ partial, unknown, machine }: Classification): Proof | undefined {
  if (partial + unknown === 0) return "classification";
  return partial === 0 && machine?.reduced && machine.stronglyConnected ? "Theorem 6" : undefined;
}

/** The terms of one redesign: the circuit, how it is operated, and the time. */
export class RedesignProblem {
  readonly held: ReadonlyMap<number, 0 | 1>;
  /** Some choice was made on a fault that was left unknown. */
  cutShort: boolean = false;

  constructor(
    readonly circuit: Circuit,
    readonly operation: Operation,
    readonly budget: Budget,
  ) {
    this.held = heldBits(circuit, operation.hold);
  }

  /** `share` is the part of the time left that this may take, so that one hard variant cannot take it all. */
  async classify(
    variant: Circuit,
    faults: Faults,
    share: number,
    operation: Operation = this.operation,
  ): Promise<Classification> {
    const { options, secondsLeft } = this.budget;
    const result = await classify(variant, {
      ...options,
      ...operationOn(variant, operation),
      faults,
      budget: share * secondsLeft,
    });
    this.cutShort ||= result.unknown > 0;
    return result;
  }
}
