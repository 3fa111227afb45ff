// Fault simulation that keeps every failure, where grading keeps only the first.
import type { FaultEntry } from "../circuit/fault-models.js";
import { isNetlistEdit } from "../circuit/fault.js";
import type { Vectors } from "../circuit/vectors.js";
import type { Steps } from "../support/steps.js";
import { combinationalSource } from "./combinational/syndromes.js";
import { type Experiment, singleOf, type Syndrome, type SyndromeSource } from "./experiment.js";
import { parallelSource } from "./sequential/syndromes.js";
import { needsStateSets, tableOutputs } from "./sequential/transitions.js";

/** A short first block splits most faults apart while their syndromes are cheap to hold. */
const [FIRST_BLOCK, BLOCK] = [128, 1024];

/** The syndrome of `outputs` in the patterns from `first` up to `end`. */
export function syndromeOf(good: Vectors, outputs: Vectors, first: number = 0, end: number = good.count): Syndrome {
  const syndrome: number[] = [];
  for (let word = first >>> 5; 32 * word < end; word++) {
    for (let output = 0, at = word; output < good.width; output++, at += good.words) {
      const bits = (good.ones[at] ^ outputs.ones[at]) & ~((good.unknown?.[at] ?? 0) | (outputs.unknown?.[at] ?? 0));
      if (bits !== 0) syndrome.push(word * good.width + output, bits);
    }
  }
  return syndrome;
}

function tableSource(experiment: Experiment, faults: readonly FaultEntry[], places: readonly number[]): SyndromeSource {
  const outputs: Vectors[] = [];
  return {
    *block(first, end, visit) {
      for (const [i, place] of places.entries()) {
        outputs[i] ??= yield* tableOutputs(experiment, faults[place]);
        visit(place, syndromeOf(experiment.good.outputs, outputs[i], first, end));
      }
    },
  };
}

/** Visits each fault's syndrome, block of patterns after block. `endBlock` is told how many patterns are done. */
export function* forEachSyndrome(
  experiment: Experiment,
  faults: readonly FaultEntry[],
  visit: (place: number, syndrome: Syndrome) => void,
  endBlock?: (patterns: number) => void,
): Steps<void> {
  const { circuit, inputs } = experiment;
  const makers = [combinationalSource, tableSource, parallelSource];
  const places = makers.map((): number[] => []);
  const followsSets = needsStateSets(experiment);
  faults.forEach((entry, place) => {
    const fault = singleOf(entry);
    const inOneCone = circuit.flipflops.length === 0 && fault !== undefined && isNetlistEdit(fault);
    places[inOneCone ? 0 : followsSets(entry) ? 1 : 2].push(place);
  });
  const sources = makers.flatMap((make, i) => (places[i].length === 0 ? [] : [make(experiment, faults, places[i])]));
  for (let first = 0, end = FIRST_BLOCK; first < inputs.count; [first, end] = [end, end + BLOCK]) {
    end = Math.min(end, inputs.count);
    for (const source of sources) yield* source.block(first, end, visit);
    endBlock?.(end);
  }
}
