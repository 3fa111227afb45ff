import type { Circuit } from "../circuit/circuit.js";
import { NARROW_COVER } from "../circuit/cover.js";
import { wordMask } from "../circuit/vectors.js";
import type { Steps } from "../simulate/steps.js";
import { toBits } from "../support/bits.js";
import type { Edits } from "./edits.js";
import type { Evidence } from "./evidence.js";
import { type Effect, Effects } from "./search/effects.js";
import { and, andNot, firstOf, type Mask, or, size } from "./search/masks.js";
import { Sample, Trial } from "./search/trial.js";

/** Patterns that are erroneous or ok, and that sensitize a site or leave it unsensitized. */
export interface Counts {
  readonly es: number;
  readonly eu: number;
  readonly os: number;
  readonly ou: number;
}

/** Procedures 1 and 3 of the paper, in the model's numbers. */
export interface Tally {
  readonly errors: number;
  readonly rows: readonly (Counts & { readonly net: number; readonly row: string })[];
  readonly pins: readonly (Counts & { readonly net: number; readonly pin: number })[];
}

export function* tallyOf(model: Circuit, edits: Edits, evidence: Evidence): Steps<Tally> {
  const trial = new Trial(new Sample(model.netlist, evidence), edits);
  const effects = new Effects(trial);
  const { count } = evidence.inputs;
  const all = trial.sample.zeros.map((_, word) => (32 * word < count ? wordMask(count, word) | 0 : 0));
  const countsOn = ({ helps, hurts }: Effect, counted: Mask): Counts => {
    const [failing, sensitized] = [and(counted, trial.failing), and(counted, or(helps, hurts))];
    const es = size(and(failing, sensitized));
    const [eu, os] = [size(failing) - es, size(sensitized) - es];
    return { es, eu, os, ou: size(counted) - es - eu - os };
  };
  const [rows, pins]: [Tally["rows"][number][], Tally["pins"][number][]] = [[], []];
  for (let net = 0; net < trial.gates.length; net++) {
    if (!trial.isOpenMacro(net)) continue;
    const width = trial.wiring.drivers[net].length;
    const byRow = new Map<string, Counts>();
    for (let row = 0; width <= NARROW_COVER && row < 2 ** width; row++)
      byRow.set(toBits(row, width), { es: 0, eu: 0, os: 0, ou: 0 });
    for (let left: Mask = all, pattern = firstOf(left); pattern >= 0; pattern = firstOf(left)) {
      const applying = and(left, trial.sharingRow(net, pattern));
      byRow.set(trial.rowAt(net, pattern), countsOn(effects.ofNet(net), applying));
      left = andNot(left, applying);
    }
    for (const [row, counts] of byRow) rows.push({ net, row, ...counts });
    for (let pin = 0; pin < width; pin++) pins.push({ net, pin, ...countsOn(effects.ofPin(net, pin), all) });
    yield { task: "counting", done: net, total: trial.gates.length };
  }
  return { errors: size(trial.failing), rows, pins };
}
