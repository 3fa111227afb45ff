import { type Cover, coverOfTable } from "../../circuit/cover.js";
import { Op } from "../../circuit/netlist.js";

export interface GateType {
  readonly logic: Op | Cover;
  /** Left out where any number from one up will do. */
  readonly pins?: number;
}

const cover = (...cubes: string[]): GateType => ({
  logic: { width: cubes[0].length, cubes, value: 1 },
  pins: cubes[0].length,
});

function spelled(names: string, type: GateType): [string, GateType][] {
  return names.split(" ").map((name) => [name, type]);
}

/** The ISCAS gates, ABC's additions, and the other functions of two inputs as Cirbo names them. */
export const GATE_TYPES: ReadonlyMap<string, GateType> = new Map([
  ...spelled("AND", { logic: Op.And }),
  ...spelled("NAND", { logic: Op.Nand }),
  ...spelled("OR", { logic: Op.Or }),
  ...spelled("NOR", { logic: Op.Nor }),
  ...spelled("XOR", { logic: Op.Xor }),
  ...spelled("XNOR NXOR", { logic: Op.Xnor }),
  ...spelled("NOT INV", { logic: Op.Not, pins: 1 }),
  ...spelled("BUF BUFF BUFFER IFF", { logic: Op.Buf, pins: 1 }),
  ...spelled("GND VSS CONST0 ALWAYS_FALSE", { logic: Op.Const0, pins: 0 }),
  ...spelled("VDD VCC CONST1 ALWAYS_TRUE", { logic: Op.Const1, pins: 0 }),
  ...spelled("MUX MUX2", cover("11-", "0-1")),
  ...spelled("GT", cover("10")),
  ...spelled("LT", cover("01")),
  ...spelled("GEQ", cover("1-", "-0")),
  ...spelled("LEQ", cover("0-", "-1")),
  ...spelled("LIFF", cover("1-")),
  ...spelled("RIFF", cover("-1")),
  ...spelled("LNOT", cover("0-")),
  ...spelled("RNOT", cover("-0")),
]);

/** The gate of that name in capitals, which may end in its number of inputs: `NAND3`. */
export function gateType(name: string): GateType | undefined {
  const known = GATE_TYPES.get(name);
  if (known) return known;
  const [, stem = "", pins] = /^([A-Z]+)([1-9]\d*)$/.exec(name) ?? [];
  const type = GATE_TYPES.get(stem);
  return type && (type.pins === undefined || type.pins === Number(pins)) ? { ...type, pins: Number(pins) } : undefined;
}

/** Bit n of `hex` is the value where the inputs spell n, the first input being the lowest bit. Nothing if it is too long. */
export function lutCover(hex: string, width: number): Cover | undefined {
  const bits = BigInt(`0x${hex}`).toString(2);
  // ABC fills a whole digit even for a table of one or two rows.
  if (bits.length > Math.max(4, 2 ** width)) return undefined;
  const table = new Uint8Array(2 ** width).map((_, row) => {
    let reversed = 0;
    for (let bit = 0; bit < width; bit++) reversed = 2 * reversed + ((row >> bit) & 1);
    return bits[bits.length - 1 - reversed] === "1" ? 1 : 0;
  });
  return coverOfTable(table);
}
