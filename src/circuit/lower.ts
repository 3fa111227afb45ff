import { compactCover, type Cover, primeCover } from "./cover.js";
import { type Netlist, Op, sourceCount } from "./netlist.js";

/** Anything that gates can be computed in: words of bits, graph literals, BDDs. */
export interface Logic<T> {
  readonly zero: T;
  not(a: T): T;
  and(a: T, b: T): T;
  /** Built from `and` and `not` where it is left out. */
  xor?(a: T, b: T): T;
  /** Takes the place of the plain sum of products. */
  cover?(cover: Cover, pins: readonly T[]): T;
  /** Values may be unknown, so a macro is lowered in the form that keeps as many known as can be. */
  readonly ternary?: boolean;
}

/** 32 two-valued patterns at once. */
export const wordLogic: Logic<number> = { zero: 0, not: (a) => ~a, and: (a, b) => a & b, xor: (a, b) => a ^ b };

/** One value, as the text `0`, `1` or `x`. */
export const ternaryLogic: Logic<string> = {
  zero: "0",
  not: (a) => (a === "x" ? a : a === "0" ? "1" : "0"),
  and: (a, b) => (a === "0" || b === "1" ? a : b),
  ternary: true,
};

function all<T>(logic: Logic<T>, values: readonly T[]): T {
  let result = values.length === 0 ? logic.not(logic.zero) : values[0];
  for (let i = 1; i < values.length; i++) result = logic.and(result, values[i]);
  return result;
}

function none<T>(logic: Logic<T>, values: readonly T[]): T {
  let result = logic.not(values.length === 0 ? logic.zero : values[0]);
  for (let i = 1; i < values.length; i++) result = logic.and(result, logic.not(values[i]));
  return result;
}

function parity<T>(logic: Logic<T>, values: readonly T[]): T {
  const xor = (a: T, b: T): T => logic.xor?.(a, b) ?? none(logic, [logic.and(a, b), none(logic, [a, b])]);
  return values.length === 0 ? logic.zero : values.reduce(xor);
}

export function lowerCover<T>(logic: Logic<T>, cover: Cover, pins: readonly T[]): T {
  if (logic.cover) return logic.cover(compactCover(cover), pins);
  const { cubes, value } = logic.ternary ? primeCover(cover) : compactCover(cover);
  const products = cubes.map((cube) => {
    const literals: T[] = [];
    for (let i = 0; i < cube.length; i++)
      if (cube[i] !== "-") literals.push(cube[i] === "1" ? pins[i] : logic.not(pins[i]));
    return all(logic, literals);
  });
  return value === 0 ? none(logic, products) : logic.not(none(logic, products));
}

/** The meaning of every gate, written once: the value of `net` given the values on its pins. */
export function lowerGate<T>(logic: Logic<T>, netlist: Netlist, net: number, pins: readonly T[]): T {
  switch (netlist.ops[net]) {
    case Op.Buf:
    case Op.And:
      return all(logic, pins);
    case Op.Not:
    case Op.Nand:
      return logic.not(all(logic, pins));
    case Op.Or:
      return logic.not(none(logic, pins));
    case Op.Nor:
      return none(logic, pins);
    case Op.Xor:
      return parity(logic, pins);
    case Op.Xnor:
      return logic.not(parity(logic, pins));
    case Op.Cover:
      return lowerCover(logic, netlist.covers[net] as Cover, pins);
    case Op.Const1:
    case Op.Tie1:
      return logic.not(logic.zero);
    default:
      return logic.zero;
  }
}

/** What the readers of a net see, where a glitch may change the value that its driver gives. */
export type Disturbance<T> = (value: T, net: number) => T;

/** The value of every net in one cycle, given those of the inputs and flip-flops. */
export function lowerNetlist<T>(
  logic: Logic<T>,
  netlist: Netlist,
  sources: ArrayLike<T>,
  disturbed: Disturbance<T> = (value) => value,
): T[] {
  const values = Array.from(sources, disturbed);
  for (let net = sourceCount(netlist); net < netlist.names.length; net++) {
    const pins: T[] = [];
    for (let pin = netlist.faninStart[net]; pin < netlist.faninStart[net + 1]; pin++)
      pins.push(values[netlist.fanins[pin]]);
    values.push(disturbed(lowerGate(logic, netlist, net, pins), net));
  }
  return values;
}
