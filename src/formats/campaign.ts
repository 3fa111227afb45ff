// A campaign, or one part of it, as JSON. `check` is a fingerprint of the rest, so that a damaged part is not merged.
import { fingerprint } from "../campaign/fingerprint.js";
import { type Campaign, campaignOf, type CampaignRecord } from "../campaign/result.js";
import type { StrikeSpace } from "../campaign/strikes.js";
import { total } from "../support/statistics.js";
import type { Source } from "./source.js";

const [FORMAT, VERSION] = ["faultlab campaign", 1];

interface Saved extends Pick<CampaignRecord, "name" | "length" | "shard" | "fingerprints" | "start" | "assumptions"> {
  /** `cycles` are pairs of the first and the last of consecutive ones, from 1. */
  readonly strikes:
    | Extract<StrikeSpace, { kind: "list" }>
    | { readonly kind: "upset" | "glitch"; readonly sites: readonly string[]; readonly cycles: [number, number][] };
  readonly from: number;
  readonly drawn?: readonly number[];
  readonly lengths: readonly number[];
  readonly outcomes: readonly number[];
  /** As in `Vectors`. */
  readonly patterns?: { readonly width: number; readonly ones: readonly number[] };
}

function rangesOf(cycles: Int32Array): [number, number][] {
  const ranges: [number, number][] = [];
  for (const cycle of cycles) {
    const last = ranges.at(-1);
    if (last?.[1] === cycle) last[1]++;
    else ranges.push([cycle + 1, cycle + 1]);
  }
  return ranges;
}

function cyclesIn(ranges: readonly [number, number][]): Int32Array {
  return Int32Array.from(
    ranges.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => first - 1 + i)),
  );
}

export function writeCampaign({ record }: Campaign): string {
  const { selection, runs, patterns, ...plain } = record;
  const { space, from, drawn } = selection;
  const saved: Saved = {
    ...plain,
    strikes: space.kind === "list" ? space : { ...space, cycles: rangesOf(space.cycles) },
    from,
    drawn: drawn && Array.from(drawn),
    lengths: Array.from(runs.lengths),
    outcomes: Array.from(runs.outcomes),
    patterns: patterns && { width: patterns.width, ones: Array.from(patterns.ones) },
  };
  const body = JSON.stringify(saved);
  return `{"format":"${FORMAT}","version":${VERSION},"check":"${fingerprint([body])}",\n"campaign":${body}}\n`;
}

function parsed(text: string): { format?: unknown; version?: unknown; check?: unknown; campaign?: Saved } | null {
  try {
    return JSON.parse(text);
  } catch {
    // Cut short or edited: the caller says so.
    return null;
  }
}

export function readCampaign(source: Source): Campaign {
  const { file, text } = source;
  if (!text.includes(FORMAT)) throw source.error(`${file} is no saved campaign`, 1);
  const { version, check, campaign: saved } = parsed(text) ?? {};
  if (typeof version === "number" && version > VERSION)
    throw source.error(`${file} has format version ${version}, and this faultlab reads up to ${VERSION}`, 1, {
      hint: "install a later release",
    });
  if (!saved || version !== VERSION || check !== fingerprint([JSON.stringify(saved)]))
    throw source.error(`${file} is damaged or cut short`, 1, { hint: "delete it, and run that part again" });
  const { strikes, from, drawn, lengths, outcomes, patterns, ...plain } = saved;
  const words = Math.ceil(plain.length / 32);
  return campaignOf({
    ...plain,
    selection: {
      space: strikes.kind === "list" ? strikes : { ...strikes, cycles: cyclesIn(strikes.cycles) },
      from,
      count: total(lengths),
      drawn: drawn && Float64Array.from(drawn),
    },
    runs: { lengths: Int32Array.from(lengths), outcomes: Int32Array.from(outcomes) },
    patterns: patterns && { width: patterns.width, count: plain.length, words, ones: Uint32Array.from(patterns.ones) },
  });
}
