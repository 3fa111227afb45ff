import { coverOfTable } from "../../circuit/cover.js";
import { type Logic, lowerCover, ternaryLogic } from "../../circuit/lower.js";
import { Op } from "../../circuit/netlist.js";
import { Emitter } from "../design/emitter.js";
import { type Formula, joined, not, tableOf, ZERO } from "../design/formula.js";
import { type FlipFlop, type Gate, Module } from "../design/module.js";

/** More than this is a design of its own rather than a cell. */
const MOST_GATES = 40;
/** The name of a flip-flop's complemented output: QN, Q_N, QB, QBAR. */
const INVERTED = /.(?:n|b|bar)$/i;

type Formulas = ReadonlyMap<number, Formula>;

const formulaLogic: Logic<Formula> = { zero: ZERO, not, and: (a, b) => joined("and", [a, b]) };

function formulaOfGate({ logic }: Gate, pins: readonly Formula[]): Formula {
  if (typeof logic !== "number") return lowerCover(formulaLogic, logic, pins);
  if (logic === Op.Const0 || logic === Op.Const1) return logic === Op.Const0 ? ZERO : not(ZERO);
  const op = logic === Op.Xor || logic === Op.Xnor ? "xor" : logic === Op.Or || logic === Op.Nor ? "or" : "and";
  const inverts = logic === Op.Not || logic === Op.Nand || logic === Op.Nor || logic === Op.Xnor;
  return inverts ? not(joined(op, pins)) : joined(op, pins);
}

/** Each gate's net in terms of the inputs and of what `states` has for the flip-flops. Nothing if there is a loop. A gate with a warning is not looked into. */
function formulasOf(cell: Module, states: Formulas): Formulas | undefined {
  const formulas = new Map(states);
  const waiting = new Map(cell.gates.filter(({ warning }) => !warning).map((gate) => [gate.output, gate]));
  while (waiting.size > 0) {
    const ready = [...waiting.values()].find(({ inputs }) => !inputs.some((net) => waiting.has(net)));
    if (!ready) return undefined;
    formulas.set(
      ready.output,
      formulaOfGate(
        ready,
        ready.inputs.map((net) => formulas.get(net) ?? net),
      ),
    );
    waiting.delete(ready.output);
  }
  return formulas;
}

const supportOf = (formula: Formula): readonly number[] | undefined =>
  typeof formula === "number" ? [formula] : formula.support;

/** Whether two formulas are equal, unless two pins (a set and a reset) are both active. */
function agree(first: Formula, second: Formula, resets: boolean): boolean {
  const difference = joined("xor", [first, second]);
  const pins = supportOf(difference);
  const table = pins && tableOf(difference, pins);
  if (!table || !table.includes(1)) return table !== undefined;
  const { cubes, value } = coverOfTable(table);
  return resets && value === 1 && cubes.length === 1 && cubes[0].replaceAll("-", "").length === 2;
}

interface Stored {
  /** Every net in terms of the inputs and of the one bit that the cell stores. */
  readonly formulas: Formulas;
  /** The net that stands for that bit. */
  readonly output: number;
  readonly flipflop: FlipFlop;
  readonly inverted: boolean;
}

/**
 * Describes a flip-flop cell by the bit on its true output. Its model may store the complement instead, or store
 * the bit twice, once for each output.
 */
