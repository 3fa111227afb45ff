import { applyFaults } from "../../circuit/apply.js";
import { type Circuit, makeCircuit } from "../../circuit/circuit.js";
import { randomVectors } from "../../circuit/patterns.js";
import { matchedOutputs } from "../../circuit/ports.js";
import { corrects } from "../../circuit/protection.js";
import { unpackVectors } from "../../circuit/vectors.js";
import { traceSteps } from "../../simulate/packed.js";
import { type AnalysisOptions, Budget } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import { Random } from "../../support/random.js";
import { intactProtection } from "./design.js";

export type TestbenchOptions = Omit<AnalysisOptions, "budget">;

/** One pass over the vectors from reset, with some flip-flops held, and what must come of it. */
export interface Run {
  readonly forced: readonly number[];
  readonly value: 0 | 1;
  /** In so many cycles an output is wrong, and in so many the error flag is up. */
  readonly wrong: number;
  readonly flagged: number;
}

export interface Experiment {
  /** Each is the inputs, and then the right outputs without the error flag. */
  readonly vectors: readonly string[];
  /** The number of those outputs. */
  readonly checked: number;
  readonly runs: readonly Run[];
}

const VECTORS = 1000;
const MOST_FORCED_BITS = 24;

export const EXPERIMENT_REMARKS = [
  `Applies ${VECTORS} random vectors from reset and counts the cycles with a wrong output. For a hardened design it does so`,
  "again with one flip-flop forced to a constant, and with two. Every count must be the one that faultlab predicts.",
];

/** The experiment of Kumar and Zacher: a plain run, then one forced bit at a time, then two. */
export async function experimentOn(circuit: Circuit, options: TestbenchOptions): Promise<Experiment> {
  const budget = Budget.of(options, Infinity);
  const checked = matchedOutputs(circuit).length;
  if (checked === 0)
    throw new InputError(`${circuit.name} has no outputs for a test bench to check`, { subject: "testbench" });
  const hasFlag = circuit.protection?.errorOutput === true;
  const patterns = randomVectors(circuit.inputs.length, VECTORS, new Random());
  // HDL has no open outputs and no injected upsets, and resets every flip-flop to a known value.
  const bare = ({ netlist, reset }: Circuit): Circuit => makeCircuit({ netlist, reset: reset.replaceAll("x", "0") });
  const respond = async (subject: Circuit): Promise<string[]> =>
    unpackVectors((await budget.finish(traceSteps(subject, patterns, "reset"))).outputs);
  const protection = intactProtection(circuit);
  const right = (await respond(bare(protection?.machine ?? circuit))).map((output) => output.slice(0, checked));

  async function predicted(forced: readonly number[], value: 0 | 1): Promise<Run> {
    const faults = forced.map((bit) => ({ kind: "stuck", net: circuit.flipflops[bit], value }) as const);
    const outputs = await respond(applyFaults(bare(circuit), faults));
    const wrong = outputs.filter((output, cycle) => !output.startsWith(right[cycle])).length;
    return { forced, value, wrong, flagged: outputs.filter((output) => hasFlag && output.endsWith("1")).length };
  }
  // What a scheme promises is written down as such, so that the test bench checks the promise and not a simulation.
  const isCorrected = protection && corrects(protection.scheme);
  const upToOne = async (forced: readonly number[], value: 0 | 1): Promise<Run> =>
    isCorrected ? { forced, value, wrong: 0, flagged: 0 } : predicted(forced, value);

  const runs = [await upToOne([], 0)];
  const length = circuit.protection?.wordLength ?? 0;
  const count = Math.min(length, MOST_FORCED_BITS);
  for (let i = 1; i <= count; i++) {
    const bit = Math.ceil((i * length) / count) - 1;
    runs.push(await upToOne([bit], 0), await upToOne([bit], 1));
  }
  // Two bits matter under tmr only if they are copies of one.
  const apart = circuit.protection?.scheme === "tmr" ? circuit.protection.stages.words[0].flipflops.length / 3 : 1;
  let double: Run | undefined;
  for (let first = 0; first + apart < length && first < MOST_FORCED_BITS; first++) {
    if (double && double.wrong + double.flagged > 0) break;
    double = await predicted([first, first + apart], circuit.reset[first] === "1" ? 0 : 1);
  }
  const vectors = unpackVectors(patterns).map((pattern, cycle) => pattern + right[cycle]);
  return { vectors, checked, runs: double ? [...runs, double] : runs };
}
