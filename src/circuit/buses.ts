import { addTo } from "../support/multimap.js";
import type { Design } from "./design.js";

/** Signals whose names differ only in a last index, as `data[1]` and `data[0]` do; or one signal that has no index. */
export interface Bus {
  readonly name: string;
  /** Where its bits stand among the names that were grouped, the most significant first. */
  readonly places: readonly number[];
  /** The index of each of those bits. Empty for a signal that has none. */
  readonly indices: readonly number[];
}

const BITS_OF_A_NUMBER = 53;

/** `mem[2][7]` is bit 7 of `mem[2]`. */
export function splitIndex(name: string): { base: string; index?: number } {
  const [, base, index] = /^(.+)\[(0|-?[1-9]\d{0,8})\]$/s.exec(name) ?? [];
  return base === undefined ? { base: name } : { base, index: Number(index) };
}

/** The ports declared as `[0:7]`, whose lowest index is the most significant. */
function ascendingPorts(design?: Design): Set<string> {
  const names = new Set<string>();
  for (const { name, direction, bits } of design?.ports ?? []) {
    const [left, next] = bits.slice(0, 2).map((bit) => splitIndex(bit).index);
    if (left === undefined || next === undefined || left > next) continue;
    for (const suffix of direction === "inout" ? ["", "_out", "_enable"] : [""]) names.add(name + suffix);
  }
  return names;
}

/**
 * Groups ports or registers, in the order of first appearance. The highest index is the most significant, unless
 * `design` declares the port the other way round.
 */
export function busesOf(names: readonly string[], design?: Design): Bus[] {
  const taken = new Set(names);
  const groups = new Map<string, { place: number; index?: number }[]>();
  names.forEach((name, place) => {
    const { base, index } = splitIndex(name);
    const [key, bit] = index === undefined || taken.has(base) ? [name, { place }] : [base, { place, index }];
    addTo(groups, key, bit);
  });
  const ascending = ascendingPorts(design);
  return Array.from(groups, ([name, bits]) => {
    const sign = ascending.has(name) ? 1 : -1;
    bits.sort((a, b) => sign * ((a.index ?? 0) - (b.index ?? 0)));
    return { name, places: bits.map(({ place }) => place), indices: bits.flatMap(({ index }) => index ?? []) };
  });
}

/** Some bits of a bus by their indices: `data[7:4,1]`. */
export function rangeText(name: string, indices: readonly number[]): string {
  const ranges: [number, number][] = [];
  for (const index of indices) {
    const last = ranges.at(-1);
    if (last && Math.abs(last[1] - index) === 1) last[1] = index;
    else ranges.push([index, index]);
  }
  const texts = ranges.map(([left, right]) => (left === right ? `${left}` : `${left}:${right}`));
  return texts.length === 0 ? name : `${name}[${texts.join(",")}]`;
}

/** The bus's part of a row that has one character for each name. */
export function busBits({ places }: Pick<Bus, "places">, row: string): string {
  let bits = "";
  for (const place of places) bits += row[place];
  return bits;
}

/** As Verilog prints with `%h`: a digit is `x` if all its bits are unknown, and `X` if some are. */
export function hexText(bits: string): string {
  let text = "";
  for (let end = bits.length; end > 0; end -= 4) {
    const digit = bits.slice(Math.max(0, end - 4), end);
    text = (!digit.includes("x") ? parseInt(digit, 2).toString(16) : /[01]/.test(digit) ? "X" : "x") + text;
  }
  return text;
}

/** A number; past 53 bits, text such as `0x1f`; with an unknown bit, the bits. `bitsOfValue` reads each form back. */
export function busValue(bits: string): number | string {
  if (bits.includes("x")) return /^0x[01]+$/.test(bits) ? `0b${bits}` : bits;
  return bits.length > BITS_OF_A_NUMBER ? `0x${hexText(bits)}` : parseInt(bits, 2);
}

/** `sda_out` for `sda`. A bit of a bus stays one: `io_out[3]` for `io[3]`. */
export function withSuffix(name: string, suffix: string): string {
  const index = /\[-?\d+\]$/.exec(name)?.[0] ?? "";
  return `${name.slice(0, name.length - index.length)}_${suffix}${index}`;
}
