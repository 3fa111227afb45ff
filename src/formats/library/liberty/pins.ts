// A cell's pins, with its buses and bundles taken apart.
import type { Range } from "../../../circuit/design.js";
import { checkLimit } from "../../../support/limits.js";
import { rangeIndices, rangeWidth } from "../../range.js";
import type { Source } from "../../source.js";
import type { Group } from "./groups.js";

export interface Pin {
  readonly name: string;
  readonly line: number;
  /** Its own, over those of its bus or bundle. */
  readonly attributes: ReadonlyMap<string, string>;
  /** Its place from the left in that bus or bundle. */
  readonly place?: number;
}

export interface Pins {
  readonly pins: readonly Pin[];
  /** The names of the pins of each bus and bundle. */
  readonly members: ReadonlyMap<string, readonly string[]>;
  readonly buses: ReadonlyMap<string, Range>;
}

export function readPins(source: Source, cell: Group, types: readonly Group[]): Pins {
  const [pins, members, buses] = [[] as Pin[], new Map<string, string[]>(), new Map<string, Range>()];
  const bitsOf = (name: string, range: Range, line: number): string[] => {
    checkLimit("busBits", pins.length + rangeWidth(range), { place: source.place(line) });
    return rangeIndices(range).map((index) => `${name}[${index}]`);
  };
  const namesOf = ({ names, line }: Group): string[] =>
    names.flatMap((name) => {
      const [, bus, left, right] = /^(.+)\[(\d+):(\d+)\]$/.exec(name) ?? [];
      return bus ? bitsOf(bus, { left: Number(left), right: Number(right) }, line) : name;
    });
  const rangeOf = ({ names, attributes, line }: Group): Range => {
    const type = [...cell.groups, ...types].find(
      (group) => group.kind === "type" && group.names[0] === attributes.get("bus_type"),
    );
    const [from, to, width = 1] = ["bit_from", "bit_to", "bit_width"].map((key) =>
      type?.attributes.has(key) ? Number(type.attributes.get(key)) : undefined,
    );
    const downward = type?.attributes.get("downto") === "true";
    const [left, right] = [
      from ?? (downward ? (to ?? 0) + width - 1 : 0),
      to ?? (downward ? 0 : (from ?? 0) + width - 1),
    ];
    if (type && Number.isInteger(left) && Number.isInteger(right)) return { left, right };
    throw source.error(`the bus ${names[0]} of cell ${cell.names[0]} has no type that gives its bits`, line);
  };
  for (const group of cell.groups) {
    const { kind, names, line, attributes } = group;
    if (kind === "pin") for (const name of namesOf(group)) pins.push({ name, line, attributes });
    if (kind !== "bus" && kind !== "bundle") continue;
    if (kind === "bus") buses.set(names[0], rangeOf(group));
    const range = buses.get(names[0]);
    const bits = range ? bitsOf(names[0], range, line) : (attributes.get("members")?.match(/[^\s,]+/g) ?? []);
    members.set(names[0], bits);
    const own = new Map(group.groups.flatMap((inner) => namesOf(inner).map((name) => [name, inner.attributes])));
    bits.forEach((name, place) =>
      pins.push({ name, line, place, attributes: new Map([...attributes, ...(own.get(name) ?? [])]) }),
    );
  }
  return { pins, members, buses };
}
