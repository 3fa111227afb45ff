import type { Steps } from "../../support/steps.js";
import { type Edit, type Edits, placeOf } from "../edits.js";
import { andNot, bitOf, firstOf, type Mask, size, and } from "../../simulate/masks.js";
import type { Allowance } from "./one-macro.js";
import { type Sample, Trial } from "./trial.js";

interface Flip {
  readonly edit: Edit;
  readonly applying: Mask;
}

/**
 * Tries every set of at most `mostEdits` rows, in effect. A failing pattern stays as it is unless a row that it
 * applies, in the cone of its wrong output, is flipped; so the search branches on those rows alone, and failing
 * patterns that share no such row each need a flip of their own. If it finds nothing and `allowance` is not
 * overdrawn, no such set exists.
 */
export function* exhaustRows(sample: Sample, mostEdits: number, allowance: Allowance): Steps<Edits | undefined> {
  const root = new Trial(sample);
  const cones = new Map<number, readonly number[]>();
  const macrosBehind = (output: number): readonly number[] => {
    if (!cones.has(output)) {
      const inCone = root.wiring.coneOf([root.wiring.outputs[output]]);
      cones.set(
        output,
        root.wiring.order.filter((net) => inCone[net] === 1 && root.isOpenMacro(net)),
      );
    }
    return cones.get(output) as readonly number[];
  };
  /** Rows that are flipped already, or that an earlier branch has dealt with. */
  const barred = new Set<string>();

  function flipsFor(trial: Trial, pattern: number): Flip[] {
    const macros = trial.wrongOutputs
      .filter((output) => bitOf(trial.wrong[output], pattern))
      .map(macrosBehind)
      .reduce((smallest, cone) => (cone.length < smallest.length ? cone : smallest));
    allowance.tries -= macros.length;
    return macros
      .map((net): Edit => ({ at: "row", net, row: trial.rowAt(net, pattern) }))
      .filter((edit) => !barred.has(placeOf(edit)))
      .map((edit) => ({ edit, applying: trial.sharingRow(edit.net, pattern) }));
  }

  /** The fewest flips of which one is needed; none if more than `room` are needed in all. */
  function branches(trial: Trial, room: number): Flip[] {
    let fewest: Flip[] | undefined;
    for (let left = trial.failing, needed = 1, pattern = firstOf(left); pattern >= 0; pattern = firstOf(left)) {
      const flips = needed++ > room ? [] : flipsFor(trial, pattern);
      if (flips.length === 0) return [];
      if (!fewest || flips.length < fewest.length) fewest = flips;
      for (const { applying } of flips) left = andNot(left, applying);
    }
    const reach = ({ applying }: Flip): number => size(and(applying, trial.failing));
    const all = size(trial.failing);
    return (fewest ?? []).filter((flip) => room > 1 || reach(flip) === all).sort((a, b) => reach(b) - reach(a));
  }

  // The depth is the number of edits, not that of the circuit.
  function* descend(trial: Trial): Steps<Edits | undefined> {
    if (trial.cost === 0) return trial.edits;
    const flips = branches(trial, mostEdits - trial.edits.length);
    if (flips.length > 0) yield { task: `trying all sets of ${mostEdits} rows`, done: barred.size };
    for (const { edit } of flips) {
      if ((allowance.tries -= trial.gates.length / 4) < 0) return undefined;
      barred.add(placeOf(edit));
      const found = yield* descend(new Trial(sample, [...trial.edits, edit]));
      if (found) return found;
    }
    for (const { edit } of flips) barred.delete(placeOf(edit));
    return undefined;
  }
  return yield* descend(root);
}
