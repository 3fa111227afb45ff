import { splitIndex } from "../circuit/buses.js";
import { memoized } from "../support/memo.js";
import { type CampaignClass, CAMPAIGN_CLASSES, classOf, type Runs } from "./outcome.js";
import { interval } from "./sample.js";
import { forEachStretch, type Selection, siteName, type StrikeSpace } from "./strikes.js";

export type ClassCounts = Readonly<Record<CampaignClass, number>>;

/** The strikes on one register: the flip-flops or nets whose names differ only in a last index. */
export interface RegisterRow extends ClassCounts {
  readonly register: string;
  readonly bits: number;
  readonly total: number;
  /** The silent strikes, in percent. `null` where none was found and some were not finished, or none was drawn. */
  readonly rate: number | null;
  /** Bounds on the rate over all its strikes: at 95% confidence for a sample, and whatever the unknown ones turn out to be. */
  readonly low: number;
  readonly high: number;
}

interface Register {
  readonly name: string;
  readonly bits: Set<string>;
  /** How many strikes it has in all. */
  size: number;
}

/** The registers, and by site the number of its own. */
export const registersIn = memoized((space: StrikeSpace): { registers: Register[]; ofSite: Int32Array } => {
  const registers: Register[] = [];
  const numbers = new Map<string, number>();
  const ofSite = Int32Array.from(space.kind === "list" ? space.faults.map(siteName) : space.sites, (site) => {
    const name = splitIndex(site).base;
    if (!numbers.has(name)) numbers.set(name, registers.push({ name, bits: new Set(), size: 0 }) - 1);
    const number = numbers.get(name) as number;
    registers[number].bits.add(site);
    registers[number].size += space.kind === "list" ? 1 : space.cycles.length;
    return number;
  });
  return { registers, ofSite };
});

/** `counts` are by the number of a class. */
export function classCounts(counts: readonly number[]): ClassCounts {
  const [unknown, masked, latent, flagged, silent] = counts;
  return { masked, latent, flagged, silent, unknown };
}

/** The silent rate of `total` strikes out of `size`. */
export function rateOf(
  { silent, unknown, total }: ClassCounts & { readonly total: number },
  size: number,
): Pick<RegisterRow, "rate" | "low" | "high"> {
  return {
    rate: total === 0 || (silent === 0 && unknown > 0) ? null : (100 * silent) / total,
    low: interval(silent, total, size)[0],
    high: interval(silent + unknown, total, size)[1],
  };
}

/** Worst first. A part leaves out the registers of other parts. */
export function registerRows(selection: Selection, runs: Runs, isPart: boolean): RegisterRow[] {
  const { registers, ofSite } = registersIn(selection.space);
  const counts = registers.map(() => CAMPAIGN_CLASSES.map(() => 0));
  forEachStretch(
    selection,
    runs,
    (site, _, from, to, outcome) => (counts[ofSite[site]][classOf(outcome)] += to - from),
  );
  const rows = registers.map(({ name, bits, size }, i): RegisterRow => {
    const row = {
      register: name,
      bits: bits.size,
      total: counts[i].reduce((a, b) => a + b),
      ...classCounts(counts[i]),
    };
    return { ...row, ...rateOf(row, selection.drawn ? size : row.total) };
  });
  // A register with no rate yet ranks just above those with no silent strike.
  const rank = ({ rate }: RegisterRow): number => rate ?? Number.MIN_VALUE;
  return rows.filter(({ total }) => total > 0 || !isPart).sort((a, b) => rank(b) - rank(a) || b.silent - a.silent);
}
