// The flip-flops of a code word, with the clock edge and the asynchronous controls of the bits that they stand for.
import { withSuffix } from "../circuit/buses.js";
import type { Circuit } from "../circuit/circuit.js";
import type { AsynchronousControl, AsynchronousFlipflop, DesignFlipflop } from "../circuit/design.js";
import { Op } from "../circuit/netlist.js";
import { MULTIPLEXER } from "../synthesize/cells.js";
import type { Gates } from "./gates.js";
import { type Storage } from "./storage.js";
import type { Word } from "./words.js";

export interface StoredWord extends Word {
  readonly storage: Storage;
}

/** The handle that now has the value of one of the machine's nets. */
export type Image = (net: string) => number;

function overridden(gates: Gates, name: string, controls: readonly AsynchronousControl[], otherwise: number): number {
  const { builder } = gates;
  return controls.reduceRight((rest, { signal, active, value }, k) => {
    const [own, pin] = [k === 0 ? name : builder.freshName(`${name}_part`), builder.net(signal)];
    if (typeof value === "string")
      return gates.named(own, MULTIPLEXER, active ? [pin, rest, builder.net(value)] : [pin, builder.net(value), rest]);
    return gates.named(own, { width: 2, cubes: [`${1 - active}${1 - value}`], value: value ? 0 : 1 }, [pin, rest]);
  }, otherwise);
}

export class Register {
  /** What the flip-flops show once the controls have acted. `write` defines those that are gates. */
  readonly settled: readonly number[];
  private readonly settles: boolean;

  constructor(
    private readonly machine: Circuit,
    private readonly word: StoredWord,
    private readonly reading: Gates,
  ) {
    const { builder } = reading;
    this.settles = word.byPins && word.controls[0].length > 0;
    this.settled = word.storage.flipflops.map((name) =>
      builder.net(this.settles ? builder.freshName(withSuffix(name, "held")) : name),
    );
  }

  get asynchronous(): AsynchronousFlipflop[] {
    const flipflops = this.settles ? this.word.storage.flipflops : [];
    return flipflops.map((flipflop, i) => ({ flipflop, settled: this.reading.builder.nameOf(this.settled[i]) }));
  }

  /** Each flip-flop's next value and description, given what the word's bits take at their edge. */
  write(gates: Gates, bits: readonly number[], image: Image): { next: number; described: DesignFlipflop }[] {
    const { builder } = gates;
    const { storage, edge, gating, byPins } = this.word;
    const [data, allControls] = [storage.write(gates, bits), this.controls(image)];
    const input = edge === undefined ? undefined : this.machine.design?.edges[edge].input;
    const gate = gating?.gate === undefined ? undefined : builder.nameOf(image(gating.gate));
    // A control that is part of the data acts without an edge, so such a word is written in every step.
    const enables = (byPins || allControls[0].length === 0 ? [input, gate] : []).flatMap((net) => net ?? []);
    const pins = enables.map((net) => builder.net(net));
    const enable = pins.length > 1 ? gates.add("word_written", Op.And, pins) : pins.at(0);
    return storage.flipflops.map((flipflop, i) => {
      const controls = allControls[i];
      let next = data[i];
      if (enable !== undefined)
        next = gates.add(withSuffix(flipflop, "clocked"), MULTIPLEXER, [enable, this.settled[i], next]);
      if (this.settles) {
        overridden(this.reading, builder.nameOf(this.settled[i]), controls, builder.net(flipflop));
        next = overridden(gates, builder.freshName(withSuffix(flipflop, "stored")), controls, next);
      }
      const described = { flipflop, edge, gate, clock: gating?.clock, data: builder.nameOf(data[i]), controls };
      return { next, described: !byPins && controls.length > 0 ? { ...described, entangled: true } : described };
    });
  }

  /** By flip-flop. Each control forces the code word of the values that it gave the bits. */
  private controls(image: Image): AsynchronousControl[][] {
    const { reading, word } = this;
    const { builder } = reading;
    const forced = word.controls[0].map(({ signal, active }, k) => {
      const values = word.controls.map((controls) => controls[k].value);
      const netOf = (value: string | 0 | 1): number =>
        typeof value === "string" ? image(value) : reading.add("forced", value ? Op.Const1 : Op.Const0, []);
      const code = values.every((value) => typeof value === "number")
        ? Array.from(word.storage.encode(values.join("")), (bit) => Number(bit) as 0 | 1)
        : word.storage.write(reading, values.map(netOf)).map((net) => builder.nameOf(net));
      return code.map((value) => ({ signal: builder.nameOf(image(signal)), active, value }));
    });
    return word.storage.flipflops.map((_, i) => forced.map((controls) => controls[i]));
  }
}
