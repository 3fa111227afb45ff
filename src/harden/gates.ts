import type { NetlistBuilder } from "../circuit/builder.js";
import type { Cover } from "../circuit/cover.js";
import type { Cube } from "../circuit/cube.js";
import { Op } from "../circuit/netlist.js";

const WIDEST_XOR = 4;

/** Adds gates to a builder under names that are free, and remembers which it made. */
export class Gates {
  readonly made: string[] = [];

  constructor(readonly builder: NetlistBuilder) {}

  /** For a name that was set aside for this gate. */
  named(name: string, logic: Op | Cover, pins: readonly number[]): number {
    this.made.push(name);
    return this.builder.gate(name, logic, pins);
  }

  add(stem: string, logic: Op | Cover, pins: readonly number[]): number {
    return this.named(this.builder.freshName(stem), logic, pins);
  }

  any(name: string, pins: readonly number[]): number {
    return this.named(name, anyOf(pins), pins);
  }

  /** 1 where `pins` lie in `cube`. */
  match(stem: string, cube: Cube, pins: readonly number[]): number {
    const bits = cube.replaceAll("-", "");
    const used = pins.filter((_, i) => cube[i] !== "-");
    return bits === "1" ? used[0] : this.add(stem, { width: bits.length, cubes: [bits], value: 1 }, used);
  }

  /**
   * The parity of `data` and of `last`. With or without `last`, `data` is summed by the same tree: a prover then sees
   * at once that the check of a word undoes the writing of it.
   */
  parity(stem: string, data: readonly number[], last?: number): number {
    let pins = data;
    for (let part = 0; pins.length > WIDEST_XOR;) {
      const level = pins;
      pins = Array.from({ length: Math.ceil(level.length / WIDEST_XOR) }, (_, i) =>
        this.parity(`${stem}_part${part++}`, level.slice(i * WIDEST_XOR, (i + 1) * WIDEST_XOR)),
      );
    }
    if (last !== undefined) pins = [...pins, last];
    return pins.length === 1 ? pins[0] : this.add(stem, Op.Xor, pins);
  }
}

/** The logic of an OR gate with any number of pins. */
export function anyOf(pins: readonly number[]): Op {
  return pins.length === 0 ? Op.Const0 : pins.length === 1 ? Op.Buf : Op.Or;
}
