import type { Circuit } from "../circuit/circuit.js";
import { exactStart, startsUnknown, startText } from "../circuit/start.js";
import { powerupNotes } from "../circuit/assumptions.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { Random } from "../support/random.js";
import { type StrikeOptions, strikeSpace } from "./choose.js";
import { experimentOf, type ExperimentOptions } from "./experiment.js";
import { fingerprintsOf } from "./fingerprint.js";
import { type Campaign, campaignOf, type Shard } from "./result.js";
import { runStrikes } from "./run.js";
import { drawSample, type SampleOptions, sampleSize } from "./sample.js";
import { type Selection, spaceSize } from "./strikes.js";

export interface CampaignOptions extends ExperimentOptions, StrikeOptions, SampleOptions, AnalysisOptions {
  /** `[3, 10]` runs the third of ten equal parts. Each part must be given the same random stream. */
  readonly shard?: Shard;
}

function partOf(whole: Selection, shard: Shard): Selection {
  const [part, parts] = shard;
  if (shard.length !== 2 || !shard.every(Number.isSafeInteger) || part < 1 || part > parts)
    throw new InputError(`there is no shard [${shard.join(", ")}]`, {
      subject: "shard",
      hint: "[3, 10] is the third of ten parts",
    });
  const [from, to] = [part - 1, part].map((k) => Number((BigInt(whole.count) * BigInt(k)) / BigInt(parts)));
  return { space: whole.space, from, count: to - from, drawn: whole.drawn?.subarray(from, to) };
}

/** What each strike does under one workload. There is no default budget; what a given one cuts off is `unknown`. */
export async function campaign(circuit: Circuit, options: CampaignOptions = {}): Promise<Campaign> {
  const { shard = [1, 1], random = new Random() } = options;
  const budget = Budget.of(options, Infinity);
  const given = options.start ?? (options.faults === "powerup" ? "reset" : undefined);
  const { experiment, notes } = await budget.finish(experimentOf(circuit, { ...options, start: given, random }));
  const { good, start } = experiment;
  // Power-up faults are those of the state that the run starts in.
  const space = strikeSpace({ ...circuit, reset: good.start }, options, good.patterns.count);
  const [size, count] = [spaceSize(space), sampleSize(options, spaceSize(space))];
  const drawn = count < size ? await budget.finish(drawSample(random, count, size)) : undefined;
  const whole = { space, from: 0, count, drawn };
  const selection = partOf(whole, shard);
  const powerups = space.kind === "list" ? space.faults.flat().filter(({ kind }) => kind === "powerup") : [];
  return campaignOf({
    name: circuit.name,
    length: good.patterns.count,
    shard,
    selection,
    runs: await runStrikes(experiment, selection, budget),
    fingerprints: fingerprintsOf(experiment, whole),
    start:
      powerups.length > 0 && startsUnknown(circuit, start) ? exactStart(good.start) : startText(circuit, good.start),
    patterns: shard[0] === 1 ? good.patterns : undefined,
    assumptions: [...notes, ...powerupNotes(circuit, start, powerups)],
  });
}
