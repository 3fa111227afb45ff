import type { Vectors } from "../../circuit/vectors.js";
import type { Progress } from "../../support/budget.js";
import { reporting } from "../../support/steps.js";
import type { Job, ItemHandler } from "../threads/job.js";
import { BLOCK_WORDS, MacroMachine } from "./machine.js";
import type { MacroProgram } from "./macro-program.js";

export interface Sensitizing {
  readonly program: MacroProgram;
  readonly inputs: Vectors;
  readonly expected: Vectors;
}

export const blockProgress = ({ count }: Vectors, blocks: number): Progress => ({
  task: "counting sensitized patterns",
  done: Math.min(count, 32 * BLOCK_WORDS * blocks),
  total: count,
});

export function sensitizeOn(
  machine: MacroMachine,
  { inputs, expected }: Sensitizing,
): ItemHandler<number, Int32Array | undefined> {
  return (block, budget) =>
    budget.run(reporting(machine.sensitize(inputs, expected, block), blockProgress(inputs, block)));
}

/** For a block of patterns, the row of those that sensitize each slot. */
export const sensitizeJob: Job<Sensitizing, number, Int32Array | undefined> = {
  name: "sensitize",
  prepare: (shared) => sensitizeOn(new MacroMachine(shared.program), shared),
};
