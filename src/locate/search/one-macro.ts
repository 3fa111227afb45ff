// Every way to explain all failing patterns at one place. These tests are exact on the sample.
import type { Edit, Edits, Scope } from "../edits.js";
import type { Effects } from "./effects.js";
import { and, andNot, contains, firstOf, type Mask, meet, not, or, xor } from "./masks.js";
import type { Trial } from "./trial.js";

/** The fewest rows of a suspect macro that explain everything, if any do. */
export function rowRepair(effects: Effects, net: number): Edits | undefined {
  const { trial } = effects;
  if (!trial.isOpenMacro(net)) return undefined;
  const rows: string[] = [];
  for (let left = trial.failing, pattern = firstOf(left); pattern >= 0; pattern = firstOf(left)) {
    const applying = trial.sharingRow(net, pattern);
    if (meet(applying, effects.ofNet(net).hurts)) return undefined;
    rows.push(trial.rowAt(net, pattern));
    left = andNot(left, applying);
  }
  return rows.sort().map((row) => ({ at: "row", net, row }));
}

/** The constant that a site should be, if it is to change on every failing pattern and on none that `hurts`. */
function constantRepair(trial: Trial, value: Mask, hurts: Mask): 0 | 1 | undefined {
  if (!meet(value, trial.failing)) return meet(not(value), hurts) ? undefined : 1;
  return meet(not(value), trial.failing) || meet(value, hurts) ? undefined : 0;
}

/** Counts down as a search tries sources, so that it stops at the same point on every machine. */
export interface Allowance {
  tries: number;
}

/**
 * New sources for all of `pins` together that give a suspect macro the value that every pattern asks for.
 * Each pin is given its source in turn, keeping only those that the remaining pins could still complete.
 */
export function* rewirings(
  effects: Effects,
  net: number,
  pins: readonly number[],
  allowance: Allowance = { tries: Infinity },
): Generator<Edits> {
  const { trial } = effects;
  const { zeros } = trial.sample;
  const [wanted, cared] = [xor(trial.values[net], trial.failing), or(trial.failing, effects.ofNet(net).hurts)];
  // For each way to set the pins, the first pin being the highest bit: the patterns that it gets wrong.
  const refusals = Array.from({ length: 2 ** pins.length }, (_, setting) => {
    const carried = pins.map((_, i) => ((setting >> (pins.length - 1 - i)) & 1 ? not(zeros) : zeros));
    return and(xor(trial.valueWith(net, pins, carried), wanted), cared);
  });
  allowance.tries -= refusals.length * trial.gates[net].length;

  function* assign(chosen: Edits, open: readonly Mask[]): Generator<Edits> {
    const pin = pins[chosen.length];
    const [low, high] = [open.slice(0, open.length / 2), open.slice(open.length / 2)];
    const [not0, not1] = [low.reduce(and), high.reduce(and)];
    if (meet(not0, not1)) return;
    for (const source of trial.wiring.sourcesFor(net)) {
      if (--allowance.tries < 0) return;
      const value = trial.values[source];
      if (meet(value, not1) || !contains(value, not0) || source === trial.wiring.drivers[net][pin]) continue;
      const edits: Edits = [...chosen, { at: "pin", net, pin, source }];
      if (edits.length === pins.length) yield edits;
      else {
        allowance.tries -= open.length * zeros.length;
        yield* assign(
          edits,
          low.map((refused, i) => or(andNot(refused, value), and(high[i], value))),
        );
      }
    }
  }
  yield* assign([], refusals);
}

/** The ways to choose `count` of the numbers below `total`, in dictionary order. */
export function* subsets(total: number, count: number): Generator<number[]> {
  if (count > total) return;
  const chosen = Array.from({ length: count }, (_, i) => i);
  for (;;) {
    yield chosen.slice();
    const moved = chosen.findLastIndex((number, i) => number < total - count + i);
    if (moved < 0) return;
    const first = chosen[moved] + 1;
    for (let i = moved; i < count; i++) chosen[i] = first + i - moved;
  }
}

/** Sets of `count` pins of one suspect, rewired together: swapped inputs, for one. */
export function* pinRepairs(
  effects: Effects,
  suspects: readonly number[],
  count: number,
  allowance: Allowance = { tries: Infinity },
): Generator<Edits> {
  const { trial } = effects;
  for (const net of suspects) {
    if (!trial.isOpenMacro(net)) continue;
    for (const pins of subsets(trial.wiring.drivers[net].length, count)) {
      if (allowance.tries < 0) return;
      yield* rewirings(effects, net, pins, allowance);
    }
  }
}

function* stuckRepairs(effects: Effects, suspects: readonly number[]): Generator<Edit> {
  const { trial } = effects;
  for (const net of suspects) {
    const value = constantRepair(trial, trial.values[net], effects.ofNet(net).hurts);
    if (value !== undefined) yield { at: "stem", net, value };
  }
  if (trial.wrongOutputs.length !== 1) return;
  const [output] = trial.wrongOutputs;
  const value = constantRepair(trial, trial.values[trial.wiring.outputs[output]], effects.ofOutput(output).hurts);
  if (value !== undefined) yield { at: "output", net: trial.model.outputs[output], output, value };
}

/** Every single edit that explains everything: rows, then stuck stems and outputs, then pins. */
export function* singleRepairs(effects: Effects, suspects: readonly number[], scope: Scope): Generator<Edits> {
  if (scope.rows) {
    const { trial } = effects;
    const pattern = firstOf(trial.failing);
    for (const net of suspects) {
      const repair = contains(trial.sharingRow(net, pattern), trial.failing) && rowRepair(effects, net);
      if (repair) yield repair;
    }
  }
  if (!scope.wires) return;
  for (const edit of stuckRepairs(effects, suspects)) yield [edit];
  yield* pinRepairs(effects, suspects, 1);
}
