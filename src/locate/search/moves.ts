// The edits that look best on a trial, estimated from its effects without being simulated.
import { isTie } from "../../circuit/netlist.js";
import { popcount } from "../../support/bits.js";
import type { Steps } from "../../support/steps.js";
import type { Edit, Scope } from "../edits.js";
import type { Effect, Effects } from "./effects.js";
import { andNot, firstOf, isEmpty, type Mask } from "../../simulate/masks.js";
import { wiresOf } from "./wires.js";

export interface Move {
  readonly edit: Edit;
  /** About how much the trial's cost falls. */
  readonly gain: number;
}

/** A true edit spoils a pattern only where errors mask each other, so harm weighs more than help. */
const HARM_WEIGHT = 2;
/** Many nets look alike to one wire; more than a few would crowd out the other wires. */
const MOVES_PER_WIRE = 2;
/** A long list has room for more, as it must where the right source is itself wrong for now. */
const SHARE_PER_WIRE = 1 / 16;
const MOST_WIRES_TRIED = 500;

/** Keeps the moves with the most gain; among equals, the earlier. */
class Shortlist {
  readonly moves: Move[] = [];

  constructor(readonly length: number) {}

  /** A move must gain more than this to get in. */
  get bar(): number {
    return this.moves.length < this.length ? -Infinity : this.moves[this.length - 1].gain;
  }

  add(move: Move): void {
    if (move.gain <= this.bar) return;
    this.moves.splice(this.moves.findLastIndex(({ gain }) => gain >= move.gain) + 1, 0, move);
    if (this.moves.length > this.length) this.moves.pop();
  }
}

/** The gain if the site could change on just the patterns where that helps. */
function potential({ cures, helps, hurts }: Effect): number {
  let gain = 0;
  for (let word = 0; word < cures.length; word++) gain += popcount(cures[word]) + popcount(helps[word] & ~hurts[word]);
  return gain;
}

/** How far below its potential a site stays if it changes where `a` and `b` differ. Stops counting at `enough`. */
function regret({ cures, helps, hurts }: Effect, failing: Mask, a: Mask, b: Mask, enough: number): number {
  let lost = 0;
  for (let word = 0; word < cures.length && lost < enough; word++) {
    const changed = a[word] ^ b[word];
    const missed = helps[word] & ~hurts[word] & ~changed;
    const harmed = hurts[word] & ~helps[word] & changed;
    if (missed !== 0) lost += popcount(missed) + popcount(missed & cures[word]);
    if (harmed !== 0) lost += HARM_WEIGHT * (popcount(harmed) + popcount(harmed & ~failing[word]));
  }
  return lost;
}

function addRows(list: Shortlist, effects: Effects, net: number): void {
  const { trial } = effects;
  const effect = effects.ofNet(net);
  const most = potential(effect);
  for (let left = effect.helps, pattern = firstOf(left); pattern >= 0 && most > list.bar; pattern = firstOf(left)) {
    const applying = trial.sharingRow(net, pattern);
    const gain = most - regret(effect, trial.failing, applying, trial.sample.zeros, most - list.bar);
    if (gain > list.bar) list.add({ edit: { at: "row", net, row: trial.rowAt(net, pattern) }, gain });
    left = andNot(left, applying);
  }
}

function* addWires(list: Shortlist, effects: Effects, nets: readonly number[]): Steps<void> {
  const { values, failing, wrongOutputs } = effects.trial;
  const wires = wiresOf(
    effects,
    nets.filter((net) => potential(effects.ofNet(net)) > list.bar),
    wrongOutputs,
  )
    .map((wire) => ({ wire, most: potential(wire.effect) }))
    .sort((a, b) => b.most - a.most)
    .slice(0, MOST_WIRES_TRIED);
  const perWire = Math.max(MOVES_PER_WIRE, Math.floor(list.length * SHARE_PER_WIRE));
  for (const [done, { wire, most }] of wires.entries()) {
    if (most <= Math.max(0, list.bar)) return;
    const [best, now] = [new Shortlist(perWire), values[wire.driver]];
    let bar = list.bar;
    for (const source of wire.sources()) {
      const gain = most - regret(wire.effect, failing, now, values[source], most - bar);
      if (gain <= bar || !changesAny(now, values[source], wire.effect.helps)) continue;
      best.add({ edit: wire.edit(source), gain });
      bar = Math.max(bar, best.bar);
    }
    for (const move of best.moves) list.add(move);
    if (done % 16 === 15) yield { task: "ranking wires", done, total: wires.length };
  }
}

function changesAny(a: Mask, b: Mask, patterns: Mask): boolean {
  return patterns.some((bits, word) => ((a[word] ^ b[word]) & bits) !== 0);
}

/** The `count` most promising edits. Each of them puts some wrong output bit right. */
export function* bestMoves(effects: Effects, scope: Scope, count: number): Steps<readonly Move[]> {
  const { trial } = effects;
  const { wiring, wrongOutputs, model } = trial;
  const inCone = wiring.coneOf(wrongOutputs.map((output) => wiring.outputs[output]));
  const nets: number[] = [];
  for (let net = 0; net < inCone.length; net++) {
    if (inCone[net] === 1 && !isTie(model, net) && !isEmpty(effects.ofNet(net).helps)) nets.push(net);
    if (net % 64 === 63) yield { task: "ranking edits", done: net, total: inCone.length };
  }
  const list = new Shortlist(count);
  if (scope.rows) for (const net of nets) if (trial.isOpenMacro(net)) addRows(list, effects, net);
  if (scope.wires) yield* addWires(list, effects, nets);
  return list.moves;
}
