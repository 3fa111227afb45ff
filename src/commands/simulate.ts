import { isCircuit } from "../circuit/circuit.js";
import { isWorkload, type Workload } from "../circuit/workload.js";
import { either, oneOf, text } from "../language/value-types.js";
import { defineVerb, type VerbOption } from "../language/verb.js";
import { type Observation, OBSERVATIONS } from "../statespace/grade/grader.js";
import { InputError } from "../support/errors.js";
import {
  budgetOption,
  circuit,
  faultsOption,
  holdOption,
  nameOrNames,
  patternsOption,
  responses,
  startOption,
} from "./types.js";

const observeOption: VerbOption<Observation> = {
  type: oneOf(...OBSERVATIONS),
  help: 'With faults: "ternary" simulates in three values (the default); "single" and "multiple" are exact over all initial states.',
};

export const simulateVerb = defineVerb({
  name: "simulate",
  summary: "Applies patterns to a circuit: alone, against another or a recording, or under each of a list of faults.",
  subject: { name: "C", type: circuit },
  object: {
    preposition: "against",
    name: "D",
    type: { ...either(circuit, responses), expects: "a circuit, a workload, a response log or a simulation" },
    optional: true,
  },
  options: {
    patterns: patternsOption,
    start: startOption,
    hold: holdOption,
    probe: {
      type: nameOrNames,
      help: "Inner nets and registers to show beside the ports, in rows, the table and the waveform.",
    },
    scope: { type: text, help: 'With a workload: the instance that is the circuit, such as "tb.dut".' },
    faults: { ...faultsOption, help: "Grades the patterns against each of these faults." },
    observe: observeOption,
    budget: { ...budgetOption, help: "With faults: the time allowed; what it cuts off is reported as unknown." },
  },
  details:
    "A sequential circuit takes one pattern a cycle. Two circuits are matched by the names of their ports, or by position where a file names none. A workload, a response log or a simulation as D brings its own patterns. An unknown or open output is x, and x is never an error.",
  fields: {
    "patterns outputs states": "Lists of text, one entry for each pattern or cycle.",
    rows: "A record for each cycle, with cycle and a field for each port and probe. A bus is a number, or text if it has an x or over 53 bits.",
    notes: "What was assumed, and what was not compared.",
    "errors failing":
      "With against: the number of patterns in which an output is known on both sides and differs, and which they are, from 1.",
    "otherOutputs otherStates otherRows": "With against: the same lists for D.",
    "total detected coverage coefficient":
      "With faults: the counts, and the coverage and the fault detection coefficient in percent.",
    faults: "With faults: rows of fault, detected, and first, the pattern that showed it, from 1.",
  },
  example: `adder = load "adder"
print simulate adder against (inject stuck c2 at 0 into adder)
print (simulate adder with faults = "stuck", patterns = 8).coverage`,
  async run({ subject, object, options: { scope, ...given } }, { random, analysis }) {
    if (scope !== undefined && ![object, given.patterns].some(isWorkload))
      throw new InputError("scope applies only to a workload", { subject: "scope" });
    const scoped = <T>(value: T): T | Workload =>
      scope !== undefined && isWorkload(value) ? value.within(scope) : value;
    const options = { ...given, patterns: scoped(given.patterns) };
    const { faults, observe, budget, probe } = options;
    if (faults === undefined) {
      const stray = observe !== undefined ? "observe" : budget !== undefined ? "budget" : undefined;
      if (stray)
        throw new InputError(`${stray} applies only to fault simulation`, {
          subject: stray,
          hint: 'add faults = "stuck"',
        });
      const { simulate } = await import("../simulate/simulate.js");
      return simulate(subject, { ...analysis, ...options, random, against: scoped(object) });
    }
    if (isCircuit(object))
      throw new InputError("simulate takes a second circuit or faults, not both", { subject: "faults" });
    if (object)
      throw new InputError("simulate takes responses or faults, not both", {
        subject: "faults",
        hint: "give the file as patterns",
      });
    if (probe !== undefined) throw new InputError("probe does not apply to fault simulation", { subject: "probe" });
    const { simulateFaults } = await import("../faultsim/simulate-faults.js");
    return simulateFaults(subject, { ...analysis, ...options, faults, random });
  },
});
