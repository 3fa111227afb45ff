import type { Netlist } from "../circuit/netlist.js";
import { laneMask } from "../simulate/frames.js";
import type { Counts } from "./counts.js";
import { type Edit, type Edits, faultOf, type NetlistFault, withEdits } from "./edits.js";
import type { Evidence } from "./evidence.js";
import { Effects } from "./search/effects.js";
import { and, type Mask, not, or, size } from "../simulate/masks.js";
import { Sample, Trial } from "./search/trial.js";
import { wiringOf } from "./search/wiring.js";

/** One edit, with the counts of its row or wire just before it is made. */
export interface Step extends Counts {
  /** From 1. */
  readonly step: number;
  readonly fault: NetlistFault;
  /** The patterns that still fail after it. */
  readonly errors: number;
}

function patternsApplying({ wiring, values }: Trial, net: number, row: string, all: Mask): Mask {
  return wiring.drivers[net]
    .map((driver, pin) => (row[pin] === "1" ? values[driver] : not(values[driver])))
    .reduce(and, all);
}

function countsAt(trial: Trial, edit: Edit, all: Mask): Counts {
  const effects = new Effects(trial);
  const { helps, hurts } =
    edit.at === "pin"
      ? effects.ofPin(edit.net, edit.pin)
      : edit.at === "output"
        ? effects.ofOutput(edit.output)
        : effects.ofNet(edit.net);
  const counted = edit.at === "row" ? patternsApplying(trial, edit.net, edit.row, all) : all;
  const [failing, sensitized] = [and(counted, trial.failing), and(counted, or(helps, hurts))];
  const es = size(and(failing, sensitized));
  const [eu, os] = [size(failing) - es, size(sensitized) - es];
  return { es, eu, os, ou: size(counted) - es - eu - os };
}

/** Makes the edits one at a time, in their order but for a rewire that must wait until another has opened its way. */
export function stepsOf(model: Netlist, evidence: Evidence, sequence: Edits): Step[] {
  if (sequence.length === 0) return [];
  const sample = new Sample(model, evidence);
  const all = sample.zeros.map((_, word) => laneMask(evidence.inputs.count, word) | 0);
  const [steps, waiting] = [[] as Step[], [...sequence]];
  for (let trial = new Trial(sample); waiting.length > 0;) {
    const { edits } = trial;
    const next = waiting.findIndex((edit) => !wiringOf(model, withEdits(model, edits, [edit])).hasLoop);
    const [edit] = waiting.splice(next, 1);
    const counts = countsAt(trial, edit, all);
    trial = new Trial(sample, withEdits(model, edits, [edit]));
    steps.push({ step: steps.length + 1, fault: faultOf(model, edit), ...counts, errors: size(trial.failing) });
  }
  return steps;
}
