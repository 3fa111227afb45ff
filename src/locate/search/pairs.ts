import { isTie } from "../../circuit/netlist.js";
import type { Steps } from "../../support/steps.js";
import { type Edit, type Edits, type Scope, withEdits } from "../edits.js";
import { Effects } from "./effects.js";
import { andNot, firstOf } from "../../simulate/masks.js";
import { singleRepairs } from "./one-macro.js";
import { commonCone, suspectsAmong } from "./suspects.js";
import { type Sample, Trial } from "./trial.js";

/** Every wire edit, and every row that a failing pattern applies. One of any two edits that work can go first as one of these. */
export function* firstEdits(
  root: Pick<Trial, "wiring" | "model" | "wrongOutputs" | "isOpenMacro">,
  rowsApplied: (net: number) => Iterable<string>,
): Generator<Edit> {
  const { wiring, model } = root;
  for (const net of wiring.order) {
    if (isTie(model, net)) continue;
    for (const value of [0, 1] as const) yield { at: "stem", net, value };
    if (!root.isOpenMacro(net)) continue;
    for (const source of wiring.sourcesFor(net)) {
      for (const [pin, driver] of wiring.drivers[net].entries())
        if (source !== driver) yield { at: "pin", net, pin, source };
    }
    for (const row of rowsApplied(net)) yield { at: "row", net, row };
  }
  for (const output of root.wrongOutputs) {
    const net = wiring.outputs[output];
    for (const source of wiring.sourcesFor()) if (source !== net) yield { at: "output", net, output, source };
  }
}

function* failingRows(root: Trial, net: number): Generator<string> {
  for (let left = root.failing, pattern = firstOf(left); pattern >= 0; pattern = firstOf(left)) {
    yield root.rowAt(net, pattern);
    left = andNot(left, root.sharingRow(net, pattern));
  }
}

/** About how many tries `exhaustPairs` is worth, in the unit of `exhaustRows`. */
export function costOfPairs({ model }: Sample): number {
  return (model.fanins.length * model.names.length ** 2) / 4;
}

/** Two edits that fit the sample, where wires may be wrong. If it gives nothing, there are none. */
export function* exhaustPairs(sample: Sample, scope: Scope): Steps<Edits | undefined> {
  let done = 0;
  const root = new Trial(sample);
  for (const first of firstEdits(root, (net) => (scope.rows ? failingRows(root, net) : []))) {
    const trial = new Trial(sample, [first]);
    if (trial.cost === 0) return trial.edits;
    const effects = new Effects(trial);
    for (const second of singleRepairs(effects, yield* suspectsAmong(effects, commonCone(trial)), scope))
      return withEdits(sample.model, [first], second);
    yield { task: "trying all pairs of edits", done: ++done };
  }
  return undefined;
}
