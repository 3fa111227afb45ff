import type { Cube } from "../../circuit/cube.js";
import { coverOfGate, type Netlist, Op } from "../../circuit/netlist.js";
import type { Dialect } from "./dialect.js";

function literals({ not }: Dialect, cube: Cube, pins: readonly string[]): string[] {
  return pins.flatMap((pin, i) => (cube[i] === "-" ? [] : [cube[i] === "1" ? pin : not + pin]));
}

/** The condition that `pins` lie in `cube`; nothing if they always do. */
export function product(dialect: Dialect, cube: Cube, pins: readonly string[]): string | undefined {
  return literals(dialect, cube, pins).join(dialect.and) || undefined;
}

/** The function of the gate `net`, on the signals `pins`. */
export function gateExpression(dialect: Dialect, netlist: Netlist, net: number, pins: readonly string[]): string {
  const { not, and, or, xor } = dialect;
  const joined = (operator: string, terms: readonly string[], inverted: boolean): string => {
    if (terms.length === 0) return dialect.bit((operator === and) === inverted ? "0" : "1");
    if (!inverted) return terms.join(operator);
    return terms.length === 1 && pins.includes(terms[0]) ? not + terms[0] : `${not}(${terms.join(operator)})`;
  };
  const op = netlist.ops[net];
  if (op === Op.Xor || op === Op.Xnor) return joined(xor, pins, op === Op.Xnor);
  if (op === Op.Or || op === Op.Nor) return joined(or, pins, op === Op.Nor);
  const { cubes, value } = coverOfGate(netlist, net);
  const products = cubes.map((cube) => literals(dialect, cube, pins));
  if (products.some((terms) => terms.length === 0)) return dialect.bit(String(value));
  if (products.length === 1) return joined(and, products[0], value === 0);
  const sums = products.map((terms) => (terms.length === 1 ? terms[0] : `(${terms.join(and)})`));
  return joined(or, sums, value === 0);
}
