// Liberty's `ff`, `latch` and `statetable`.
import { Emitter } from "../../design/emitter.js";
import { choice, type Formula, isAt, joined, literalOf, not, ONE, ZERO } from "../../design/formula.js";
import type { Control, Module } from "../../design/module.js";
import { MOST_TABLE_INPUTS, type Row, TransitionTable } from "../../design/transition-table.js";
import type { Group } from "./groups.js";

/** The function that an attribute gives, if it is there. */
export type FormulaAt = (attribute: string) => Formula | undefined;

/** One bit of an `ff` or a `latch`, on the nets of its two variables. */
export function addStorage(
  cell: Module,
  group: Group,
  [output, complement]: readonly number[],
  formula: FormulaAt,
): void {
  const { kind, attributes, line } = group;
  const emitter = new Emitter(cell);
  const [clear = ZERO, preset = ZERO] = ["clear", "preset"].map(formula);
  const both = joined("and", [clear, preset]);
  const [first, second] = ["clear_preset_var1", "clear_preset_var2"].map((name) => attributes.get(name));
  if (both !== ZERO && first !== "L" && first !== "H" && first !== "N")
    cell.assumption = `${cell.name} leaves open what a set and a clear do together; the clear wins`;
  const holds = first === "N" ? both : ZERO;
  const forced = [["0", clear] as const, ["1", preset] as const]
    .filter(([, when]) => when !== ZERO)
    .map(([value, when]) => ({ value, when: joined("and", [when, not(holds)]) }));
  if (first === "H") forced.reverse();
  const parts = (second === "L" || second === "H") && second !== (first === "H" ? "L" : first === "N" ? "N" : "H");
  if (complement !== undefined)
    emitter.drive(complement, parts ? choice(both, second === "H" ? ONE : ZERO, not(output)) : not(output), line);

  if (kind.startsWith("latch")) {
    if (attributes.has("enable_also")) throw cell.error(`${cell.name} is a latch on two clocks`, line);
    const [enable = ZERO, data = ZERO] = ["enable", "data_in"].map(formula);
    const open = joined("or", [joined("and", [enable, not(holds)]), ...forced.map(({ when }) => when)]);
    const value = forced.reduceRight((rest, { value, when }) => choice(when, value === "1" ? ONE : ZERO, rest), data);
    const pins = { data: emitter.netOf(value, "data", line), enable: emitter.netOf(open, "enable", line) };
    cell.latches.push({ output, ...pins, active: 1, line });
    return;
  }
  const [clock, slave, data] = ["clocked_on", "clocked_on_also", "next_state"].map(formula);
  if (clock === undefined || data === undefined || slave !== undefined)
    throw cell.error(`${cell.name} is not a flip-flop on one clock edge`, line);
  const controls = forced.map(({ value, when }): Control => {
    const pin = literalOf(when);
    return { signal: pin?.net ?? emitter.netOf(when, "control", line), active: pin?.active ?? 1, value };
  });
  const next = emitter.netOf(choice(holds, output, data), "next", line);
  cell.flipflops.push({ output, next, clock: emitter.netOf(clock, "clock", line), powerup: "x", line, controls });
}

/** A clock gate that only its attributes describe: `latch_posedge` passes high pulses, `latch_negedge` low ones. */
export function addClockGate(
  cell: Module,
  style: string,
  output: number,
  clock: number,
  enables: readonly number[],
  line: number,
): void {
  const emitter = new Emitter(cell);
  const [idle, on] = [style.includes("negedge") ? 1 : 0, cell.innerNet("on")] as const;
  const data = emitter.netOf(joined("or", enables), "data", line);
  cell.latches.push({ output: on, data, enable: clock, active: idle, line });
  emitter.drive(output, isAt(joined("and", [isAt(clock, idle ? 0 : 1), on]), idle ? 0 : 1), line);
}

const ENTRIES: Readonly<Record<string, string>> = { L: "0", H: "1", "-": "?", R: "01", F: "10" };
const RESULTS: Readonly<Record<string, string>> = { L: "0", H: "1", N: "-", X: "x", "-": "x" };

/** One node of a `statetable`, which stands at `column` among them, on these inputs. */
export function addTableNode(
  cell: Module,
  table: Group,
  column: number,
  inputs: readonly number[],
  output: number,
): void {
  const refuse = (why: string): never => {
    throw cell.error(`the statetable of ${cell.name} ${why}`, table.line);
  };
  if (inputs.length > MOST_TABLE_INPUTS) refuse(`has more than ${MOST_TABLE_INPUTS} inputs`);
  // L/H stands for two rows, with the left letters and with the right ones.
  const texts = (table.attributes.get("table") ?? "")
    .split(",")
    .filter((text) => text.trim() !== "")
    .flatMap((text) => (text.includes("/") ? ["$1", "$2"].map((side) => text.replace(/(\w)\/(\w)/g, side)) : text));
  const rows = texts.flatMap((text): Row[] => {
    const [entries, states = [], results = []] = text.split(":").map((field) => field.match(/~?\S/g) ?? []);
    const [state, result] = [ENTRIES[states[column]], RESULTS[results[column]]];
    if (entries.length !== inputs.length || !state || !result) refuse(`has a row that does not fit: ${text.trim()}`);
    if (states.some((other, i) => i !== column && other !== "-") && results[column] !== "-")
      refuse("has nodes that depend on one another");
    // Without its edge a node keeps its value anyway.
    if (entries.some((entry) => entry.startsWith("~")) && result === "-") return [];
    return [
      { inputs: entries.map((entry) => ENTRIES[entry] ?? refuse(`has ${entry} where it is not read`)), state, result },
    ];
  });
  // The first row that fits counts, so the last ones that change nothing must not hide an edge.
  while (rows.at(-1)?.result === "-") rows.pop();
  const problem = new TransitionTable(cell, inputs, output, rows, false).defineStorage();
  if (problem) refuse(problem);
}
