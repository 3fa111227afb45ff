import { applyFaults } from "../../src/circuit/apply.js";
import { NetlistBuilder } from "../../src/circuit/builder.js";
import { makeCircuit, startState } from "../../src/circuit/circuit.js";
import { coverOfTable } from "../../src/circuit/cover.js";
import { Op } from "../../src/circuit/netlist.js";
import { packVectors } from "../../src/circuit/vectors.js";
import { plainTrace } from "../../src/simulate/plain/simulate.js";
import { mismatches, setBits } from "../../src/simulate/trace.js";
import { finish } from "../../src/support/steps.js";
import { randomMachine } from "../support/random-circuits.js";

const GATES = [Op.And, Op.Nand, Op.Or, Op.Nor, Op.And, Op.Nor, Op.Xor, Op.Xnor, Op.Not, Op.Not, Op.Buf, Op.Cover];
const numbered = (stem, count) => Array.from({ length: count }, (_, i) => stem + i);

/** A netlist with what a compiler may trip on: constants, dead gates, chains, and outputs and flip-flops on any net. */
export function awkwardNetlist(random, { flipflops, gates = 5 + random.below(40) }) {
  const builder = new NetlistBuilder("awkward");
  const nets = numbered("i", 1 + random.below(5)).map((name) => builder.input(name));
  nets.push(...numbered("q", flipflops).map((name) => builder.net(name)));
  const pick = () => random.pick(random.below(2) ? nets : nets.slice(-3));
  for (const name of numbered("g", gates)) {
    const op = random.below(30) === 0 ? random.pick([Op.Const0, Op.Const1]) : random.pick(GATES);
    const pins = Array.from({ length: op === Op.Not || op === Op.Buf ? 1 : 1 + random.below(4) }, pick);
    const logic = op === Op.Cover ? coverOfTable(Uint8Array.from(random.bits(2 ** pins.length), Number)) : op;
    nets.push(builder.gate(name, logic, pins));
  }
  for (const name of numbered("q", flipflops)) builder.flipflop(name, pick(), random.pick("01x"));
  for (const name of numbered("o", 1 + random.below(3))) builder.output(name, pick());
  return makeCircuit({ netlist: builder.build() });
}

/** In turn: combinational, sequential, sequential with upsets, and a state table with gaps. */
export function anyCircuit(random, trial) {
  if (trial % 4 === 3) return randomMachine(random, { inputs: 2, outputs: 2, states: 2 + random.below(5), gaps: 20 });
  const circuit = awkwardNetlist(random, { flipflops: trial % 4 === 0 ? 0 : 1 + random.below(8) });
  const upset = () => ({
    kind: "upset",
    flipflop: random.pick(circuit.flipflops),
    cycle: random.pick([1, 2, 40, 129]),
  });
  return trial % 4 === 2 ? applyFaults(circuit, [upset(), upset(), upset()]) : circuit;
}

/** Mostly zeros or mostly ones at times, so that faults stay hidden for long; `unknowns` is a share in percent. */
export function somePatterns(random, circuit, count, unknowns) {
  const alphabets = circuit.inputs.map(() => random.pick(["01", "01", "0".repeat(60) + "1", "1".repeat(60) + "0"]));
  const row = () => alphabets.map((bits) => (random.below(100) < unknowns ? "x" : random.pick(bits))).join("");
  return packVectors(Array.from({ length: count }, row), alphabets.length);
}

export const traceOf = (circuit, patterns, start) => finish(plainTrace(circuit, patterns, startState(circuit, start)));

/** Each fault built into a copy of the circuit. */
export function oneByOne(circuit, faults, patterns, start) {
  const { outputs } = traceOf(circuit, patterns, start);
  return Int32Array.from(faults, (fault) => {
    const faulty = traceOf(applyFaults(circuit, [fault].flat()), patterns, start);
    return setBits(mismatches(outputs, faulty.outputs))[0] ?? -1;
  });
}
