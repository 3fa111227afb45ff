// What the two charts of a dictionary share.
import { vectorNoun } from "../../circuit/circuit.js";
import type { FaultEntry } from "../../circuit/fault-models.js";
import { sliceVectors } from "../../circuit/vector-lists.js";
import { vectorText } from "../../circuit/vectors.js";
import type { Dictionary } from "../../diagnose/dictionary/dictionary.js";
import { type AnalysisOptions, Budget } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import { grouped, listed } from "../../support/words.js";

export interface Entries {
  /** By fault and pattern, as in `ResponseTable`. */
  readonly table: readonly Int32Array[];
  /** A response in a word: the bits of a few outputs, else the names of those that fail. */
  text(pattern: number, response: number): string;
  failing(response: number): readonly number[];
}

const MOST_BITS_SHOWN = 8;

export const unitOf = ({ basis }: Dictionary): string => vectorNoun(basis.experiment.circuit);

/** A dictionary keeps no responses, so those of `faults` to its first `patterns` patterns are simulated again. */
export async function entriesOf(
  dictionary: Dictionary,
  faults: readonly FaultEntry[],
  patterns: number,
  options: AnalysisOptions,
): Promise<Entries> {
  if (dictionary.detected === 0) throw new InputError("no fault is detected, so there is nothing to plot");
  const [{ experimentOn }, { responsesIn }] = await Promise.all([
    import("../../diagnose/experiment.js"),
    import("../../diagnose/dictionary/responses.js"),
  ]);
  const { circuit, inputs, start } = dictionary.basis.experiment;
  const [budget, passFail] = [Budget.of(options), dictionary.responses === "pass-fail"];
  const experiment = await budget.finish(experimentOn(circuit, sliceVectors(inputs, 0, patterns), start));
  const { table, failing } = await budget.finish(responsesIn(experiment, faults, passFail));
  const { outputs } = circuit;
  function text(pattern: number, response: number): string {
    const wrong = failing[response];
    if (passFail) return response === 0 ? "pass" : "fail";
    if (outputs.length <= MOST_BITS_SHOWN)
      return Array.from(vectorText(experiment.good.outputs, pattern), (bit, i) =>
        wrong.includes(i) ? 1 - Number(bit) : bit,
      ).join("");
    if (response === 0) return "pass";
    return wrong.length > 2
      ? `${outputs[wrong[0]]} +${grouped(wrong.length - 1)}`
      : listed(wrong.map((output) => outputs[output]));
  }
  return { table, text, failing: (response) => failing[response] };
}
