import { SCHEMES } from "../circuit/protection.js";
import { either, listOf, oneOf, seconds, text, truth, type ValueType, wholeNumber } from "../language/value-types.js";
import { defineVerb } from "../language/verb.js";
import { InputError } from "../support/errors.js";
import { ENCODINGS } from "../synthesize/encodings.js";
import { LUT_INPUTS } from "../synthesize/map.js";
import { campaignResult } from "./campaign.js";
import { givenCodes } from "./load.js";
import { circuit, percentage } from "./types.js";

/** States and nets are often called by numbers. */
const name: ValueType<string> = {
  expects: "a name",
  accept: (value) => (Number.isSafeInteger(value) ? String(value) : text.accept(value)),
};

const names: ValueType<string[]> = {
  expects: "a list of names of flip-flops or buses",
  accept: (value) => listOf(name, "").accept(Array.isArray(value) ? value : [value]),
};

export const hardenVerb = defineVerb({
  name: "harden",
  summary: "Protects the register of a state table or sequential netlist against upsets.",
  subject: { name: "MACHINE", type: circuit },
  options: {
    scheme: { type: oneOf(...SCHEMES), help: 'How the register is protected. Default: "hamming".' },
    encoding: {
      type: either(oneOf(...ENCODINGS, "best"), givenCodes),
      help: `The states' codes before protection; "best" searches for the fewest LUTs. Default: those that the machine has.`,
    },
    recovery: {
      type: { ...name, expects: "a state's name or bits" },
      help: "The state to go to after a double upset or an illegal code. Default: the reset state.",
    },
    registers: {
      type: names,
      help: "The flip-flops to protect; the name of a bus or of an instance means all its bits. Default: all.",
    },
    guide: {
      type: campaignResult,
      help: "A campaign of upsets in MACHINE. The fewest registers are protected that bring its silent rate to target.",
    },
    target: {
      type: percentage,
      help: "With guide, the silent rate that may be left, in percent. Default: 0.",
    },
    logic: { type: truth, help: 'With "tmr", triples the logic and the voters too.' },
    corrected: {
      type: either(truth, text),
      help: "Adds an alarm that is 1 while an upset is being corrected: corrected, or one of this name.",
    },
    refresh: {
      type: truth,
      help: "false leaves a register behind its clock gate, where upsets can add up. Default: the gate becomes an enable.",
    },
    budget: {
      type: seconds,
      help: 'The time for the search of encoding = "best"; 0 compares just the standard encodings. Default: 60.',
    },
  },
  details:
    "The result has the same ports and, from reset, the same behaviour. hamming, secded and tmr correct one upset " +
    "in the cycle in which it strikes; secded also raises an added last output, error, on two. safe only leaves " +
    "illegal codes, and none only encodes.",
  fields: {
    codes: "Rows state, code: the word that the register holds in each named state.",
    tradeoff: "With guide: rows register, bits, added (flip-flops so far), rate (silent, in percent) and chosen.",
    cost: "flipflops, luts (of 4 inputs) and depth after synthesis, computed when asked for.",
  },
  example: `fsm = load "five-states"
hard = harden fsm with scheme = "secded"
print hard.codes
print classify hard with faults = "upset", multiplicity = 2`,
  async run({ subject, options }, { analysis }) {
    if (options.budget !== undefined && options.encoding !== "best")
      throw new InputError('a budget applies only to encoding = "best"', { subject: "budget" });
    const { harden } = await import("../harden/harden.js");
    return harden(subject, { ...analysis, ...options });
  },
});

export const costVerb = defineVerb({
  name: "cost",
  summary: "Synthesizes a circuit, or a list of them, and counts what is left.",
  subject: { name: "CIRCUITS", type: either(circuit, listOf(circuit, "a list of circuits")) },
  options: {
    lut: { type: wholeNumber(LUT_INPUTS.least, LUT_INPUTS.most), help: "The inputs of a look-up table. Default: 4." },
  },
  details: "Yosys and ABC map the circuit onto look-up tables. The cost of a list plots by scheme and encoding.",
  fields: {
    "flipflops luts depth": "For one circuit: what synthesis leaves, and the most look-up tables on a path.",
    rows: "For a list: rows circuit, scheme, encoding, flipflops, luts, depth.",
  },
  example: `fsm = load "five-states"
print cost [harden fsm, (harden fsm with scheme = "tmr")] with lut = 6`,
  async run({ subject, options }, { analysis }) {
    const { cost, costTable } = await import("../harden/cost.js");
    const all = { ...analysis, ...options };
    return Array.isArray(subject) ? costTable(subject, all) : cost(subject, all);
  },
});
