import { NetlistBuilder } from "../../circuit/builder.js";
import { type Circuit, makeCircuit } from "../../circuit/circuit.js";
import { InputError, type Place } from "../../support/errors.js";
import { listed } from "../../support/words.js";
import { BitNames, type CellGate, choice, gateOf } from "../../synthesize/cells.js";
import type { Bit, Cell, YosysModule } from "../../synthesize/yosys.js";
import { type FlipFlop, flipflopOf } from "./flipflops.js";
import type { SourceFiles } from "./files.js";
import { initialValues, type NamedBit, portBits, wireBits } from "./wires.js";

const SUPPLIES = /^(gnd|vdd|vss|vcc)$/i;

/** Turns a flat module of Yosys's simple cells into a circuit, and refuses what one clock cannot describe. */
class ModuleReader {
  private readonly places: string[] = [];
  private readonly builder: NetlistBuilder;
  private readonly bits: BitNames;
  private readonly inputs: readonly NamedBit[];
  private readonly outputs: readonly NamedBit[];
  private readonly flipflops: FlipFlop[] = [];
  private readonly gates: (CellGate & { cell: Cell })[] = [];

  constructor(
    name: string,
    private readonly module: YosysModule,
    private readonly files: SourceFiles,
  ) {
    // The builder knows places by one number, and a design has several files.
    this.builder = new NetlistBuilder(name, (number) => this.placeOf(this.places[number - 1]));
    this.bits = new BitNames(this.builder);
    this.inputs = portBits(module, "input");
    this.outputs = portBits(module, "output");
    const wires = wireBits(module);
    const registers = wires.filter(({ register }) => register);
    for (const { bit, name, src } of [this.inputs, registers, this.outputs, wires].flat())
      this.bits.offer(bit, name, this.placeNumber(src));
    for (const { name } of this.outputs) this.builder.net(name);
    this.sortCells();
    const ranks = new Map([...registers.entries()].reverse().map(([rank, { bit }]) => [bit, rank]));
    const rankOf = ({ output }: FlipFlop): number => ranks.get(output) ?? registers.length;
    this.flipflops.sort((a, b) => rankOf(a) - rankOf(b));
  }

  circuit(warnings: readonly string[]): Circuit {
    const { builder, bits } = this;
    const used = this.usedBits();
    const clock = this.clock(used);
    for (const { name, bit } of this.inputs) {
      if (bits.name(bit) !== name) throw this.error(`the inputs ${bits.name(bit)} and ${name} drive one net`);
      if (bit !== clock && (used.has(bit) || !SUPPLIES.test(name))) builder.input(name);
    }
    const initial = initialValues(this.module);
    for (const flipflop of this.flipflops) {
      const { output, cell } = flipflop;
      builder.flipflop(
        bits.name(output),
        this.nextValue(flipflop),
        initial.get(output),
        this.placeNumber(cell.attributes.src),
      );
    }
    for (const gate of this.gates) bits.addGate(gate, this.placeNumber(gate.cell.attributes.src));
    for (const { name, bit } of this.outputs) builder.output(name, bits.net(bit));
    const netlist = builder.build();
    return makeCircuit({ netlist, notes: [...this.notes(), ...warnings] });
  }

  private sortCells(): void {
    const [twoWay] = Object.entries(this.module.ports).filter(([, { direction }]) => direction === "inout");
    if (twoWay)
      throw this.error(`the port ${twoWay[0]} is an inout`, undefined, "split it into an input and an output");
    const floating = this.outputs.find(({ bit }) => bit === "z");
    if (floating) throw this.error(`nothing drives the output ${floating.name}`);
    for (const cell of Object.values(this.module.cells)) {
      const [gate, flipflop] = [gateOf(cell), flipflopOf(cell)];
      if (gate) this.gates.push({ ...gate, cell });
      else if (flipflop) this.flipflops.push(flipflop);
      else throw this.refusal(cell);
    }
  }

  private refusal(cell: Cell): InputError {
    const driven = (pin: string): string => this.bits.name(cell.connections[pin][0]);
    if (/^\$_(DLATCH|SR_)/.test(cell.type))
      return this.error(`${driven("Q")} is a latch`, cell, "assign it on every path, or at a clock edge");
    if (/^\$(_TBUF_|tribuf)/.test(cell.type))
      return this.error(`${driven("Y")} has a three-state driver`, cell, "nets hold 0 or 1 here; use a multiplexer");
    if (cell.type.startsWith("$")) return this.error(`a cell of type ${cell.type} cannot be made from gates`, cell);
    return this.error(`the module ${cell.type} has no body`, cell, 'give its definition: with library = "cells.v"');
  }

  /** Every bit that is read as data. */
  private usedBits(): Set<Bit> {
    const used = new Set(this.outputs.map(({ bit }) => bit));
    for (const { pins } of this.gates) for (const pin of pins) used.add(pin);
    for (const { next, overrides } of this.flipflops) {
      used.add(next);
      for (const { signal, value } of overrides) used.add(signal).add(value);
    }
    return used;
  }

  private clock(used: ReadonlySet<Bit>): Bit | undefined {
    const [first] = this.flipflops;
    if (!first) return undefined;
    const { bits } = this;
    const hint = "all flip-flops must take the same edge of one input";
    const other = this.flipflops.find(({ clock, rising }) => clock !== first.clock || rising !== first.rising);
    if (other) {
      const edge = ({ output, rising, clock }: FlipFlop): string =>
        `${bits.name(output)} takes the ${rising ? "rising" : "falling"} edge of ${bits.name(clock)}`;
      throw this.error(`there are several clocks: ${edge(first)}, and ${edge(other)}`, other.cell, hint);
    }
    if (!this.inputs.some(({ bit }) => bit === first.clock))
      throw this.error(`the clock ${bits.name(first.clock)} is not an input`, first.cell, hint);
    if (used.has(first.clock)) {
      const reader = this.gates.find(({ pins }) => pins.includes(first.clock))?.cell;
      throw this.error(`the clock ${bits.name(first.clock)} is also used as data`, reader);
    }
    return first.clock;
  }

  private nextValue({ next, output, overrides }: FlipFlop): number {
    const { bits } = this;
    const last = overrides.reduce((otherwise, { signal, active, value }) => {
      const [logic, pins] = active ? choice(signal, otherwise, value) : choice(signal, value, otherwise);
      const chosen = bits.invent(`next_${bits.name(output)}`);
      bits.addGate({ logic, pins, output: chosen });
      return chosen;
    }, next);
    return bits.net(last);
  }

  private notes(): string[] {
    const signals = new Set(this.flipflops.flatMap(({ overrides }) => overrides.map(({ signal }) => signal)));
    if (signals.size === 0) return [];
    const names = [...signals].map((signal) => this.bits.name(signal));
    const named = names.filter((name) => !/^(n\d+|const[01])(_\d+)?$/.test(name));
    return [`the asynchronous reset ${named.length > 0 ? `by ${listed(named)} ` : ""}is modelled at the clock edge`];
  }

  private placeNumber(src: string = this.module.attributes.src): number {
    return this.places.push(src);
  }

  private error(message: string, cell?: Cell, hint?: string): InputError {
    return new InputError(message, { place: this.placeOf(cell?.attributes.src), hint });
  }

  private placeOf(src?: string): Place {
    return this.files.placeIn(src) ?? this.files.placeIn(this.module.attributes.src) ?? { file: this.builder.name };
  }
}

export function readModule(name: string, module: YosysModule, files: SourceFiles, warnings: string[]): Circuit {
  return new ModuleReader(name, module, files).circuit(warnings);
}
