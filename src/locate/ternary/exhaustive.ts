import { completions } from "../../circuit/cube.js";
import { bitOf, firstOf, isEmpty } from "../../simulate/masks.js";
import { setBits } from "../../simulate/trace.js";
import type { Steps } from "../../support/steps.js";
import { type Edit, type Edits, placeOf, type Scope, withEdits } from "../edits.js";
import type { Allowance } from "../search/one-macro.js";
import { firstEdits } from "../search/pairs.js";
import { singleRepairs, suspectsOf } from "./one-macro.js";
import { TernaryTrial } from "./trial.js";

/** A known output changes only if a flip changes a known macro, so only the rows under such a value count. */
function* rowsApplied(trial: TernaryTrial, net: number, patterns: readonly number[]): Generator<string> {
  const known = patterns.filter((pattern) => trial.value(net).some((rail) => bitOf(rail, pattern)));
  const seen = new Set<string>();
  for (const cube of new Set(known.map((pattern) => trial.cubeAt(net, pattern))))
    for (const row of completions(cube)) if (seen.size < seen.add(row).size) yield row;
}

/** Where only rows may be wrong, one of these is among them: the rows that one failing pattern applies behind a wrong output. */
function* firstRows(trial: TernaryTrial): Generator<Edit> {
  const { wiring, edits } = trial;
  const [[output, wrong]] = trial.tolerances.wrong;
  const [inCone, flipped] = [wiring.coneOf([wiring.outputs[output]]), new Set(edits.map(placeOf))];
  for (const net of wiring.order) {
    if (inCone[net] === 0 || !trial.isOpenMacro(net)) continue;
    for (const row of rowsApplied(trial, net, [firstOf(wrong)])) {
      const edit = { at: "row", net, row } as const;
      if (!flipped.has(placeOf(edit))) yield edit;
    }
  }
}

/**
 * The trial's edits with at most `count` more, such that they fit the sample in three values. If it gives nothing and
 * `allowance` is not overdrawn there are none, for any number of rows, and for up to two edits that may be wires.
 */
export function* exhaust(
  trial: TernaryTrial,
  count: number,
  scope: Scope,
  allowance: Allowance,
): Steps<Edits | undefined> {
  const { model, sample, edits } = trial;
  if (isEmpty(trial.failing)) return edits;
  if (count === 1) {
    for (const edit of singleRepairs(trial, yield* suspectsOf(trial), scope)) {
      if (edit) return withEdits(model, edits, [edit]);
      yield;
    }
    return undefined;
  }
  const failing = setBits(Uint32Array.from(trial.failing));
  const firsts = scope.wires
    ? firstEdits(trial, (net) => (scope.rows ? rowsApplied(trial, net, failing) : []))
    : firstRows(trial);
  for (const first of firsts) {
    if ((allowance.tries -= model.names.length) < 0) return undefined;
    yield { task: `trying all sets of ${edits.length + count} edits`, done: 0 };
    const next = new TernaryTrial(model, sample, withEdits(model, edits, [first]));
    const found = yield* exhaust(next, count - 1, scope, allowance);
    if (found) return found;
  }
  return undefined;
}
