import { toBits } from "../support/bits.js";
import { NetlistBuilder } from "./builder.js";
import { coversEverything, type Cube } from "./cube.js";
import { type Netlist, Op } from "./netlist.js";
import { rowsByState, type StateTable, type Transition } from "./state-table.js";

/** State i gets the number i, in as few bits as will do and at least one. */
export function binaryCodes(stateCount: number): string[] {
  const width = Math.max(1, Math.ceil(Math.log2(stateCount)));
  return Array.from({ length: stateCount }, (_, state) => toBits(state, width));
}

/** The AND plane of a table: a gate that recognises each state, and one for each row. Gates are made on first use. */
class Terms {
  private readonly gates: Map<string, number> = new Map();

  constructor(
    private readonly builder: NetlistBuilder,
    private readonly table: StateTable,
    private readonly codes: readonly string[],
    private readonly register: readonly string[],
  ) {}

  state(state: number): number {
    const code = this.codes[state];
    const oneHot = code.length === this.codes.length && this.codes.every((other, i) => other === this.hot(i));
    const cube = oneHot ? code.replaceAll("0", "-") : code;
    return this.once(`state ${state}`, `in_${this.table.states[state]}`, Op.And, () =>
      this.literals(cube, this.register),
    );
  }

  row({ from, input }: Transition): number {
    const stem = `${this.table.states[from]}_on_${input.replaceAll("-", "x")}`;
    return this.once(`row ${from} ${input}`, `t_${stem}`, Op.And, () => [
      this.state(from),
      ...this.literals(input, this.table.inputs),
    ]);
  }

  /** In `state` with none of `rows` applying. */
  otherwise(state: number, rows: readonly Transition[]): number {
    if (rows.length === 0) return this.state(state);
    const name = this.table.states[state];
    const unlisted = (): number =>
      this.once(`unlisted ${state}`, `unlisted_${name}`, Op.Nor, () => rows.map((row) => this.row(row)));
    return this.once(`stay ${state}`, `stay_${name}`, Op.And, () => [this.state(state), unlisted()]);
  }

  private hot(state: number): string {
    return "1".padEnd(state + 1, "0").padStart(this.codes.length, "0");
  }

  private literals(cube: Cube, names: readonly string[]): number[] {
    return names.flatMap((name, i) => {
      const net = this.builder.net(name);
      return cube[i] === "-"
        ? []
        : [cube[i] === "1" ? net : this.once(`not ${name}`, `not_${name}`, Op.Not, () => [net])];
    });
  }

  private once(key: string, stem: string, op: Op, fanins: () => number[]): number {
    let net = this.gates.get(key);
    if (net === undefined) {
      const pins = fanins();
      net = op === Op.And && pins.length === 1 ? pins[0] : this.builder.gate(this.builder.freshName(stem), op, pins);
      this.gates.set(key, net);
    }
    return net;
  }
}

function sum(builder: NetlistBuilder, name: string, terms: readonly number[], inverted: boolean = false): number {
  const pins = [...new Set(terms)];
  if (pins.length === 0) return builder.gate(name, inverted ? Op.Const1 : Op.Const0, []);
  const [one, many] = inverted ? [Op.Not, Op.Nor] : [Op.Buf, Op.Or];
  return builder.gate(name, pins.length === 1 ? one : many, pins);
}

/** Takes the ports' names, so that no inner net gets one, and names the flip-flops `e2 e1 e0`. */
function declarePorts(builder: NetlistBuilder, table: StateTable, width: number): string[] {
  for (const name of table.inputs) builder.input(name);
  for (const name of table.outputs) builder.output(name);
  const register = Array.from({ length: width }, (_, i) => builder.freshName(`e${width - 1 - i}`));
  for (const name of register) builder.net(name);
  return register;
}

/**
 * The table as two-level AND-OR logic on the given state codes. Open outputs are 0. An unused code goes to
 * all zeros, except under one-hot codes, where each state is recognised by its own bit alone.
 */
export function encodeTable(table: StateTable, codes: readonly string[]): Netlist {
  const builder = new NetlistBuilder(table.name);
  const register = declarePorts(builder, table, codes[0].length);
  const terms = new Terms(builder, table, codes, register);
  const moves = rowsByState(table).map((rows) => rows.filter((row) => row.to !== undefined));
  const mayStay = moves.map((rows) => !coversEverything(rows.map((row) => row.input)));
  register.forEach((name, bit) => {
    const setting = moves.flatMap((rows, state) => [
      ...rows.filter((row) => codes[row.to as number][bit] === "1").map((row) => terms.row(row)),
      ...(mayStay[state] && codes[state][bit] === "1" ? [terms.otherwise(state, rows)] : []),
    ]);
    builder.flipflop(
      name,
      sum(builder, builder.freshName(`next_${name}`), setting),
      table.declaresReset ? codes[0][bit] : "x",
    );
  });
  table.outputs.forEach((name, bit) => {
    sum(
      builder,
      name,
      table.rows.filter((row) => row.output[bit] === "1").map((row) => terms.row(row)),
    );
  });
  return builder.build();
}

/** The logic for `Circuit.open`, or nothing if the table gives every output everywhere. */
export function encodeOpenOutputs(table: StateTable, codes: readonly string[]): Netlist | undefined {
  if (table.complete) return undefined;
  const giving = table.outputs.map((_, bit) =>
    rowsByState(table).map((rows) => rows.filter((row) => row.output[bit] !== "-")),
  );
  const complete = giving.map((states) => states.every((rows) => coversEverything(rows.map((row) => row.input))));
  if (complete.every(Boolean)) return undefined;
  const builder = new NetlistBuilder(table.name);
  const register = declarePorts(builder, table, codes[0].length);
  for (const name of register) builder.input(name);
  const terms = new Terms(builder, table, codes, register);
  table.outputs.forEach((name, bit) => {
    sum(builder, name, complete[bit] ? [] : giving[bit].flat().map((row) => terms.row(row)), !complete[bit]);
  });
  return builder.build();
}
