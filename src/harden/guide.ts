// The fewest registers that bring a campaign's silent rate down to a target.
import { isCampaign, type Campaign } from "../campaign/result.js";
import type { Circuit } from "../circuit/circuit.js";
import type { TradeoffRow } from "../circuit/protection.js";
import { InputError } from "../support/errors.js";
import { listed, plural } from "../support/words.js";

export interface Guidance {
  readonly registers: readonly string[];
  readonly tradeoff: readonly TradeoffRow[];
  readonly notes: readonly string[];
}

const OPTION = { subject: "guide" };
const percent = (rate: number): string => `${Number(rate.toPrecision(3))}%`;

function checkGuide({ name, flipflops }: Circuit, guide: Campaign, target: number): void {
  if (!isCampaign(guide)) throw new InputError("a guide is the result of a campaign", OPTION);
  if (!(target >= 0 && target <= 100))
    throw new InputError(`a target is a silent rate from 0 to 100 percent, not ${target}`, { subject: "target" });
  const { selection, shard } = guide.record;
  if (selection.space.kind !== "upset") throw new InputError('a guide is a campaign with faults = "upset"', OPTION);
  if (shard[1] > 1)
    throw new InputError("the guide is only a part of a campaign", { ...OPTION, hint: "merge the parts" });
  const own = new Set(flipflops);
  if (guide.record.name !== name || !selection.space.sites.every((site) => own.has(site)))
    throw new InputError(`the guide is a campaign of another circuit, ${guide.record.name}`, {
      ...OPTION,
      hint: `run the campaign on ${name} as it is here`,
    });
}

/**
 * An upset of a corrected register is masked, and one of any other does what it did, so the rates simply subtract.
 * `added` tells how many flip-flops the protection of some registers takes.
 */
export function guidance(
  circuit: Circuit,
  guide: Campaign,
  target: number,
  added: (registers: readonly string[]) => number,
): Guidance {
  checkGuide(circuit, guide, target);
  const ranked = guide.registers
    .map(({ register, bits, silent, unknown }) => ({ register, bits, harm: silent + unknown }))
    .filter(({ harm }) => harm > 0)
    .sort((a, b) => b.harm - a.harm || a.bits - b.bits);
  const rateOf = (strikes: number): number => (100 * strikes) / (guide.total || 1);
  const all = guide.silent + guide.unknown;
  let count = 0;
  for (let left = all; rateOf(left) > target; left -= ranked[count++].harm) {
    // Of the registers that would finish the job, the narrowest is the cheapest.
    const enough = ranked.slice(count).filter(({ harm }) => rateOf(left - harm) <= target);
    const [narrowest] = enough.sort((a, b) => a.bits - b.bits);
    if (narrowest) ranked.splice(count, 0, ...ranked.splice(ranked.indexOf(narrowest), 1));
  }
  const names = ranked.map(({ register }) => register);
  let left = all;
  const steps = ranked.map(({ register, bits, harm }, i) => {
    return { register, bits, added: added(names.slice(0, i + 1)), rate: rateOf((left -= harm)), chosen: i < count };
  });
  const tradeoff = [{ register: null, bits: 0, added: 0, rate: rateOf(all), chosen: true }, ...steps];
  const [registers, before, goal] = [names.slice(0, count), percent(rateOf(all)), `the target of ${percent(target)}`];
  const notes = [
    count === 0
      ? `Nothing is protected: the guide's silent rate, ${before}, already meets ${goal}.`
      : `Protecting ${plural(count, "register")} (${listed(registers)}) brings the guide's silent rate from ${before} to ${percent(tradeoff[count].rate)}, for ${goal}. That holds for the guide's strikes and workload alone.`,
    ...(guide.record.selection.drawn ? ["The guide is a sample, so its rates are estimates."] : []),
    ...(guide.unknown > 0 ? ["The guide's unfinished strikes count as silent."] : []),
  ];
  return { registers, tradeoff, notes };
}
