import type { NetlistBuilder } from "../circuit/builder.js";
import { type Cover, coverOfTable } from "../circuit/cover.js";
import { Op } from "../circuit/netlist.js";
import type { Bit, Cell } from "./yosys.js";

/** On the pins select, when 0, when 1. */
export const MULTIPLEXER: Cover = { width: 3, cubes: ["01-", "1-1"], value: 1 };

/** `select ? high : low`, as a gate of two pins where one side is constant. An undefined value is 0. */
function choice(select: Bit, low: Bit, high: Bit): [Op | Cover, Bit[]] {
  if (typeof low === "string") return [low === "1" ? { width: 2, cubes: ["10"], value: 0 } : Op.And, [select, high]];
  if (typeof high === "string") return [high === "1" ? Op.Or : { width: 2, cubes: ["01"], value: 1 }, [select, low]];
  return [MULTIPLEXER, [select, low, high]];
}

/** Yosys's gates of one bit, with the letters of their pins. */
const GATES: Readonly<Record<string, readonly [Op, string]>> = {
  $_BUF_: [Op.Buf, "A"],
  $_NOT_: [Op.Not, "A"],
  $_AND_: [Op.And, "AB"],
  $_OR_: [Op.Or, "AB"],
  $_XOR_: [Op.Xor, "AB"],
  $_XNOR_: [Op.Xnor, "AB"],
};

export interface CellGate {
  readonly logic: Op | Cover;
  readonly pins: readonly Bit[];
  readonly output: Bit;
}

/** The cell as a gate, if it is a simple gate or a look-up table. */
export function gateOf({ type, parameters, connections }: Cell): CellGate | undefined {
  if (type === "$lut") {
    const logic = coverOfTable(Uint8Array.from(parameters.LUT, Number).reverse());
    return { logic, pins: connections.A.toReversed(), output: connections.Y[0] };
  }
  if (type === "$_MUX_") {
    const [logic, pins] = choice(connections.S[0], connections.A[0], connections.B[0]);
    return { logic, pins, output: connections.Y[0] };
  }
  if (!Object.hasOwn(GATES, type)) return undefined;
  const [logic, letters] = GATES[type];
  return { logic, pins: Array.from(letters, (letter) => connections[letter][0]), output: connections.Y[0] };
}

/** Gives the bits of a Yosys module their nets in a builder. The first name that a bit is offered is the one it keeps. */
export class BitNames {
  private readonly names: Map<Bit, string> = new Map();

  constructor(private readonly builder: NetlistBuilder) {}

  offer(bit: Bit, name: string, line?: number): void {
    if (typeof bit === "string" || this.names.has(bit) || this.builder.has(name)) return;
    this.names.set(bit, name);
    this.builder.net(name, line);
  }

  /** Make every offer before the first call. A constant gets a gate, and an undefined value is 0. */
  name(bit: Bit): string {
    if (typeof bit === "string" && bit !== "1") bit = "0";
    let name = this.names.get(bit);
    if (name === undefined) {
      name = this.builder.freshName(typeof bit === "string" ? `const${bit}` : `n${bit}`);
      this.names.set(bit, name);
      if (typeof bit === "string") this.builder.gate(name, bit === "1" ? Op.Const1 : Op.Const0, []);
      else this.builder.net(name);
    }
    return name;
  }

  net(bit: Bit): number {
    return this.builder.net(this.name(bit));
  }

  addGate({ logic, pins, output }: CellGate, line?: number): void {
    const fanins = pins.map((pin) => this.net(pin));
    this.builder.gate(this.name(output), logic, fanins, line);
  }
}
