import type { Range } from "../../circuit/design.js";
import type { Bit, Wire, YosysModule } from "../../synthesize/yosys.js";
import { plain } from "./rtlil.js";

export interface NamedBit {
  readonly name: string;
  readonly bit: Bit;
  /** Where its wire is declared, in Yosys's words. */
  readonly src?: string;
}

/** Set on each wire that a clocked process assigns, before other wires are merged with it. */
export const REGISTER_MARK = "faultlab_register";

/** The bits of a wire from left to right as declared: `a[3]` comes first in `[3:0]`. */
export function bitsOf(key: string, { bits, offset = 0, upto, attributes: { src } }: Wire): NamedBit[] {
  // Yosys leaves the backslash on an escaped name that starts with a digit or a dollar sign.
  const name = plain(key);
  if (bits.length === 1) return [{ name, bit: bits[0], src }];
  return bits.map((bit, i) => ({ name: `${name}[${offset + (upto ? bits.length - 1 - i : i)}]`, bit, src })).reverse();
}

export function rangeOf({ bits, offset = 0, upto, attributes }: Wire): Range | undefined {
  if (bits.length === 1 && !attributes.single_bit_vector && offset === 0) return undefined;
  const high = offset + bits.length - 1;
  return upto ? { left: offset, right: high } : { left: high, right: offset };
}

/** A text that sorts wires: those of the top module first, then by where they are declared, then by name. */
function sortKey(name: string, { src = "", hdlname = "" }: Readonly<Record<string, string>>): string {
  const declared = src.split("|").map((place) => place.replace(/-.*/, ""));
  const padded = (text: string): string => text.replace(/\d+/g, (digits) => digits.padStart(10, "0"));
  return padded(`${hdlname.split(" ").length} ${declared.join(" ")} ${name}`);
}

export interface WireBit extends NamedBit {
  readonly register: boolean;
  readonly wire: Wire;
}

/** The bits of the wires that the source names, in the order of `sortKey`, and which of those wires are registers. */
export function wireBits({ netnames }: YosysModule): WireBit[] {
  return Object.entries(netnames)
    .filter(([, wire]) => !wire.hide_name)
    .map(([name, wire]) => ({ name, wire, key: sortKey(name, wire.attributes) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .flatMap(({ name, wire }) =>
      bitsOf(name, wire).map((named) => ({ ...named, wire, register: REGISTER_MARK in wire.attributes })),
    );
}

export function lastBitOf({ netnames }: YosysModule): number {
  return Object.values(netnames).reduce(
    (most, { bits }) => bits.reduce<number>((a, b) => Math.max(a, Number(b) || 0), most),
    1,
  );
}

/** What Xilinx's and Intel's attributes say, as bits. */
function vendorInit({ bits, attributes: { INIT = "", altera_attribute: intel = "" } }: Wire): string {
  const level = /^([SR])$/.exec(INIT)?.[1] ?? /POWER_UP_LEVEL\s+(HIGH|LOW)/i.exec(intel)?.[1];
  if (level) return (/^[SH]/i.test(level) ? "1" : "0").repeat(bits.length);
  return /^[01]+ ?$/.test(INIT) ? INIT.trim().padStart(bits.length, "0") : "";
}

/** The declared power-up values, `0` or `1`. */
export function initialValues({ netnames }: YosysModule): Map<Bit, string> {
  const values = new Map<Bit, string>();
  for (const wire of Object.values(netnames)) {
    const init = wire.attributes.init ?? vendorInit(wire);
    wire.bits.forEach((bit, i) => {
      const value = init.at(-1 - i);
      if (value === "0" || value === "1") values.set(bit, value);
    });
  }
  return values;
}
