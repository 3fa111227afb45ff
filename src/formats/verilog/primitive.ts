// User-defined primitives (IEEE 1364, section 8), of which cell libraries make their multiplexers and flip-flops.
import { withBit } from "../../circuit/cube.js";
import { toBits } from "../../support/bits.js";
import type { Scope } from "./scope.js";

const MOST_INPUTS = 10;

interface Row {
  /** For each input a level, or an edge as two levels. */
  readonly inputs: readonly string[];
  readonly state: string;
  readonly result: string;
}

const EDGES: Readonly<Record<string, string>> = { r: "01", p: "01", f: "10", n: "10", "*": "??" };
const fits = (level: string, bit: string): boolean => level === bit || level === "?" || level === "b";

/** What the rows give on `bits`, the last of which is the state. With `changed`, only rows with an edge there count. */
function lookUp(rows: readonly Row[], bits: string, changed?: number): string | undefined {
  const state = bits[bits.length - 1];
  const applies = (entry: string, i: number): boolean =>
    i === changed
      ? entry.length === 2 && fits(entry[0], bits[i] === "1" ? "0" : "1") && fits(entry[1], bits[i])
      : fits(entry, bits[i]);
  const result = rows.find((row) => fits(row.state, state) && row.inputs.every(applies))?.result;
  return result === "-" ? state : result;
}

/** Gives `scope`'s module the function of the table whose tokens are `text`. Returns why it cannot, if so. */
export function defineByTable(scope: Scope, text: string): string | undefined {
  const { module, emitter } = scope;
  const [inputs, outputs, { line }] = [module.portNets("input"), module.portNets("output"), module];
  const fields = text
    .toLowerCase()
    .split(";")
    .slice(0, -1)
    .map((row) => row.split(":"));
  const rows = fields.map((row): Row => {
    const entries = row[0].match(/\(..\)|./g) ?? [];
    const levels = entries.map((entry) => EDGES[entry] ?? entry.replace(/[()]/g, ""));
    return { inputs: levels, state: row.length > 2 ? row[1] : "?", result: row[row.length - 1] };
  });
  if (outputs.length !== 1 || inputs.length > MOST_INPUTS || rows.some((row) => row.inputs.length !== inputs.length))
    return "has a table that does not fit its ports";
  const [output] = outputs;
  const points = Array.from({ length: 2 ** (inputs.length + 1) }, (_, point) => toBits(point, inputs.length + 1));
  const known = (value?: string): boolean => value === "0" || value === "1";
  const drive = (net: number, values: readonly (string | undefined)[]): number => {
    emitter.driveByTable(
      net,
      [...inputs, output],
      Uint8Array.from(values, (value) => Number(value === "1")),
      line,
    );
    return net;
  };
  const levels = points.map((bits) => lookUp(rows, bits));
  if (fields.every((row) => row.length === 2)) {
    drive(output, levels);
    const warning = `${module.name} leaves its output unknown for some inputs, where it is taken as 0`;
    if (!levels.every(known)) module.gates[0] = { ...module.gates[0], warning };
    return undefined;
  }

  // A power pin is one that every useful row needs at the same level. It is taken to be there.
  const useful = rows.filter(({ result }) => result !== "x");
  const powered = (bits: string): string =>
    Array.from(
      bits,
      (bit, i) => ["0", "1"].find((level) => useful.every((row) => row.inputs[i]?.endsWith(level))) ?? bit,
    ).join("");
  // The clock is the edge that can both set and clear the state, where no level does.
  const flips = (bits: string, value?: string): boolean => known(value) && value !== bits[bits.length - 1];
  const clocks = inputs.flatMap((_, input) =>
    ["1", "0"].flatMap((level) => {
      const after = points.filter((bits, point) => bits[input] === level && levels[point] === undefined);
      const changes = after.filter((bits) => flips(bits, lookUp(rows, bits, input)));
      return new Set(changes.map((bits) => bits[bits.length - 1])).size === 2 ? [{ input, level }] : [];
    }),
  );
  if (clocks.length !== 1) return "is a latch or has several clocks, and a circuit has only flip-flops on one clock";
  const [{ input, level }] = clocks;
  const next = points.map((point) => {
    const bits = powered(withBit(point, input, level));
    return lookUp(rows, bits) ?? lookUp(rows, bits, input);
  });
  // A set and a reset at once, a quarter of the table, may be left unknown.
  if (4 * next.filter((value) => !known(value)).length > next.length)
    return "leaves its next state unknown for many inputs";
  module.flipflops.push({
    output,
    next: drive(module.innerNet("next"), next),
    clock: inputs[input],
    falling: level === "0",
    powerup: "x",
    line,
    asynchronous: points.some((bits, point) => flips(bits, levels[point])),
  });
  return undefined;
}
