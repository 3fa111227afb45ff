import { type Logic, lowerCover } from "../../circuit/lower.js";
import { Op } from "../../circuit/netlist.js";
import { Emitter } from "../design/emitter.js";
import { type Formula, joined, not, tableOf, ZERO } from "../design/formula.js";
import { type Gate, Module } from "../design/module.js";

/** More than this is a design of its own rather than a cell. */
const MOST_GATES = 40;

const formulaLogic: Logic<Formula> = { zero: ZERO, not, and: (a, b) => joined("and", [a, b]) };

function formulaOfGate({ logic }: Gate, pins: readonly Formula[]): Formula {
  if (typeof logic !== "number") return lowerCover(formulaLogic, logic, pins);
  if (logic === Op.Const0 || logic === Op.Const1) return logic === Op.Const0 ? ZERO : not(ZERO);
  const op = logic === Op.Xor || logic === Op.Xnor ? "xor" : logic === Op.Or || logic === Op.Nor ? "or" : "and";
  const inverts = logic === Op.Not || logic === Op.Nand || logic === Op.Nor || logic === Op.Xnor;
  return inverts ? not(joined(op, pins)) : joined(op, pins);
}

/** Each gate's net in terms of the inputs and flip-flops. Nothing if there is a loop or a second driver. */
function formulasOf(cell: Module): Map<number, Formula> | undefined {
  const driven = new Set(cell.gates.map(({ output }) => output));
  const sources = [...cell.portNets("input"), ...cell.flipflops.map(({ output }) => output)];
  if (driven.size < cell.gates.length || sources.some((net) => driven.has(net))) return undefined;
  const formulas = new Map<number, Formula>();
  while (formulas.size < driven.size) {
    const ready = cell.gates.find(
      ({ output, inputs }) => !formulas.has(output) && inputs.every((net) => !driven.has(net) || formulas.has(net)),
    );
    if (!ready) return undefined;
    formulas.set(
      ready.output,
      formulaOfGate(
        ready,
        ready.inputs.map((net) => formulas.get(net) ?? net),
      ),
    );
  }
  return formulas;
}

/**
 * A flat library cell as one macro for each output, so that faults sit on the cell's pins and not inside its model.
 * A flip-flop takes the name of the net on its true output. A large cell stays as it is.
 */
export function asMacros(cell: Module): Module {
  const plain =
    cell.gates.length <= MOST_GATES && cell.flipflops.length <= 1 && !cell.gates.some(({ warning }) => warning);
  const formulas = plain ? formulasOf(cell) : undefined;
  if (!formulas) return cell;
  const formulaOf = (net: number): Formula => formulas.get(net) ?? net;
  const { line, flipflops } = cell;
  const outputs = cell.portNets("output");
  const results = [...outputs, ...flipflops.flatMap(({ next, clock }) => [next, clock ?? next])].map(formulaOf);
  if (results.some((formula) => typeof formula !== "number" && !formula.support)) return cell;

  const macros = new Module(cell.name, cell.source, line);
  for (const name of cell.names) macros.innerNet(name);
  for (const port of cell.ports) macros.ports.push(port);
  const emitter = new Emitter(macros);
  const state = flipflops.at(0)?.output;
  const stateOutput = outputs.find((net) => net === state) ?? outputs.find((net) => formulaOf(net) === state) ?? state;
  const renamed = (net: number): number => (net === state ? (stateOutput as number) : net);
  const inputs = cell.portNets("input");
  const rank = (net: number): number => (inputs.includes(net) ? inputs.indexOf(net) : inputs.length);
  const drive = (output: number, formula: Formula, wiring: boolean): number => {
    const pins =
      typeof formula === "number" ? [formula] : [...(formula.support ?? [])].sort((a, b) => rank(a) - rank(b));
    emitter.driveByTable(output, pins.map(renamed), tableOf(formula, pins), line, wiring);
    return output;
  };
  const pin = (net: number, name: string): number => {
    const formula = formulaOf(net);
    return typeof formula === "number" ? renamed(formula) : drive(macros.innerNet(name), formula, true);
  };
  // Of a cell with several outputs, one that is left open is no logic at all.
  for (const net of new Set(outputs))
    if (net !== stateOutput && formulaOf(net) !== net) drive(net, formulaOf(net), outputs.length > 1);
  for (const flipflop of flipflops) {
    const clock = flipflop.clock === undefined ? undefined : pin(flipflop.clock, "clock");
    macros.flipflops.push({ ...flipflop, output: renamed(flipflop.output), next: pin(flipflop.next, "next"), clock });
  }
  return macros;
}
