import type { Cover } from "../../circuit/cover.js";
import type { Logic } from "../../circuit/lower.js";
import { type Netlist, Op } from "../../circuit/netlist.js";

export const [ZERO, ONE] = [0, 1];

/** Nameless gates, each added after its fan-ins. Constants fold, by rules that also hold in three values. */
export class GateList implements Logic<number> {
  readonly zero: number = ZERO;
  private readonly ops: number[] = [Op.Tie0, Op.Tie1];
  private readonly covers: (Cover | undefined)[] = [undefined, undefined];
  private readonly pinStart: number[] = [0, 0, 0];
  private readonly pins: number[] = [];
  private powerup: string = "";
  /** The pins so far, those of a cover once for each cube: about the number of two-input gates. */
  size: number = 0;

  add(logic: Op | Cover, pins: readonly number[] = []): number {
    const cover = typeof logic === "number" ? undefined : logic;
    for (const pin of pins) this.pins.push(pin);
    this.size += pins.length * (cover?.cubes.length ?? 1);
    this.pinStart.push(this.pins.length);
    this.covers.push(cover);
    return this.ops.push(cover ? Op.Cover : (logic as Op)) - 1;
  }

  /** It keeps its value, until `connect` gives it another. */
  flipflop(powerup: string): number {
    this.powerup += powerup;
    return this.add(Op.FlipFlop, [this.ops.length]);
  }

  connect(flipflop: number, next: number): void {
    this.pins[this.pinStart[flipflop]] = next;
  }

  not(a: number): number {
    return a <= ONE ? ONE - a : this.add(Op.Not, [a]);
  }

  and(a: number, b: number): number {
    return a === ZERO || b === ONE ? a : b === ZERO || a === ONE ? b : this.add(Op.And, [a, b]);
  }

  or(a: number, b: number): number {
    return a === ONE || b === ZERO ? a : b === ONE || a === ZERO ? b : this.add(Op.Or, [a, b]);
  }

  xor(a: number, b: number): number {
    return this.add(Op.Xor, [a, b]);
  }

  /** 1 where `signals` spell `bits`. */
  equal(signals: readonly number[], bits: string): number {
    return signals.reduce((all, signal, i) => this.and(all, bits[i] === "1" ? signal : this.not(signal)), ONE);
  }

  /** Exact in three values as long as `condition` is known. */
  select(condition: number, yes: number, no: number): number {
    if (yes === ONE) return this.or(condition, no);
    return this.or(this.and(condition, yes), this.and(this.not(condition), no));
  }

  /** The sources in the order in which they were added, and the gates that they, `outputs` and `kept` need. */
  build(like: Netlist, outputs: readonly number[], kept: readonly number[]): { netlist: Netlist; nets: Int32Array } {
    const { ops, pins, pinStart } = this;
    const withOp = (op: Op): number[] => [...ops.keys()].filter((gate) => ops[gate] === op);
    const [inputs, flipflops] = [withOp(Op.Input), withOp(Op.FlipFlop)];
    const needed = new Uint8Array(ops.length);
    for (const gate of outputs.concat(kept)) needed[gate] = 1;
    for (const flipflop of flipflops) needed[pins[pinStart[flipflop]]] = 1;
    for (let gate = ops.length - 1; gate >= 0; gate--)
      if (needed[gate]) for (let pin = pinStart[gate]; pin < pinStart[gate + 1]; pin++) needed[pins[pin]] = 1;
    const order = inputs.concat(flipflops);
    for (let gate = 0; gate < ops.length; gate++) if (needed[gate] && ops[gate] > Op.FlipFlop) order.push(gate);
    const nets = new Int32Array(ops.length);
    order.forEach((gate, net) => (nets[gate] = net));
    const [faninStart, fanins] = [new Int32Array(order.length + 1), new Int32Array(pins.length)];
    let end = 0;
    order.forEach((gate, net) => {
      for (let pin = pinStart[gate]; pin < pinStart[gate + 1]; pin++) fanins[end++] = nets[pins[pin]];
      faninStart[net + 1] = end;
    });
    const netlist = {
      name: like.name,
      names: order.map((_, net) => String(net)),
      inputCount: inputs.length,
      flipflopCount: flipflops.length,
      ops: new Uint8Array(order.map((gate) => ops[gate])),
      faninStart,
      fanins: fanins.subarray(0, end),
      covers: order.map((gate) => this.covers[gate]),
      outputs: Int32Array.from(outputs, (gate) => nets[gate]),
      outputNames: like.outputNames,
      powerup: this.powerup,
    };
    return { netlist, nets };
  }
}
