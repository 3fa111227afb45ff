import { toBits } from "../support/bits.js";
import { NetlistBuilder } from "./builder.js";
import { coversEverything, type Cube, withBit } from "./cube.js";
import { type Netlist, Op } from "./netlist.js";
import { rowsByState, type StateTable, type Transition } from "./state-table.js";

/** State i gets the number i, in as few bits as will do and at least one. */
export function binaryCodes(stateCount: number): string[] {
  const width = Math.max(1, Math.ceil(Math.log2(stateCount)));
  return Array.from({ length: stateCount }, (_, state) => toBits(state, width));
}

/**
 * For each code, the cube by which the logic recognises it. That is the whole code, unless the codes are wider than
 * they need be and one bit (one-hot) or two neighbouring bits (Johnson) tell it from all the others.
 */
export function stateCubes(codes: readonly string[]): Cube[] {
  const width = codes[0].length;
  if (width <= binaryCodes(codes.length)[0].length) return [...codes];
  const cubes: (Cube | undefined)[] = [];
  for (const span of [0, 1]) {
    for (let first = 0; first < width; first++) {
      const last = (first + span) % width;
      for (const bits of ["11", "00", "10", "01"]) {
        const matches = (code: string): boolean => code[first] === bits[0] && code[last] === bits[1];
        const state = codes.findIndex(matches);
        if (state < 0 || state !== codes.findLastIndex(matches)) continue;
        cubes[state] ??= withBit(withBit("-".repeat(width), first, bits[0]), last, bits[1]);
      }
    }
  }
  return codes.map((code, state) => cubes[state] ?? code);
}

/** The AND plane of a table: a gate that recognises each state, and one for each row. Gates are made on first use. */
class Terms {
  private readonly gates: Map<string, number> = new Map();
  private readonly cubes: readonly Cube[];

  constructor(
    private readonly builder: NetlistBuilder,
    private readonly table: StateTable,
    codes: readonly string[],
    private readonly register: readonly string[],
  ) {
    this.cubes = stateCubes(codes);
  }

  state(state: number): number {
    return this.once(`state ${state}`, `in_${this.table.states[state]}`, Op.And, () =>
      this.literals(this.cubes[state], this.register),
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

  /** The register holds a code that no state answers to. */
  lost(): number {
    return this.once("lost", "no_state", Op.Nor, () => this.cubes.map((_, state) => this.state(state)));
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
 * The table as two-level AND-OR logic on the given state codes. Open outputs are 0. An unused code acts as
 * all the states at once whose `stateCubes` hold it; where there is none, the next state and the outputs are zeros.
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

/** The logic for `Circuit.open`, or nothing if the table gives every output everywhere. Unused codes leave none open. */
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
    if (complete[bit]) sum(builder, name, []);
    else sum(builder, name, [terms.lost(), ...giving[bit].flat().map((row) => terms.row(row))], true);
  });
  return builder.build();
}
