// The cells that Yosys and ABC write without defining them. Their names are these tools' own, so their functions are fixed.
import { Emitter } from "../design/emitter.js";
import { choice, type Formula, literalOf, not, ONE, picked, ZERO } from "../design/formula.js";
import { type Control, Module } from "../design/module.js";
import { Source } from "../source.js";
import { familyOf } from "./fpga/cells.js";
import { parseInfix } from "./infix.js";

/** The inputs of each gate, and its function. */
const GATES: ReadonlyMap<string, readonly [string, string]> = new Map([
  ["$_BUF_", ["A", "A"]],
  ["$_NOT_", ["A", "!A"]],
  ["$_AND_", ["AB", "A B"]],
  ["$_NAND_", ["AB", "!(A B)"]],
  ["$_OR_", ["AB", "A + B"]],
  ["$_NOR_", ["AB", "!(A + B)"]],
  ["$_XOR_", ["AB", "A ^ B"]],
  ["$_XNOR_", ["AB", "!(A ^ B)"]],
  ["$_ANDNOT_", ["AB", "A !B"]],
  ["$_ORNOT_", ["AB", "A + !B"]],
  ["$_MUX_", ["ABS", "!S A + S B"]],
  ["$_NMUX_", ["ABS", "!(!S A + S B)"]],
  ["$_AOI3_", ["ABC", "!(A B + C)"]],
  ["$_OAI3_", ["ABC", "!((A + B) C)"]],
  ["$_AOI4_", ["ABCD", "!(A B + C D)"]],
  ["$_OAI4_", ["ABCD", "!((A + B) (C + D))"]],
  ["_const0_", ["", "0"]],
  ["_const1_", ["", "1"]],
]);

/**
 * What the letters after each kind of flip-flop stand for: the polarities of clock, set, reset, load and enable, and V for
 * the reset value. `$_SDFFE_PN0P_` has a rising clock, a low reset to 0 and a high enable.
 */
const FLIPFLOPS: ReadonlyMap<string, readonly string[]> = new Map([
  ["DFF", ["C", "CRV"]],
  ["DFFE", ["CE", "CRVE"]],
  ["ALDFF", ["CL"]],
  ["ALDFFE", ["CLE"]],
  ["DFFSR", ["CSR"]],
  ["DFFSRE", ["CSRE"]],
  ["SDFF", ["CRV"]],
  ["SDFFE", ["CRVE"]],
  ["SDFFCE", ["CRVE"]],
]);

function addFlipFlop(cell: Module, kind: string, roles: string, letters: string): Module {
  const active = (pin: string): Formula | undefined => {
    if (!roles.includes(pin)) return undefined;
    const net = cell.addPort(pin, "input");
    return letters[roles.indexOf(pin)] === "N" ? not(net) : net;
  };
  const [data, clock] = [cell.addPort("D", "input"), cell.addPort("C", "input")];
  const [set = ZERO, reset = ZERO, enable = ONE, load = ZERO] = ["S", "R", "E", "L"].map(active);
  const output = cell.addPort("Q", "output");
  const value = letters[roles.indexOf("V")] === "1" ? ONE : ZERO;
  const next =
    kind === "SDFFCE"
      ? choice(enable, choice(reset, value, data), output)
      : choice(kind.startsWith("S") ? reset : ZERO, value, choice(enable, data, output));
  const control = (when: Formula, level: Control["value"]): Control[] => {
    const pin = kind.startsWith("S") ? undefined : literalOf(when);
    return pin ? [{ signal: pin.net, active: pin.active, value: level }] : [];
  };
  cell.flipflops.push({
    output,
    next: new Emitter(cell).netOf(next, "next", 1),
    clock,
    falling: letters.startsWith("N"),
    powerup: "x",
    line: 1,
    controls: [
      ...control(reset, value === ONE ? "1" : "0"),
      ...control(set, "1"),
      ...(load === ZERO ? [] : control(load, cell.addPort("AD", "input"))),
    ],
  });
  return cell;
}

/** `$_MUX4_` and its kin: the data pins are letters from A, and the selects from S, the lowest first. */
function addMultiplexer(cell: Module, size: number): void {
  const port = (first: string, i: number): number =>
    cell.addPort(String.fromCharCode(first.charCodeAt(0) + i), "input");
  const rows = Array.from({ length: size }, (_, i) => port("A", i));
  const selects = Array.from({ length: Math.log2(size) }, (_, i) => port("S", i));
  new Emitter(cell).drive(cell.addPort("Y", "output"), picked(rows, selects, ZERO), 1);
}

/** The cells that are neither plain gates nor flip-flops with a clock. False for any other name. */
function addOther(cell: Module): boolean {
  const input = (pin: string): number => cell.addPort(pin, "input");
  const [, size] = /^\$_MUX(4|8|16)_$/.exec(cell.name) ?? [];
  const [, level] = /^\$_DLATCH_([NP])_$/.exec(cell.name) ?? [];
  if (size) addMultiplexer(cell, Number(size));
  else if (level)
    cell.latches.push({
      enable: input("E"),
      data: input("D"),
      output: cell.addPort("Q", "output"),
      active: level === "P" ? 1 : 0,
      line: 1,
    });
  else if (cell.name === "$_TBUF_")
    cell.threeStates.push({ data: input("A"), enable: input("E"), output: cell.addPort("Y", "output"), line: 1 });
  else if (cell.name === "$_FF_")
    cell.flipflops.push({ next: input("D"), output: cell.addPort("Q", "output"), powerup: "x", line: 1 });
  else return false;
  return true;
}

/** Whether a cell of this name needs no library. */
export function isBuiltInCell(name: string): boolean {
  return yosysCell(name) !== undefined || familyOf(name) !== undefined;
}

export function yosysCell(name: string): Module | undefined {
  if (!/^\$?_\w+_$/.test(name)) return undefined;
  const cell = new Module(name, new Source({ file: name, content: "" }), 1);
  cell.isCell = true;
  const [inputs, formula] = GATES.get(name) ?? [];
  if (inputs !== undefined && formula !== undefined) {
    for (const input of inputs) cell.addPort(input, "input");
    new Emitter(cell).drive(cell.addPort(inputs === "" ? "z" : "Y", "output"), parseInfix(formula, cell, 1), 1);
    return cell;
  }
  if (addOther(cell)) return cell;
  const [, kind = "", letters = ""] = /^\$_([A-Z]+)_([NP01]+)_$/.exec(name) ?? [];
  const roles = FLIPFLOPS.get(kind)?.find(
    (form) => form.replace(/[^V]/g, "P") === letters.replace(/N/g, "P").replace(/\d/, "V"),
  );
  return roles === undefined ? undefined : addFlipFlop(cell, kind, roles, letters);
}
