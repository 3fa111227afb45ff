// Every way to explain all failing patterns at one place. These tests are exact on the sample.
import { Op } from "../../circuit/netlist.js";
import { lazy } from "../../support/memo.js";
import { constantNets, type Edits, type Scope } from "../edits.js";
import type { Effects } from "./effects.js";
import { and, andNot, contains, firstOf, type Mask, meet, not, or, xor } from "../../simulate/masks.js";
import type { Trial } from "./trial.js";
import { type Wire, wiresOf } from "./wires.js";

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
  allowance: Allowance,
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
  allowance: Allowance,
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

/** The wires that are worth trying: those of the suspects, and the wrong output if there is only one. */
function suspectWires(effects: Effects, suspects: readonly number[]): Wire[] {
  const { wrongOutputs, failing } = effects.trial;
  return wiresOf(effects, suspects, wrongOutputs.length === 1 ? wrongOutputs : []).filter(({ effect }) =>
    contains(effect.cures, failing),
  );
}

function* wireRepairs(
  { values, failing }: Trial,
  wires: readonly Wire[],
  sourcesOf: (wire: Wire) => readonly number[],
): Generator<Edits> {
  for (const wire of wires) {
    for (const source of sourcesOf(wire)) {
      const changed = xor(values[wire.driver], values[source]);
      if (contains(changed, failing) && !meet(changed, wire.effect.hurts)) yield [wire.edit(source)];
    }
  }
}

function* oneRowRepairs(effects: Effects, suspects: readonly number[]): Generator<Edits> {
  const { trial } = effects;
  for (const net of suspects) {
    const repair = contains(trial.sharingRow(net, firstOf(trial.failing)), trial.failing) && rowRepair(effects, net);
    if (repair) yield repair;
  }
}

/** Every single edit that explains everything, the likelier first: a row of a table, a stuck wire, a row of a plain gate, a rewire. */
export function* singleRepairs(effects: Effects, suspects: readonly number[], scope: Scope): Generator<Edits> {
  const { trial } = effects;
  const { model } = trial;
  const macros = (tables: boolean): number[] =>
    suspects.filter((net) => scope.rows && (model.ops[net] === Op.Cover) === tables);
  yield* oneRowRepairs(effects, macros(true));
  const wires = scope.wires ? suspectWires(effects, suspects) : [];
  yield* wireRepairs(trial, wires, () => constantNets(model));
  yield* oneRowRepairs(effects, macros(false));
  yield* wireRepairs(trial, wires, (wire) => wire.sources().filter((source) => source < model.names.length));
}
