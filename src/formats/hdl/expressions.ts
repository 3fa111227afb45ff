import type { Cube } from "../../circuit/cube.js";
import { coverOfGate, type Netlist, Op } from "../../circuit/netlist.js";
import type { Dialect } from "./dialect.js";

const LINE_WIDTH = 120;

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

/** Lines as a file's text. A long line of code is broken at blanks, which both languages allow anywhere. */
export function fileText(lines: readonly string[]): string {
  const broken: string[] = [];
  for (const line of lines) {
    const indent = " ".repeat(line.search(/\S|$/) + 4);
    const remark = line.search(/(?<= |^)(\/\/|--) |(?<=[ (])"/);
    const code = remark < 0 ? line.length : remark;
    let [start, lead] = [0, ""];
    while (lead.length + code - start > LINE_WIDTH) {
      const end = line.lastIndexOf(" ", start + LINE_WIDTH - lead.length);
      if (end <= start + indent.length) break;
      broken.push(lead + line.slice(start, end));
      [start, lead] = [end + 1, indent];
    }
    broken.push(lead + line.slice(start));
  }
  return broken.join("\n") + "\n";
}

export function indented(lines: readonly string[], depth: number = 1): string[] {
  return lines.map((line) => line && "  ".repeat(depth) + line);
}
