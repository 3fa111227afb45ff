import { isMacro, type Netlist } from "../../circuit/netlist.js";
import { type Vectors, wordMask } from "../../circuit/vectors.js";
import { checkLimit } from "../../support/limits.js";
import { memoized } from "../../support/memo.js";
import type { Edits } from "../edits.js";
import type { Evidence } from "../evidence.js";
import { BLOCK_WORDS, constantGate, evaluate, type Gate, gateOf, withRowFlipped } from "./gate.js";
import { and, bitOf, filled, type Mask, not, or, same, size, xor } from "../../simulate/masks.js";
import { type Wiring, wiringOf } from "./wiring.js";

const gatesOf = memoized((model: Netlist): readonly Gate[] =>
  model.names.map((_, net) => (net < model.inputCount ? [] : gateOf(model, net))),
);

/** A model and some evidence, unpacked for searching. The patterns that pad the masks have no known output. */
export class Sample {
  readonly zeros: Mask;
  readonly expected: readonly Mask[];
  readonly known: readonly Mask[];
  /** By net, in the model as it is; the two constants come last. */
  readonly values: readonly Mask[];

  constructor(
    readonly model: Netlist,
    { inputs, expected }: Evidence,
  ) {
    checkLimit("patternBits", model.names.length * inputs.count, { subject: "patterns" });
    const zeros = filled(BLOCK_WORDS * Math.ceil(inputs.words / BLOCK_WORDS), 0);
    const masks = ({ width, words, count }: Vectors, wordAt: (index: number) => number): Mask[] =>
      Array.from({ length: width }, (_, signal) => {
        const mask = zeros.slice();
        for (let word = 0; word < words; word++) mask[word] = wordAt(signal * words + word) & wordMask(count, word);
        return mask;
      });
    this.zeros = zeros;
    this.expected = masks(expected, (index) => expected.ones[index]);
    this.known = masks(expected, (index) => ~(expected.unknown?.[index] ?? 0));
    const values = masks(inputs, (index) => inputs.ones[index]);
    const [gates, { drivers }] = [gatesOf(model), wiringOf(model, [])];
    for (let net = model.inputCount; net < gates.length; net++)
      values.push(evaluate(gates[net], drivers[net], values, zeros));
    values.push(zeros, not(zeros));
    this.values = values;
  }
}

/** The model with some edits, simulated on a sample. The edits must not close a loop. */
export class Trial {
  readonly model: Netlist;
  readonly gates: readonly Gate[];
  readonly values: readonly Mask[];
  /** By output: where it is known to be wrong. `sample.zeros` itself for an output that never is. */
  readonly wrong: readonly Mask[];
  readonly wrongOutputs: readonly number[];
  readonly failing: Mask;
  /** Failing patterns plus wrong output bits: what a search brings down to 0. */
  readonly cost: number;

  constructor(
    readonly sample: Sample,
    readonly edits: Edits = [],
    readonly wiring: Wiring = wiringOf(sample.model, edits),
  ) {
    const { model, zeros } = sample;
    const [gates, values] = [gatesOf(model).slice(), sample.values.slice()];
    const stale = wiring.position.slice().fill(0);
    for (const edit of edits) {
      if (edit.at === "row") gates[edit.net] = withRowFlipped(gates[edit.net], edit.row);
      if (edit.at !== "output") stale[edit.net] = 1;
    }
    for (const edit of edits) if (edit.at === "stem") gates[edit.net] = constantGate(edit.value);
    for (const net of wiring.order) {
      if (stale[net] === 0) continue;
      const value = evaluate(gates[net], wiring.drivers[net], values, zeros);
      if (same(value, values[net])) continue;
      values[net] = value;
      for (const reader of wiring.readers[net]) stale[reader] = 1;
    }
    const [wrong, wrongOutputs]: [Mask[], number[]] = [[], []];
    let [failing, wrongBits] = [zeros, 0];
    wiring.outputs.forEach((net, output) => {
      const differing = and(xor(values[net], sample.expected[output]), sample.known[output]);
      const count = size(differing);
      wrong.push(count === 0 ? zeros : differing);
      if (count === 0) return;
      wrongOutputs.push(output);
      failing = or(failing, differing);
      wrongBits += count;
    });
    this.model = model;
    this.gates = gates;
    this.values = values;
    this.wrong = wrong;
    this.wrongOutputs = wrongOutputs;
    this.failing = failing;
    this.cost = wrongBits + size(failing);
  }

  /** Whether editing the rows or pins of `net` can have an effect. */
  isOpenMacro(net: number): boolean {
    return isMacro(this.model, net) && !this.edits.some((edit) => edit.at === "stem" && edit.net === net);
  }

  /** The row that `pattern` applies to the macro. */
  rowAt(net: number, pattern: number): string {
    let row = "";
    for (const driver of this.wiring.drivers[net]) row += bitOf(this.values[driver], pattern) ? "1" : "0";
    return row;
  }

  /** The patterns that apply the same row to the macro as `pattern` does. */
  sharingRow(net: number, pattern: number): Mask {
    const mask = this.values[this.values.length - 1].slice();
    for (const driver of this.wiring.drivers[net]) {
      const value = this.values[driver];
      const negated = bitOf(value, pattern) - 1;
      for (let word = 0; word < mask.length; word++) mask[word] &= value[word] ^ negated;
    }
    return mask;
  }

  /** The macro's value if each of `pins` carried the matching one of `carried`. */
  valueWith(net: number, pins: readonly number[], carried: readonly Mask[]): Mask {
    const drivers = this.wiring.drivers[net];
    const inputs = drivers.map((driver) => this.values[driver]);
    for (let i = 0; i < pins.length; i++) inputs[pins[i]] = carried[i];
    return evaluate(
      this.gates[net],
      drivers.map((_, pin) => pin),
      inputs,
      this.sample.zeros,
    );
  }

  /** The patterns on which complementing the pin complements the macro. */
  passing(net: number, pin: number): Mask {
    const complement = not(this.values[this.wiring.drivers[net][pin]]);
    return xor(this.valueWith(net, [pin], [complement]), this.values[net]);
  }
}

/** The trial of `edits`, unless they close a loop, as part of a sound set of rewires can. */
export function trialOf(sample: Sample, edits: Edits): Trial | undefined {
  const wiring = wiringOf(sample.model, edits);
  return wiring.hasLoop ? undefined : new Trial(sample, edits, wiring);
}
