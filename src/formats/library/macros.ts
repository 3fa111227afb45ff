import { ternaryLogic } from "../../circuit/lower.js";
import { Emitter } from "../design/emitter.js";
import {
  cofactor,
  type Formula,
  formulaOfGate,
  isAt,
  levelOf,
  literalOf,
  ONE,
  supportOf,
  tableOf,
} from "../design/formula.js";
import { postorder } from "../design/graph.js";
import { type Control, dataPins, type FlipFlop, Module } from "../design/module.js";
import { isSupply, supplyLevel } from "../design/supplies.js";
import { byPriority, forcedBy, type FormulaOf, type Shown, shownAs, showsTrue, twinValue } from "./storage.js";

/** More than this is a design of its own rather than a cell. A look-up table's model may be a tree of multiplexers. */
const MOST = { gates: 40, tableGates: 600, flipflops: 16 };

type Known = ReadonlyMap<number, Formula>;

/** Each net in terms of the inputs and of what `known` has. Nothing if there is a loop. A gate with a warning is not looked into. */
function formulasOf(cell: Module, known: Known): FormulaOf | undefined {
  const gates = new Map(cell.gates.filter(({ warning }) => !warning).map((gate) => [gate.output, gate]));
  const formulas = new Map(known);
  for (const net of postorder([...gates.keys()], (each) => gates.get(each)?.inputs)) {
    const gate = gates.get(net);
    if (!gate) continue;
    if (gate.inputs.some((pin) => gates.has(pin) && !formulas.has(pin))) return undefined;
    formulas.set(
      net,
      formulaOfGate(
        gate.logic,
        gate.inputs.map((pin) => formulas.get(pin) ?? pin),
      ),
    );
  }
  return (net) => formulas.get(net) ?? net;
}

function isSmallAndSound(cell: Module): boolean {
  const { flipflops, latches, instances } = cell;
  // Some models drive their own inputs through a partial primitive, which only serves to clear an x.
  const gates = cell.gates.filter(({ warning }) => !warning);
  const driven = [...cell.portNets("input"), ...[...flipflops, ...latches, ...gates].map(({ output }) => output)];
  const isTable = flipflops.length === 0 && cell.portNets("output").length <= 2;
  const small = cell.gates.length <= (isTable ? MOST.tableGates : MOST.gates) && flipflops.length <= MOST.flipflops;
  return small && instances.length === 0 && new Set(driven).size === driven.length;
}

/** Power pins are taken to be powered, and an inner net with only a resistor on it is at that level. */
function constantsOf(cell: Module): Map<number, Formula> {
  const driven = new Set(
    [...cell.gates, ...cell.flipflops, ...cell.latches, ...cell.threeStates].map(({ output }) => output),
  );
  const ports = new Set(cell.ports.flatMap(({ nets }) => nets));
  const constants = new Map<number, Formula>();
  for (const { output, level } of cell.pulls)
    if (!driven.has(output) && !ports.has(output)) constants.set(output, isAt(ONE, level));
  for (const [net, level] of cell.supplies)
    if (level !== undefined && !driven.has(net)) constants.set(net, isAt(ONE, level));
  return constants;
}

/** A Verilog model tells its power pins by their names, or as ports that it neither reads nor drives. */
function markPowerPins(cell: Module): void {
  const parts = [cell.gates, cell.flipflops, cell.latches, cell.threeStates, cell.pulls].flat();
  const touched = new Set(
    parts.flatMap((part) =>
      [
        part.output,
        "inputs" in part ? part.inputs : [],
        "data" in part ? [part.data, part.enable] : [],
        "next" in part ? [...dataPins(part), part.clock] : [],
      ].flat(),
    ),
  );
  const idleInputs = cell.portNets("input").filter((net) => !touched.has(net));
  // A cell that works without two or more of its inputs has them as its power and ground, whatever their names.
  const ignoresSupplies = idleInputs.length >= 2 && cell.portNets("output").length > 0 && !cell.isConfigured;
  for (const { name, direction, nets } of cell.ports) {
    if (direction === "output" || nets.length !== 1 || cell.supplies.has(nets[0])) continue;
    const [level, idle] = [supplyLevel(name), !touched.has(nets[0])];
    const isPower =
      level === undefined
        ? idle && (direction === "inout" || ignoresSupplies)
        : idle || direction === "inout" || isSupply(name);
    if (isPower) cell.supplies.set(nets[0], level);
  }
}

