// What one macro computes, in the terms of a textbook: a gate's name, a formula, the cubes that set or pass a value.
import { compactCover, type Cover, cubesWhere, NARROW_COVER, primeCover, truthTable } from "../circuit/cover.js";
import { type Cube, cubesMeet, intersectCubes, withBit } from "../circuit/cube.js";
import { nameText } from "../circuit/fault.js";
import { coverOfGate, faninsOf, type Netlist, Op } from "../circuit/netlist.js";
import { InputError } from "../support/errors.js";
import { memoized } from "../support/memo.js";

/** A gate that has a symbol. `inverted` has a 1 for each pin that enters through a bubble, if any does. */
export interface PlainGate {
  readonly op: Op;
  readonly inverted?: string;
}

const complement = (cube: Cube): Cube => cube.replace(/[01]/g, (bit) => (bit === "0" ? "1" : "0"));

/** The function as one product of all its pins, if it or its complement is one. */
function singleCube({ cubes, value, width }: Cover): { cube: Cube; value: number } | undefined {
  if (cubes.length === 1) return cubes[0].includes("-") ? undefined : { cube: cubes[0], value };
  if (cubes.length !== width || !cubes.every((cube) => /^-*[01]-*$/.test(cube))) return undefined;
  const literals = Array.from({ length: width }, (_, pin) => cubes.find((cube) => cube[pin] !== "-")?.[pin] ?? "-");
  return literals.includes("-") ? undefined : { cube: complement(literals.join("")), value: 1 - value };
}

const gateOfCover = memoized((written: Cover): PlainGate => {
  const cover = compactCover(written);
  const { cubes, value, width } = cover;
  if (cubes.length === 0) return { op: value ? Op.Const0 : Op.Const1 };
  if (cubes.some((cube) => !/[01]/.test(cube))) return { op: value ? Op.Const1 : Op.Const0 };
  const single = singleCube(cover);
  if (single) {
    const { cube, value } = single;
    if (width === 1) return { op: Number(cube) === value ? Op.Buf : Op.Not };
    if (!cube.includes("0")) return { op: value ? Op.And : Op.Nand };
    if (!cube.includes("1")) return { op: value ? Op.Nor : Op.Or };
    return value ? { op: Op.And, inverted: complement(cube) } : { op: Op.Or, inverted: cube };
  }
  if (width > NARROW_COVER) return { op: Op.Cover };
  const table = truthTable(cover);
  const isParity = table.every((bit, row) => row === 0 || bit !== table[row & (row - 1)]);
  return { op: !isParity ? Op.Cover : table[0] ? Op.Xnor : Op.Xor };
});

/** The gate that drives `net`. Its `op` is `Cover` only for a table that is no plain gate. */
export function plainGateOf(netlist: Netlist, net: number): PlainGate {
  const op = netlist.ops[net] as Op;
  return op === Op.Cover ? gateOfCover(netlist.covers[net] as Cover) : { op };
}

const GATE_NAMES = "input flip-flop BUF NOT AND NAND OR NOR XOR XNOR LUT 0 1 0 1".split(" ");

/** A gate with bubbles on its pins has no name of its own. */
export function gateName(netlist: Netlist, net: number): string {
  const { op, inverted } = plainGateOf(netlist, net);
  return GATE_NAMES[inverted ? Op.Cover : op];
}

/** A macro's function over the names of its pins: `not C or (A and g3)`. */
export function formulaOf(netlist: Netlist, net: number): string {
  const pins = Array.from(faninsOf(netlist, net), (fanin) => nameText(netlist.names[fanin]));
  const { op } = plainGateOf(netlist, net);
  if (op >= Op.Const0) return GATE_NAMES[op];
  if (op === Op.Xor || op === Op.Xnor) return op === Op.Xor ? pins.join(" xor ") : `not (${pins.join(" xor ")})`;
  if (op === Op.Or && netlist.ops[net] === Op.Or) return pins.join(" or ");
  if (op === Op.Nand || op === Op.Nor) return `not (${pins.join(op === Op.Nand ? " and " : " or ")})`;
  const cover = coverOfGate(netlist, net);
  const narrow = cover.width <= NARROW_COVER;
  const cubes = narrow ? cubesWhere(truthTable(cover), 1) : cover.cubes;
  const products = cubes
    .map((cube) => pins.flatMap((pin, i) => (cube[i] === "-" ? [] : cube[i] === "1" ? pin : `not ${pin}`)))
    .map((literals, i) => ({ literals, first: cubes[i].search(/[01]/) }))
    .sort((a, b) => a.literals.length - b.literals.length || a.first - b.first)
    .map(({ literals }) =>
      literals.length > 1 && cubes.length > 1 ? `(${literals.join(" and ")})` : literals.join(" and "),
    );
  return narrow || cover.value === 1 ? products.join(" or ") : `not (${products.join(" or ")})`;
}

/** The least assignments to a macro's pins that do something, as cubes. */
export interface GateCubes {
  /** By value: those that set the output to it. */
  readonly setting: readonly [readonly Cube[], readonly Cube[]];
  /** Those of the other pins under which the output follows `pin`, or its complement. */
  passing(pin: number): readonly Cube[];
}

const meet = (a: Cube, b: Cube): Cube[] => (cubesMeet(a, b) ? [intersectCubes(a, b)] : []);

function cubesOfCover(cover: Cover): GateCubes {
  const { width } = cover;
  const primes = (value: 0 | 1): readonly Cube[] => {
    if (width <= NARROW_COVER) return primeCover({ width, cubes: cubesWhere(truthTable(cover), value), value }).cubes;
    const single = singleCube(cover);
    if (!single) return cover.cubes.length > 0 === (cover.value === value) ? ["-".repeat(width)] : [];
    if (single.value === value) return [single.cube];
    return Array.from(complement(single.cube), (bit, pin) => withBit("-".repeat(width), pin, bit));
  };
  const setting = [primes(0), primes(1)] as const;
  const known: Cube[][] = [];
  const passing = (pin: number): Cube[] => {
    const [low, high] = setting.map((cubes) => cubes.filter((cube) => cube[pin] !== "-"));
    const free = (cube: Cube): Cube => withBit(cube, pin, "-");
    return [...new Set(low.flatMap((a) => high.flatMap((b) => (a[pin] === b[pin] ? [] : meet(free(a), free(b))))))];
  };
  return { setting, passing: (pin) => (known[pin] ??= passing(pin)) };
}

const cubesByFunction = memoized((_netlist: Netlist) => new Map<Cover | string, GateCubes>());

export function gateCubes(netlist: Netlist, net: number): GateCubes {
  const [known, width] = [cubesByFunction(netlist), faninsOf(netlist, net).length];
  const key = netlist.ops[net] === Op.Cover ? (netlist.covers[net] as Cover) : `${netlist.ops[net]} ${width}`;
  if (!known.has(key)) {
    const { op } = plainGateOf(netlist, net);
    if (width > NARROW_COVER && (op === Op.Cover || op === Op.Xor || op === Op.Xnor))
      throw new InputError(
        `${netlist.names[net]} has ${width} inputs, and a table or an XOR is explained up to ${NARROW_COVER}`,
        { hint: "load the circuit with lut = 6" },
      );
    known.set(key, cubesOfCover(coverOfGate(netlist, net)));
  }
  return known.get(key) as GateCubes;
}
