import type { Circuit } from "../../circuit/circuit.js";
import { compactCover, type Cover, primeCover } from "../../circuit/cover.js";
import { faninsOf, type Netlist, nextStateNets, Op, sourceCount } from "../../circuit/netlist.js";
import { type FreshNames, nameEscaper } from "../names.js";
import { narrowedParity, type Warn } from "../net-names.js";
import { benchNames, isZeroName, LONGEST_NAME, MOST_PINS, ZERO } from "./names.js";

const title = nameEscaper(/[\s#=,()]|\\$/);

const KEYWORDS: Readonly<Partial<Record<number, string>>> = {
  [Op.Buf]: "BUFF",
  [Op.Not]: "NOT",
  [Op.And]: "AND",
  [Op.Nand]: "NAND",
  [Op.Or]: "OR",
  [Op.Nor]: "NOR",
};

/** Only the gates of the ISCAS sets, which other tools read too. */
class Gates {
  readonly lines: string[] = [];
  readonly overlong: string[] = [];
  private readonly inverses: Map<string, string> = new Map();
  private zero?: string;

  /** `input` is the one that constants are made from. */
  constructor(
    private readonly fresh: FreshNames,
    private readonly input: string | undefined,
  ) {}

  add(name: string, keyword: string, pins: readonly string[]): string {
    const inverts = ["NOT", "NAND", "NOR", "XNOR"].includes(keyword);
    if (pins.length === 0) return this.constant(name, ["BUFF", "NOT", "AND", "NAND"].includes(keyword) !== inverts, []);
    if (pins.length > MOST_PINS) return this.add(name, keyword, this.grouped(name, keyword.replace(/^N/, ""), pins));
    if (name.length > LONGEST_NAME) this.overlong.push(name);
    this.lines.push(`${name} = ${pins.length > 1 ? keyword : inverts ? "NOT" : "BUFF"}(${pins.join(", ")})`);
    return name;
  }

  /** The pins have no effect, but they are fault sites. */
  constant(name: string, one: boolean, pins: readonly string[]): string {
    if (this.input === undefined) {
      this.lines.push(`${name} = ${one ? "vdd" : "gnd"}`);
      return name;
    }
    this.zero ??= this.addZero(this.fresh.take(ZERO));
    return this.add(name, one ? "NAND" : "AND", [...pins, this.zero]);
  }

  addZero(name: string): string {
    return this.input === undefined ? this.constant(name, false, []) : this.add(name, "XOR", [this.input, this.input]);
  }

  private grouped(name: string, keyword: string, pins: readonly string[]): string[] {
    return Array.from({ length: Math.ceil(pins.length / MOST_PINS) }, (_, i) =>
      this.add(this.fresh.take(`${name}_part`), keyword, pins.slice(i * MOST_PINS, (i + 1) * MOST_PINS)),
    );
  }

  parity(name: string, keyword: string, pins: readonly string[]): void {
    const addPart = (pair: readonly string[]): string => this.add(this.fresh.take(`${name}_part`), "XOR", pair);
    this.add(name, keyword, narrowedParity(pins, 2, addPart));
  }

  sum(name: string, { cubes, value }: Cover, pins: readonly string[]): void {
    // HOPE miscounts beside a gate that drives nothing, so the buffers of unused pins go into a term that is always 0.
    const unused = pins.filter((_, i) => cubes.every((cube) => cube[i] === "-"));
    if (cubes.length === 1 && unused.length === 0) return void this.product(name, cubes[0], pins, value === 0);
    const terms = cubes.map((cube) => {
      const literals = cube.replaceAll("-", "");
      if (literals.length === 1) return this.literals(cube, pins)[0];
      return this.product(this.fresh.take(`${name}_term`), cube, pins, false);
    });
    if (unused.length > 0) terms.push(this.constant(this.fresh.take(`${name}_term`), false, unused));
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

function deadGate({ names, fanins, outputs, inputCount, flipflopCount }: Netlist): string | undefined {
  const used = new Uint8Array(names.length).fill(1, 0, inputCount + flipflopCount);
  for (const drivers of [fanins, outputs]) for (const net of drivers) used[net] = 1;
  return names.find((_, net) => !used[net]);
}

export function writeBench({ netlist, name }: Circuit, warn: Warn): string {
  if (/[01]/.test(netlist.powerup))
    warn("a .bench file has no power-up values, so the flip-flops will start unknown; .blif and .aig keep them");
  const { nets, outputs, buffers, pinBuffers, fresh } = benchNames(netlist, warn);
  const gates = new Gates(fresh, netlist.inputCount > 0 ? nets[0] : undefined);
  // With all its primes, a sum is unknown no more often than the macro was.
  const sumOf = netlist.flipflopCount > 0 ? primeCover : compactCover;
  for (let net = sourceCount(netlist); net < nets.length; net++) {
    const [op, cover] = [netlist.ops[net], netlist.covers[net]];
    const drivers = Array.from(faninsOf(netlist, net), (fanin) => nets[fanin]);
    const pins = pinBuffers.get(net)?.map((buffer, i) => gates.add(buffer, "BUFF", [drivers[i]])) ?? drivers;
    const keyword = KEYWORDS[op];
    if (keyword) gates.add(nets[net], keyword, pins);
    else if (cover) gates.sum(nets[net], sumOf(cover), pins);
    else if (op === Op.Xor || op === Op.Xnor) gates.parity(nets[net], op === Op.Xor ? "XOR" : "XNOR", pins);
    else if (op === Op.Tie0 && isZeroName(nets[net])) gates.addZero(nets[net]);
    else gates.constant(nets[net], op === Op.Const1 || op === Op.Tie1, pins);
  }
  for (const buffer of buffers) gates.add(buffer.name, "BUFF", [buffer.input]);
  const overlong = [
    ...nets.slice(0, sourceCount(netlist)).filter((net) => net.length > LONGEST_NAME),
    ...gates.overlong,
  ];
  if (overlong.length > 0) warn(`HOPE reads no name of over ${LONGEST_NAME} characters, such as ${overlong[0]}`);
  const dead = deadGate(netlist);
  if (dead !== undefined)
    warn(`${dead} drives nothing, and beside such a gate HOPE can count too many faults as detected`);
  const sections = [
    [`# ${title(name).slice(0, LONGEST_NAME)}`],
    nets.slice(0, netlist.inputCount).map((input) => `INPUT(${input})`),
    outputs.map((output) => `OUTPUT(${output})`),
    Array.from(nextStateNets(netlist), (next, i) => `${nets[netlist.inputCount + i]} = DFF(${nets[next]})`),
    gates.lines,
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : [])).join("\n");
}
