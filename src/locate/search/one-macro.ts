// Every way to explain all failing patterns at one place. These tests are exact on the sample.
import { lazy } from "../../support/memo.js";
import { constantNet, type Edits, type Scope } from "../edits.js";
import type { Effect, Effects } from "./effects.js";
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

/** Whether going from one value to the other changes a site on every failing pattern, and on none that it hurts. */
function repairs({ failing }: Trial, { hurts }: Effect, from: Mask, to: Mask): boolean {
  const changed = xor(from, to);
  return contains(changed, failing) && !meet(changed, hurts);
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
  const sources = lazy(() => trial.wiring.sourcesFor(net));
  allowance.tries -= refusals.length * trial.gates[net].length;

  function* assign(chosen: Edits, open: readonly Mask[]): Generator<Edits> {
    const pin = pins[chosen.length];
    const [low, high] = [open.slice(0, open.length / 2), open.slice(open.length / 2)];
    const [not0, not1] = [low.reduce(and), high.reduce(and)];
    if (meet(not0, not1)) return;
    for (const source of sources()) {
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

function* stemRepairs(effects: Effects, suspects: readonly number[]): Generator<Edits> {
  const { trial } = effects;
  for (const net of suspects) {
    for (const value of [0, 1] as const) {
      const constant = trial.values[constantNet(trial.model, value)];
      if (repairs(trial, effects.ofNet(net), trial.values[net], constant)) yield [{ at: "stem", net, value }];
    }
  }
}

function* outputRepairs(effects: Effects): Generator<Edits> {
  const { trial } = effects;
  const { wrongOutputs, wiring, values, model } = trial;
  if (wrongOutputs.length !== 1) return;
  const [output] = wrongOutputs;
  const effect = effects.ofOutput(output);
  for (const source of wiring.sourcesFor()) {
    if (repairs(trial, effect, values[wiring.outputs[output]], values[source]))
      yield [{ at: "output", net: model.outputs[output], output, source }];
  }
}

/** Every single edit that explains everything: rows, stuck stems, pins, then outputs. */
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
  yield* stemRepairs(effects, suspects);
  yield* pinRepairs(effects, suspects, 1);
  yield* outputRepairs(effects);
}
