import type { Circuit } from "../../circuit/circuit.js";
import { compactCover, type Cover, primeCover } from "../../circuit/cover.js";
import { faninsOf, nextStateNets, Op, sourceCount } from "../../circuit/netlist.js";
import { type FreshNames, nameEscaper } from "../names.js";
import { narrowedParity, netNames, type Warn } from "../net-names.js";

const benchName = nameEscaper(/[\s#=,()]|\\$/);

const KEYWORDS: Readonly<Partial<Record<number, string>>> = {
  [Op.Buf]: "BUFF",
  [Op.Not]: "NOT",
  [Op.And]: "AND",
  [Op.Nand]: "NAND",
  [Op.Or]: "OR",
  [Op.Nor]: "NOR",
};

/** Only the gates of the ISCAS sets and ABC's constants, which other tools read too. */
class Gates {
  readonly lines: string[] = [];
  private readonly inverses: Map<string, string> = new Map();

  constructor(private readonly fresh: FreshNames) {}

  add(name: string, keyword: string, pins: readonly string[]): string {
    const inverts = ["NOT", "NAND", "NOR", "XNOR"].includes(keyword);
    if (pins.length === 0) return this.constant(name, ["BUFF", "NOT", "AND", "NAND"].includes(keyword) !== inverts);
    this.lines.push(`${name} = ${pins.length > 1 ? keyword : inverts ? "NOT" : "BUFF"}(${pins.join(", ")})`);
    return name;
  }

  constant(name: string, one: boolean): string {
    this.lines.push(`${name} = ${one ? "vdd" : "gnd"}`);
    return name;
  }

  parity(name: string, keyword: string, pins: readonly string[]): void {
    const addPart = (pair: readonly string[]): string => this.add(this.fresh.take(`${name}_part`), "XOR", pair);
    this.add(name, keyword, narrowedParity(pins, 2, addPart));
  }

  sum(name: string, { cubes, value }: Cover, pins: readonly string[]): void {
    if (cubes.length === 1) return void this.product(name, cubes[0], pins, value === 0);
    const terms = cubes.map((cube) => {
      const literals = cube.replaceAll("-", "");
      if (literals.length === 1) return this.literals(cube, pins)[0];
      return this.product(this.fresh.take(`${name}_term`), cube, pins, false);
    });
    this.add(name, value === 1 ? "OR" : "NOR", terms);
  }

  private product(name: string, cube: string, pins: readonly string[], inverted: boolean): string {
    if (cube.includes("1")) return this.add(name, inverted ? "NAND" : "AND", this.literals(cube, pins));
    return this.add(name, inverted ? "OR" : "NOR", this.literals(cube.replaceAll("0", "1"), pins));
  }

  private literals(cube: string, pins: readonly string[]): string[] {
    return pins.flatMap((pin, i) => (cube[i] === "-" ? [] : cube[i] === "1" ? pin : this.inverse(pin)));
  }

  private inverse(net: string): string {
    const inverse = this.inverses.get(net) ?? this.add(this.fresh.take(`${net}_not`), "NOT", [net]);
    this.inverses.set(net, inverse);
    return inverse;
  }
}

export function writeBench({ netlist, name }: Circuit, warn: Warn): string {
  if (/[01]/.test(netlist.powerup))
    warn("a .bench file has no power-up values, so the flip-flops will start unknown; .blif and .aig keep them");
  const { nets, outputs, buffers, fresh } = netNames(netlist, benchName, warn);
  const gates = new Gates(fresh);
  // With all its primes, a sum is unknown no more often than the macro was.
  const sumOf = netlist.flipflopCount > 0 ? primeCover : compactCover;
  for (let net = sourceCount(netlist); net < nets.length; net++) {
    const [op, cover] = [netlist.ops[net], netlist.covers[net]];
    const pins = Array.from(faninsOf(netlist, net), (fanin) => nets[fanin]);
    const keyword = KEYWORDS[op];
    if (keyword) gates.add(nets[net], keyword, pins);
    else if (cover) gates.sum(nets[net], sumOf(cover), pins);
    else if (op === Op.Xor || op === Op.Xnor) gates.parity(nets[net], op === Op.Xor ? "XOR" : "XNOR", pins);
    else gates.constant(nets[net], op === Op.Const1 || op === Op.Tie1);
  }
  for (const buffer of buffers) gates.add(buffer.name, "BUFF", [buffer.input]);
  const sections = [
    [`# ${benchName(name)}`],
    nets.slice(0, netlist.inputCount).map((input) => `INPUT(${input})`),
    outputs.map((output) => `OUTPUT(${output})`),
    Array.from(nextStateNets(netlist), (next, i) => `${nets[netlist.inputCount + i]} = DFF(${nets[next]})`),
    gates.lines,
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : [])).join("\n");
}
