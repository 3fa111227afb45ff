import { InputError } from "../support/errors.js";
import { listed } from "../support/words.js";
import { ASPECTS } from "./fingerprint.js";
import { RunsBuilder } from "./outcome.js";
import { type Campaign, campaignOf, type CampaignRecord } from "./result.js";

const DIFFERENCES: Record<(typeof ASPECTS)[number], string> = {
  circuit: "another circuit",
  workload: "other patterns or another start",
  observation: "other outputs, alarms or grace",
  strikes: "other faults, sites or cycles, or another sample",
};
const MOST_RANGES = 12;

/** Ascending numbers as `3, 5-9 and 12`. */
function rangesText(ranges: readonly (readonly [number, number])[]): string {
  const texts = ranges.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
  return listed(texts, "and", MOST_RANGES);
}

function partsText(ranges: readonly (readonly [number, number])[], parts: number): string {
  const one = ranges.length === 1 && ranges[0][0] === ranges[0][1];
  return `part${one ? "" : "s"} ${rangesText(ranges)} of ${parts} ${one ? "is" : "are"}`;
}

function checkSameCampaign(records: readonly CampaignRecord[], labels: readonly string[]): void {
  const [first] = records;
  records.forEach(({ fingerprints, shard }, i) => {
    const aspect = ASPECTS.find((name) => fingerprints[name] !== first.fingerprints[name]);
    if (aspect) {
      const message = `${labels[i]} belongs to another campaign than ${labels[0]}: it has ${DIFFERENCES[aspect]}`;
      const hint =
        aspect === "workload" || aspect === "strikes" ? "random draws need the same seed in every part" : undefined;
      throw new InputError(message, { hint });
    }
    if (shard[1] !== first.shard[1])
      throw new InputError(`${labels[i]} is one of ${shard[1]} parts, and ${labels[0]} one of ${first.shard[1]}`);
  });
}

function checkComplete(numbers: readonly number[], parts: number): void {
  const doubled = [...new Set(numbers.filter((part, i) => part === numbers[i - 1]))].map(
    (part) => [part, part] as const,
  );
  const bounds = [0, ...numbers, parts + 1];
  const missing = bounds
    .slice(1)
    .flatMap((next, i) => (next > bounds[i] + 1 ? [[bounds[i] + 1, next - 1] as const] : []));
  const problems = [
    ...(missing.length > 0 ? [`${partsText(missing, parts)} missing`] : []),
    ...(doubled.length > 0 ? [`${partsText(doubled, parts)} doubled`] : []),
  ];
  if (problems.length > 0) throw new InputError(problems.join(", and "));
}

/** Joins all the parts of a campaign, in any order, into the result of one run. Errors call the parts by `labels`. */
export function mergeParts(parts: readonly Campaign[], labels: readonly string[]): Campaign {
  if (parts.length === 0) throw new InputError("there are no parts to merge");
  const given = parts.map(({ record }) => record);
  checkSameCampaign(given, labels);
  const records = given.toSorted((a, b) => a.shard[0] - b.shard[0]);
  const [first] = records;
  checkComplete(
    records.map(({ shard }) => shard[0]),
    first.shard[1],
  );
  const runs = new RunsBuilder();
  const drawn = first.selection.drawn && new Float64Array(records.reduce((sum, part) => sum + part.selection.count, 0));
  for (const record of records) {
    drawn?.set(record.selection.drawn ?? [], runs.count);
    runs.append(record.runs);
  }
  const selection = { ...first.selection, count: runs.count, drawn };
  return campaignOf({ ...first, shard: [1, 1], selection, runs: runs.build() });
}