function storedBit(cell: Module): Stored | undefined {
  const plain = formulasOf(cell, new Map());
  const outputs = cell
    .portNets("output")
    .sort((a, b) => Number(INVERTED.test(cell.names[a])) - Number(INVERTED.test(cell.names[b])));
  const shown = outputs.length > 0 ? (plain?.get(outputs[0]) ?? outputs[0]) : undefined;
  const shows = ({ output }: FlipFlop): boolean => shown === output || (shown !== undefined && not(shown) === output);
  const flipflop = cell.flipflops.find(shows) ?? cell.flipflops[0];
  const named = shows(flipflop) && (shown === flipflop.output || !INVERTED.test(cell.names[outputs[0]]));
  const [output, inverted] = named ? [outputs[0], shown !== flipflop.output] : [flipflop.output, false];
  const literal = (complement: boolean): Formula => (complement ? not(output) : output);
  const twin = cell.flipflops.find((other) => other !== flipflop);
  for (const opposite of [false, true]) {
    const states = new Map([[flipflop.output, literal(inverted)]]);
    if (twin) states.set(twin.output, literal(inverted !== opposite));
    const formulas = formulasOf(cell, states);
    if (!formulas) return undefined;
    const at = (net?: number): Formula => (net === undefined ? ZERO : (formulas.get(net) ?? net));
    const isCopy = (other: FlipFlop): boolean =>
      other.powerup + flipflop.powerup === "xx" &&
      other.falling === flipflop.falling &&
      agree(at(other.clock), at(flipflop.clock), false) &&
      agree(opposite ? not(at(other.next)) : at(other.next), at(flipflop.next), flipflop.asynchronous ?? false);
    if (!twin || isCopy(twin)) return { formulas, output, flipflop, inverted };
  }
  return undefined;
}

function isSmallAndSound(cell: Module): boolean {
  // Some models drive their own inputs through a partial primitive, which only serves to clear an x.
  const gates = cell.gates.filter(({ warning }) => !warning);
  const driven = [...cell.portNets("input"), ...[...cell.flipflops, ...gates].map(({ output }) => output)];
  const small = cell.gates.length <= MOST_GATES && cell.flipflops.length <= 2;
  return small && new Set(driven).size === driven.length;
}

/**
 * A flat library cell as one macro for each output, so that faults sit on the cell's pins and not inside its model.
 * A flip-flop takes the name of the net on its true output. A large cell stays as it is.
 */
export function asMacros(cell: Module): Module {
  if (!isSmallAndSound(cell)) return cell;
  const stored = cell.flipflops.length > 0 ? storedBit(cell) : undefined;
  const formulas = cell.flipflops.length > 0 ? stored?.formulas : formulasOf(cell, new Map());
  if (!formulas) return cell;
  const formulaOf = (net: number): Formula => formulas.get(net) ?? net;
  const [inputs, outputs] = [cell.portNets("input"), cell.portNets("output")];
  const pins = stored ? [stored.flipflop.next, stored.flipflop.clock ?? stored.output] : [];
  const doubtful = cell.gates
    .filter(({ warning, output }) => warning && !inputs.includes(output))
    .map(({ output }) => output);
  const collapses = (net: number): boolean =>
    supportOf(formulaOf(net))?.every((pin) => !doubtful.includes(pin)) ?? false;
  if (![...outputs, ...pins].every(collapses)) return cell;

  const macros = new Module(cell.name, cell.source, cell.line);
  macros.orderedPorts = cell.orderedPorts;
  for (const name of cell.names) macros.innerNet(name);
  for (const port of cell.ports) macros.ports.push(port);
  const emitter = new Emitter(macros);
  const rank = (net: number): number => (inputs.includes(net) ? inputs.indexOf(net) : inputs.length);
  const drive = (output: number, formula: Formula, wiring: boolean): number => {
    const used = (supportOf(formula) ?? []).toSorted((a, b) => rank(a) - rank(b));
    emitter.driveByTable(output, used, tableOf(formula, used), cell.line, wiring);
    return output;
  };
  // Of a cell with several outputs, one that is left open is no logic at all.
  for (const net of new Set(outputs)) if (formulaOf(net) !== net) drive(net, formulaOf(net), outputs.length > 1);
  if (!stored) return macros;
  const { flipflop, output, inverted } = stored;
  const pin = (formula: Formula, name: string): number =>
    typeof formula === "number" ? formula : drive(macros.innerNet(name), formula, true);
  macros.flipflops.push({
    ...flipflop,
    output,
    next: pin(inverted ? not(formulaOf(flipflop.next)) : formulaOf(flipflop.next), "next"),
    clock: flipflop.clock === undefined ? undefined : pin(formulaOf(flipflop.clock), "clock"),
    powerup: inverted ? ternaryLogic.not(flipflop.powerup) : flipflop.powerup,
  });
  return macros;
}