/** Writes a cell anew from the formulas of its nets. */
class MacroWriter {
  readonly macros: Module;
  /** Whether every formula so far fits one macro. */
  fits: boolean = true;
  private readonly emitter: Emitter;
  private readonly inputs: readonly number[];
  private readonly doubtful: readonly number[];

  constructor(
    private readonly cell: Module,
    private readonly formulaOf: FormulaOf,
  ) {
    const macros = (this.macros = new Module(cell.name, cell.source, cell.line));
    [macros.orderedPorts, macros.isCell] = [cell.orderedPorts, true];
    for (const [net, value] of cell.powerups) macros.powerups.set(net, value);
    for (const name of cell.names) macros.innerNet(name);
    for (const port of cell.ports) macros.ports.push(port);
    for (const [net, level] of cell.supplies)
      if (cell.ports.some(({ nets }) => nets.includes(net))) macros.supplies.set(net, level);
    macros.pulls.push(...cell.pulls.filter(({ output }) => formulaOf(output) === output));
    this.emitter = new Emitter(macros);
    this.inputs = cell.portNets("input");
    this.doubtful = cell.gates.flatMap(({ warning, output }) =>
      warning && !this.inputs.includes(output) ? output : [],
    );
  }

  drive(output: number, formula: Formula, wiring: boolean): number {
    const { inputs } = this;
    const rank = (net: number): number => (inputs.includes(net) ? inputs.indexOf(net) : inputs.length);
    const used = supportOf(formula)?.toSorted((a, b) => rank(a) - rank(b));
    if (!used || used.some((net) => this.doubtful.includes(net))) this.fits = false;
    else this.emitter.driveByTable(output, used, tableOf(formula, used), this.cell.line, wiring);
    return output;
  }

  pin(formula: Formula, name: string): number {
    const { net, active } = this.polarPin(formula, name);
    return active ? net : this.drive(this.macros.innerNet(name), formula, true);
  }

  /** A pin that may be active low, and then needs no inverter. */
  polarPin(formula: Formula, name: string): { net: number; active: 0 | 1 } {
    const literal = literalOf(formula);
    if (literal && !this.doubtful.includes(literal.net)) return literal;
    return { net: this.drive(this.macros.innerNet(name), formula, true), active: 1 };
  }

  flipflop(flipflop: FlipFlop, { output, inverted }: Shown): void {
    const { formulaOf } = this;
    const stored = (formula: Formula): Formula => isAt(formula, inverted ? 0 : 1);
    const next = this.pin(stored(formulaOf(flipflop.next)), "next");
    const clock = flipflop.clock === undefined ? undefined : this.polarPin(formulaOf(flipflop.clock), "clock");
    const control = (when: Formula, value: Control["value"]): Control => {
      const { net, active } = this.polarPin(when, value === "0" ? "clear" : value === "1" ? "set" : "load");
      return { signal: net, active, value };
    };
    const [low, high] = forcedBy(flipflop, formulaOf);
    const controls = flipflop.controls?.some(({ value }) => typeof value === "number")
      ? flipflop.controls.map(({ signal, active, value }) =>
          control(
            isAt(formulaOf(signal), active),
            typeof value === "number"
              ? this.pin(stored(formulaOf(value)), "value")
              : (value === "1") !== inverted
                ? "1"
                : "0",
          ),
        )
      : byPriority(inverted ? [high, low] : [low, high]).map(({ when, value }) => control(when, value));
    this.macros.flipflops.push({
      output,
      next,
      clock: clock?.net,
      falling: (flipflop.falling ?? false) !== (clock?.active === 0),
      powerup: inverted ? ternaryLogic.not(flipflop.powerup) : flipflop.powerup,
      line: flipflop.line,
      controls,
    });
  }
}

