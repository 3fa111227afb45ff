import type { Vectors } from "../../circuit/vectors.js";
import { adjacency } from "../../simulate/adjacency.js";
import { type Arena, arenasFor, Plan } from "../../simulate/wasm/arena.js";
import { reserveBitSet } from "../../simulate/wasm/bit-set.js";
import { LANE_BYTES, LANE_WORDS, LANES } from "../../simulate/wasm/values.js";
import type { Steps } from "../../support/steps.js";
import type { Compiled } from "./compile.js";
import { clock, evaluate, screen, step } from "./kernels.js";
import {
  CELL_HEAD,
  COMPLEMENT,
  DIFFERENCES,
  Field,
  MOST_LANE_BYTES,
  NODE_BYTES,
  NODE_SHIFT,
  SETTINGS,
  Sink,
} from "./layout.js";

const kernels = { clock, evaluate, screen, step };
const arenas = arenasFor(kernels);

/** The kernels hold the good circuit's values for this many cycles at a time. */
export const BLOCK = LANES;
/** Groups are narrower in a circuit whose differences would take more. */
const MOST_DIFFERENCE_BYTES = 2 ** 28;
const NODES_IN_A_STEP = 1_000_000;

export type Addresses = Readonly<Record<keyof typeof SETTINGS.cells, number>>;

/** A compiled circuit in the kernels' memory, with the good values of one block of cycles. */
export class Machine {
  readonly arena: Arena<keyof typeof kernels>;
  readonly at: Addresses;
  /** The most faulty circuits that a group can hold. */
  readonly lanes: number;
  private readonly nodes: number;

  constructor(readonly circuit: Compiled) {
    const { inputs, next, size, outputs, alarms } = circuit;
    const count = size + outputs.length + alarms.length + next.length;
    const affordable = Math.ceil(MOST_DIFFERENCE_BYTES / (count + next.length) / LANE_BYTES) * LANE_BYTES;
    const width = Math.min(MOST_LANE_BYTES, affordable);
    const plan = new Plan();
    plan.reserve(MOST_LANE_BYTES);
    this.lanes = 8 * width;
    this.nodes = plan.reserve(NODE_BYTES * count);
    const differences = (many: number = 1): number => plan.reserve(many * width) - DIFFERENCES;
    const cells = (): number => plan.reserve((next.length + 1) * (CELL_HEAD + width));
    this.at = {
      firstGate: this.addressOf(2 * (1 + inputs + next.length)),
      firstSink: this.addressOf(2 * size),
      firstStateSink: this.addressOf(2 * (count - next.length)),
      end: this.addressOf(2 * count),
      queue: reserveBitSet(plan, this.addressOf(2 * count) >> NODE_SHIFT),
      changed: plan.reserve(4 * size),
      scratch: differences(size + 1),
      width,
      live: differences(),
      wrong: differences(),
      alarmed: differences(),
      spread: differences(),
      kept: differences(),
      cells: cells(),
      cellsEnd: 0,
      spareCells: cells(),
    };
    const fanouts = plan.reserve(4 * (2 * size + count));
    this.arena = arenas(plan);
    SETTINGS.write(this.arena.heap, this.at);
    this.writeRecords(count, fanouts);
  }

  /** The address of a bit of state. */
  nodeOf(bit: number): number {
    return this.addressOf(2 * (1 + this.circuit.inputs + bit));
  }

  /** The words of one of the named differences. */
  words(name: "live" | "wrong" | "alarmed" | "spread" | "kept"): Int32Array {
    const first = (this.at[name] + DIFFERENCES) >> 2;
    return this.arena.heap.subarray(first, first + this.lanes / 32);
  }

  /** Takes a block whose states are known: four words for each flip-flop. */
  load(patterns: Vectors, block: number, states: Int32Array): void {
    this.setInputs(patterns, block);
    for (let at = 0; at < states.length; at++) this.setWord(this.nodeOf(at >> 2), at & 3, states[at]);
    this.arena.call.evaluate();
  }

  /** Simulates a block from `state`, a byte for each flip-flop, which it advances. `states` gets what `load` takes. */
  *simulate(patterns: Vectors, block: number, state: Uint8Array, states?: Int32Array): Steps<void> {
    const { heap, call } = this.arena;
    this.setInputs(patterns, block);
    for (let at = 0; at < LANE_WORDS * state.length; at++) this.setWord(this.nodeOf(at >> 2), at & 3, -state[at >> 2]);
    const roundsInAStep = Math.ceil(NODES_IN_A_STEP / this.circuit.size);
    for (let round = 0; call.evaluate(), call.clock(); round++) if (round % roundsInAStep === 0) yield;
    for (let bit = 0; bit < state.length; bit++) {
      state[bit] = heap[(this.addressOf(this.circuit.next[bit]) >> 2) + LANE_WORDS - 1] >>> 31;
      for (let word = 0; states && word < LANE_WORDS; word++)
        states[LANE_WORDS * bit + word] = heap[(this.nodeOf(bit) >> 2) + word];
    }
  }

  private addressOf(literal: number): number {
    return this.nodes + ((literal >> 1) << NODE_SHIFT) + (literal & 1) * COMPLEMENT;
  }

  private setWord(node: number, word: number, ones: number): void {
    this.arena.heap[(node >> 2) + word] = ones;
    this.arena.heap[((node + COMPLEMENT) >> 2) + word] = ~ones;
  }

  private setInputs({ width, words, ones }: Vectors, block: number): void {
    for (let input = 0; input < width; input++) {
      for (let word = 0, from = LANE_WORDS * block; word < LANE_WORDS; word++, from++)
        this.setWord(this.addressOf(2 * (1 + input)), word, from < words ? ones[input * words + from] : 0);
    }
  }

  private writeRecords(count: number, fanouts: number): void {
    const { heap } = this.arena;
    const { inputs, next, size, operands, shielded, outputs, alarms } = this.circuit;
    const firstGate = 1 + inputs + next.length;
    const drivers = [...outputs, ...alarms, ...next];
    const { start, targets } = adjacency(size, (add) => {
      for (let node = firstGate; node < size; node++) {
        for (let at = 3 * node; at < 3 * node + 3; at++) {
          const repeated = at > 3 * node && operands[at] >> 1 === operands[at - 1] >> 1;
          if (operands[at] > 1 && !repeated && !shielded.has(node)) add(operands[at] >> 1, node);
        }
      }
      drivers.forEach((literal, sink) => add(literal >> 1, size + sink));
    });
    const firstNumber = this.nodes >> NODE_SHIFT;
    for (let i = 0; i < targets.length; i++) heap[(fanouts >> 2) + i] = firstNumber + targets[i];
    const set = (node: number, field: number, value: number): number =>
      (heap[(this.addressOf(2 * node) + field) >> 2] = value);
    for (let node = 0; node < size; node++) {
      for (let pin = 0; pin < 3; pin++) set(node, Field.select + 4 * pin, this.addressOf(operands[3 * node + pin]));
      set(node, Field.fanouts, fanouts + 4 * start[node]);
      set(node, Field.fanoutsEnd, fanouts + 4 * start[node + 1]);
      for (let word = 0; node < firstGate && word < LANE_WORDS; word++) this.setWord(this.addressOf(2 * node), word, 0);
    }
    drivers.forEach((literal, sink) => {
      const bit = size + sink - (count - next.length);
      set(size + sink, Field.yes, this.addressOf(literal));
      set(size + sink, Field.no, bit >= 0 ? this.nodeOf(bit) : sink < outputs.length ? Sink.output : Sink.alarm);
    });
  }
}
