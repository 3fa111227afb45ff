import type { FaultEntry } from "../circuit/fault-models.js";
import { unpackVectors, type Vectors } from "../circuit/vectors.js";
import { checkLimit } from "../support/limits.js";
import { addLazyFields } from "../support/memo.js";
import { type Tagged, tagged, tagOf, withHidden } from "../support/tag.js";
import { plural } from "../support/words.js";
import type { Fingerprints } from "./fingerprint.js";
import { CAMPAIGN_CLASSES, type CampaignClass, classOf, firstOf, type Runs } from "./outcome.js";
import { type ClassCounts, classCounts, rateOf, type RegisterRow, registerRows } from "./registers.js";
import { faultAt, forEachStretch, type Selection, spaceSize } from "./strikes.js";

export type Shard = readonly [part: number, parts: number];

/** All that a result is made from, and that a saved one holds. */
export interface CampaignRecord {
  /** The circuit's. */
  readonly name: string;
  /** The cycles of the workload. */
  readonly length: number;
  readonly shard: Shard;
  readonly selection: Selection;
  readonly runs: Runs;
  readonly fingerprints: Fingerprints;
  /** As `simulate` takes it. */
  readonly start: string;
  /** Only the first part carries them. */
  readonly patterns?: Vectors;
  readonly assumptions: readonly string[];
}

export interface CampaignRow {
  readonly fault: FaultEntry;
  readonly class: CampaignClass;
  /** The cycle of the first wrong output or alarm, from 1. */
  readonly first: number | null;
}

export interface Campaign extends Tagged<"Campaign">, ClassCounts, Pick<RegisterRow, "rate" | "low" | "high"> {
  readonly total: number;
  /** Worst first. */
  readonly registers: readonly RegisterRow[];
  readonly faults: readonly CampaignRow[];
  /** The inputs and the first state as they were used, with no unknown bit: with these, every row replays. */
  readonly patterns?: readonly string[];
  readonly start: string;
  readonly notes: readonly string[];
  /** Not enumerable. */
  readonly record: CampaignRecord;
}

export function isCampaign(value: unknown): value is Campaign {
  return tagOf(value) === "Campaign";
}

function rowsOf({ selection, runs }: CampaignRecord): CampaignRow[] {
  const hint = "read registers, or run the campaign again on some sites or cycles";
  checkLimit("listLength", selection.count, { subject: "faults", hint });
  const rows: CampaignRow[] = [];
  forEachStretch(selection, runs, (site, cycles, from, to, outcome) => {
    const [kind, first] = [CAMPAIGN_CLASSES[classOf(outcome)], firstOf(outcome) || null];
    for (let at = from; at < to; at++)
      rows.push({ fault: faultAt(selection.space, site, cycles[at]), class: kind, first });
  });
  return rows;
}

export function campaignOf(record: CampaignRecord): Campaign {
  const { selection, runs, shard, patterns, start, assumptions } = record;
  const sums = CAMPAIGN_CLASSES.map(() => 0);
  runs.outcomes.forEach((outcome, run) => (sums[classOf(outcome)] += runs.lengths[run]));
  const counts = { total: selection.count, ...classCounts(sums) };
  const isPart = shard[1] > 1;
  const result = { ...counts, ...rateOf(counts, selection.drawn ? spaceSize(selection.space) : counts.total) };
  const cut = `The budget ran out with ${plural(counts.unknown, "strike")} unfinished, so every count and rate is a lower bound.`;
  const notes = [...(counts.unknown > 0 ? [cut] : []), ...assumptions];
  addLazyFields(result, {
    registers: () => registerRows(selection, runs, isPart),
    faults: () => rowsOf(record),
    ...(patterns && { patterns: () => unpackVectors(patterns) }),
    start: () => start,
    notes: () => notes,
  });
  return tagged("Campaign", withHidden(result, { record })) as Campaign;
}