/**
 * A flat library cell as one macro for each output, so that faults sit on the cell's pins and not inside its model.
 * A flip-flop takes the name of the net on its true output. A large cell stays as it is.
 */
export function asMacros(cell: Module): Module {
  cell.isCell = true;
  if (!isSmallAndSound(cell)) return cell;
  markPowerPins(cell);
  const known = constantsOf(cell);
  const plain = formulasOf(cell, known);
  if (!plain) return cell;
  const shown = new Map<number, Shown | undefined>();
  for (const { output } of [...cell.flipflops, ...cell.latches]) shown.set(output, shownAs(cell, output, plain));
  // The latch of a clock gate is 1 where the clock passes.
  const [gated] = cell.portNets("output");
  for (const { output } of gated === undefined ? [] : cell.latches) {
    const blocks = (level: 0 | 1): boolean => levelOf(cofactor(plain(gated), output, level)) !== undefined;
    if (!shown.get(output) && blocks(1) && !blocks(0))
      shown.set(output, { output: cell.innerNet("latch"), inverted: true });
  }
  const bitOf = (stored: number): Shown => shown.get(stored) ?? { output: stored, inverted: false };
  for (const stored of shown.keys()) known.set(stored, isAt(bitOf(stored).output, bitOf(stored).inverted ? 0 : 1));
  let { flipflops } = cell;
  if (flipflops.length === 2) {
    const [first, twin] = showsTrue(cell, shown.get(flipflops[0].output)) ? flipflops : flipflops.toReversed();
    const assuming = (value: Formula): FormulaOf =>
      formulasOf(cell, new Map(known).set(twin.output, value)) as FormulaOf;
    const value = twinValue(first, twin, known.get(first.output) as Formula, assuming);
    if (value !== undefined) {
      known.set(twin.output, value);
      flipflops = [first];
    }
  }

  const formulaOf = formulasOf(cell, known) as FormulaOf;
  const writer = new MacroWriter(cell, formulaOf);
  const outputs = new Set([
    ...cell.portNets("output"),
    ...cell.portNets("inout").filter((net) => !cell.supplies.has(net)),
  ]);
  if (cell.gates.some(({ warning, output }) => warning && outputs.has(output))) return cell;
  const states = new Set([...flipflops, ...cell.latches].map(({ output }) => bitOf(output).output));
  // Of a cell with several outputs, one that is left open is no logic at all.
  for (const net of outputs)
    if (formulaOf(net) !== net && !states.has(net)) writer.drive(net, formulaOf(net), outputs.size > 1);
  for (const flipflop of flipflops) writer.flipflop(flipflop, bitOf(flipflop.output));
  for (const latch of cell.latches) {
    const { output, inverted } = bitOf(latch.output);
    const { net: enable, active } = writer.polarPin(isAt(formulaOf(latch.enable), latch.active), "open");
    const data = writer.pin(isAt(formulaOf(latch.data), inverted ? 0 : 1), "data");
    // Each form of a library has a name of its own for the latch of a clock gate.
    if (!outputs.has(output)) writer.macros.names[output] = "latch";
    writer.macros.latches.push({ output, data, enable, active, line: latch.line });
  }
  for (const { output, data, enable, line } of cell.threeStates) {
    const pins = { data: writer.pin(formulaOf(data), "data"), enable: writer.pin(formulaOf(enable), "enable") };
    writer.macros.threeStates.push({ output, ...pins, line });
  }
  return writer.fits ? writer.macros : cell;
}
