import { CAMPAIGN_MODELS } from "../campaign/choose.js";
import { isCampaign, type Shard } from "../campaign/result.js";
import { either, listOf, oneOf, text, typeOf, wholeNumber } from "../language/value-types.js";
import { defineVerb } from "../language/verb.js";
import {
  budgetOption,
  circuit,
  cycleList,
  faultList,
  holdOption,
  nameOrNames,
  patternsOption,
  percentage,
  startOption,
} from "./types.js";

const shard = typeOf(
  "a part and the number of parts, such as [3, 10]",
  (value): value is Shard => Array.isArray(value) && value.length === 2 && value.every(Number.isInteger),
);

export const campaignResult = typeOf("a campaign's result", isCampaign);

export const campaignVerb = defineVerb({
  name: "campaign",
  summary: "Strikes every flip-flop in every cycle of a workload, and tells what each upset does.",
  subject: { name: "C", type: circuit },
  options: {
    patterns: patternsOption,
    start: { ...startOption, help: "The first state. Default: the declared power-up values, else 0." },
    hold: holdOption,
    faults: {
      type: either(oneOf(...CAMPAIGN_MODELS), faultList),
      help: 'Default: "upset". "glitch" complements each macro\'s output for one cycle; "stuck" and the other models last. In a list, an inner list is one multiple fault.',
    },
    sites: { type: nameOrNames, help: "The nets, registers or instances to strike. Default: all." },
    cycles: { type: cycleList, help: "The cycles in which upsets and glitches strike. Default: all." },
    outputs: { type: nameOrNames, help: "The outputs that matter. Default: all but the alarms." },
    grace: { type: wholeNumber(), help: "How many cycles late an alarm may be. Default: 0." },
    sample: { type: wholeNumber(1), help: "Runs only that many strikes, drawn without replacement." },
    margin: {
      type: percentage,
      help: "Draws enough strikes to know the silent rate within that many points, at 95% confidence.",
    },
    shard: {
      type: shard,
      help: "Runs one of several equal parts, for merge. It leaves the random stream where it is, so all parts draw alike.",
    },
    budget: { ...budgetOption, help: "The time allowed; what it cuts off is reported as unknown. Default: no limit." },
  },
  details:
    "A strike is flagged if an alarm differs from the good run no later than the first wrong output, and silent if an output is wrong first. " +
    "Otherwise it is latent if the state differs after the last cycle, and else masked. An unknown input or power-up value is 0. " +
    "Under random patterns a known reset is held inactive, from the reset state.",
  fields: {
    "total masked latent flagged silent unknown": "The number of strikes, in all and of each class.",
    "rate low high": "The silent strikes in percent, and bounds on that rate, at 95% confidence for a sample.",
    registers: "Worst first: rows of register, bits, total, the counts, rate, low and high.",
    faults: "Rows of fault, class and first, the cycle of the first wrong output or alarm.",
    "patterns start": "The inputs and the first state as they were used. With these, simulate replays any row.",
    notes: "What was assumed.",
  },
  example: `counter = load "counter"
strikes = campaign counter with patterns = 50, start = "reset"
print strikes.silent, strikes.registers[0].register`,
  async run({ subject, options }, context) {
    const { campaign } = await import("../campaign/campaign.js");
    const random = options.shard ? context.random.copy() : context.random;
    return campaign(subject, { ...context.analysis, shard: context.shard, ...options, random });
  },
});

export const mergeVerb = defineVerb({
  name: "merge",
  summary: "Joins the shards of a campaign into the result of one run.",
  subject: {
    name: "PARTS",
    type: {
      ...either(text, listOf(either(campaignResult, text), "")),
      expects: "a list of campaigns or of their files, or the name of a folder",
    },
  },
  options: {},
  details:
    "Of a folder it takes every .campaign file. It refuses parts of different campaigns, and names those that are missing or doubled.",
  example: `counter = load "counter"
parts = for k in 1..3 { campaign counter with patterns = 50, shard = [k, 3] }
print (merge parts).total`,
  async run({ subject }, context) {
    const { merge } = await import("../host/merge.js");
    return merge(subject, { folder: context.folder, onFile: (name, bytes) => context.recordFile(name, bytes) });
  },
});
