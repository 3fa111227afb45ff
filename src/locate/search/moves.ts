// The edits that look best on a trial, judged from its effects without being simulated.
import { isTie } from "../../circuit/netlist.js";
import type { Steps } from "../../simulate/steps.js";
import { popcount } from "../../support/bits.js";
import type { Edit, Scope } from "../edits.js";
import type { Effect, Effects } from "./effects.js";
import { andNot, firstOf, isEmpty, type Mask, not } from "./masks.js";

export interface Move {
  readonly edit: Edit;
  /** About how much the trial's cost falls. */
  readonly gain: number;
}

/** A true edit spoils a pattern only where errors mask each other, so harm weighs more than help. */
const HARM_WEIGHT = 2;
/** Many nets look alike to one pin; more than a few would crowd out the other pins. */
const MOVES_PER_PIN = 2;
const MOST_PINS_TRIED = 400;

/** Keeps the moves with the most gain; among equals, the earlier. */
class Shortlist {
  readonly moves: Move[] = [];

  constructor(private readonly length: number) {}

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

function addConstants(
  list: Shortlist,
  effects: Effects,
  effect: Effect,
  net: number,
  edit: (value: 0 | 1) => Edit,
): void {
  const { failing, values, sample } = effects.trial;
  const most = potential(effect);
  for (const value of [0, 1] as const) {
    const lost = regret(effect, failing, values[net], value ? not(sample.zeros) : sample.zeros, most - list.bar);
    if (lost !== most) list.add({ edit: edit(value), gain: most - lost });
  }
}

function* addPins(list: Shortlist, effects: Effects, macros: readonly number[]): Steps<void> {
  const { wiring, values, failing } = effects.trial;
  const pins = macros
    .filter((net) => potential(effects.ofNet(net)) > list.bar)
    .flatMap((net) =>
      wiring.drivers[net].map((driver, pin) => {
        const effect = effects.ofPin(net, pin);
        return { net, pin, driver, effect, most: potential(effect) };
      }),
    )
    .sort((a, b) => b.most - a.most)
    .slice(0, MOST_PINS_TRIED);
  for (const [done, { net, pin, driver, effect, most }] of pins.entries()) {
    if (most <= Math.max(0, list.bar)) return;
    const best = new Shortlist(MOVES_PER_PIN);
    let bar = list.bar;
    for (const source of wiring.sourcesFor(net)) {
      const gain = most - regret(effect, failing, values[driver], values[source], most - bar);
      if (gain <= bar || !changesAny(values[driver], values[source], effect.helps)) continue;
      best.add({ edit: { at: "pin", net, pin, source }, gain });
      bar = Math.max(bar, best.bar);
    }
    for (const move of best.moves) list.add(move);
    if (done % 16 === 15) yield { task: "ranking wires", done, total: pins.length };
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
  const macros = nets.filter((net) => trial.isOpenMacro(net));
  const list = new Shortlist(count);
  if (scope.rows) for (const net of macros) addRows(list, effects, net);
  if (!scope.wires) return list.moves;
  for (const net of nets) addConstants(list, effects, effects.ofNet(net), net, (value) => ({ at: "stem", net, value }));
  for (const output of wrongOutputs) {
    const edit = (value: 0 | 1): Edit => ({ at: "output", net: model.outputs[output], output, value });
    addConstants(list, effects, effects.ofOutput(output), wiring.outputs[output], edit);
  }
  yield* addPins(list, effects, macros);
  return list.moves;
}
