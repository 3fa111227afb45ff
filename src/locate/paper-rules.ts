// The tests of Sections 3.2, 3.3, 4.2 and 4.3: errors that lie in one macro.
import type { Tally } from "./counts.js";
import { type Edit, type Edits, withEdits } from "./edits.js";
import { Effects } from "./search/effects.js";
import { and, andNot, contains, or, size, xor } from "../simulate/masks.js";
import { addTo } from "../support/multimap.js";
import { rewirings, subsets } from "./search/one-macro.js";
import { Trial } from "./search/trial.js";

/** What a rule points at. The pin rules name pins of one macro, and leave the right sources open. */
export interface Match {
  readonly edits: Edits;
  readonly pins?: { readonly net: number; readonly pins: readonly number[] };
}

/** A gate of hundreds of inputs has too many sets of pins to list. */
const MOST_PIN_SETS_PER_MACRO = 5000;
const MOST_PINS_IN_A_SET = 8;
const JOINT_REWIRE_TRIES = 100_000;

function explainingRows({ rows }: Tally): Tally["rows"] {
  return rows.filter(({ against }) => against === 0);
}

export function oneRow(tally: Tally): Match[] {
  return explainingRows(tally)
    .filter(({ es }) => es === tally.errors)
    .map(({ net, row }) => ({ edits: [{ at: "row", net, row }] }));
}

/** Lemma 1. A macro with one such row is a match of `oneRow`. */
export function severalRows(tally: Tally): Match[] {
  const byMacro = new Map<number, { edits: Edit[]; explained: number }>();
  for (const { net, row, es } of explainingRows(tally)) {
    const found = byMacro.get(net) ?? { edits: [], explained: 0 };
    found.edits.push({ at: "row", net, row });
    found.explained += es;
    byMacro.set(net, found);
  }
  return [...byMacro.values()]
    .filter(({ edits, explained }) => edits.length > 1 && explained === tally.errors)
    .map(({ edits }) => ({ edits }));
}

/** The other source for the pin that leaves the fewest failing patterns. */
export function bestRewire(effects: Effects, net: number, pin: number): Edit {
  const { wiring, values, failing } = effects.trial;
  const { cures, hurts } = effects.ofPin(net, pin);
  const [driver, spoils] = [wiring.drivers[net][pin], andNot(hurts, failing)];
  let best = { source: -1, gain: -Infinity };
  for (const source of wiring.sourcesFor(net)) {
    const changed = xor(values[source], values[driver]);
    const gain = size(and(changed, cures)) - size(and(changed, spoils));
    if (gain > best.gain && source !== driver) best = { source, gain };
  }
  return { at: "pin", net, pin, source: best.source };
}

export function* onePin(tally: Tally, effects: Effects): Generator<Match> {
  for (const { net, pin, es } of tally.pins)
    if (es === tally.errors) yield { edits: [bestRewire(effects, net, pin)], pins: { net, pins: [pin] } };
}

/** Sources that leave no failing pattern, if there are such; else the best for each pin in turn. */
function rewireTogether(effects: Effects, net: number, pins: readonly number[]): Edits {
  const { sample, failing, model } = effects.trial;
  if (contains(effects.ofNet(net).cures, failing))
    for (const edits of rewirings(effects, net, pins, { tries: JOINT_REWIRE_TRIES })) return edits;
  return pins.reduce<Edits>(
    (edits, pin) => withEdits(model, edits, [bestRewire(new Effects(new Trial(sample, edits)), net, pin)]),
    [],
  );
}

/** The sets of two or more pins of one macro such that every failing pattern sensitizes one, and none can be spared. */
export function* severalPins(tally: Tally, effects: Effects): Generator<Match> {
  const byMacro = new Map<number, Tally["pins"][number][]>();
  for (const counts of tally.pins) if (counts.against > 0) addTo(byMacro, counts.net, counts);
  for (const [net, useful] of byMacro) {
    if (useful.reduce((sum, { es }) => sum + es, 0) < tally.errors) continue;
    const sensitized = useful.map(({ pin }) => effects.ofPin(net, pin)).map(({ helps, hurts }) => or(helps, hurts));
    const covers = (set: readonly number[]): boolean =>
      contains(set.map((i) => sensitized[i]).reduce(or), effects.trial.failing);
    let tried = 0;
    for (let count = 2; count <= MOST_PINS_IN_A_SET; count++) {
      for (const set of subsets(useful.length, count)) {
        if (++tried > MOST_PIN_SETS_PER_MACRO) break;
        if (!covers(set) || set.some((_, i) => covers(set.toSpliced(i, 1)))) continue;
        const pins = set.map((i) => useful[i].pin);
        yield { edits: rewireTogether(effects, net, pins), pins: { net, pins } };
      }
    }
  }
}
