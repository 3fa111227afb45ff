// What BLIF, Verilog, Yosys's output and cell libraries are read into: modules that may hold instances of one another.
import type { Cover } from "../../circuit/cover.js";
import type { Range } from "../../circuit/design.js";
import { Op } from "../../circuit/netlist.js";
import { InputError, type Place } from "../../support/errors.js";
import { NameTable } from "../../support/name-table.js";
import type { Source } from "../source.js";

export interface Gate {
  readonly output: number;
  readonly logic: Op | Cover;
  readonly inputs: readonly number[];
  readonly line: number;
  /** Mere wiring, which is dropped where nothing uses it. */
  readonly wiring?: boolean;
  /** Given if the gate stays in the circuit. */
  readonly warning?: string;
}

/** An asynchronous set, reset or load: while `signal` is `active`, the flip-flop holds `value`, a constant or a net. */
export interface Control {
  readonly signal: number;
  readonly active: 0 | 1;
  readonly value: "0" | "1" | number;
}

export interface FlipFlop {
  readonly output: number;
  /** What it takes at its clock edge. */
  readonly next: number;
  /** Left out for the implicit clock. */
  readonly clock?: number;
  readonly falling?: boolean;
  readonly powerup: string;
  readonly line: number;
  /** The first that is active wins. */
  readonly controls?: readonly Control[];
}

export function controlPins(controls: readonly Control[]): number[] {
  return controls.flatMap(({ signal, value }) => (typeof value === "number" ? [signal, value] : signal));
}

/** The nets that a flip-flop reads besides its clock. */
export function dataPins({ next, controls = [] }: FlipFlop): number[] {
  return [next, ...controlPins(controls)];
}

/** Passes `data` on while `enable` is `active`. Only that of a clock gate can be part of a circuit. */
export interface Latch {
  readonly output: number;
  readonly data: number;
  readonly enable: number;
  readonly active: 0 | 1;
  readonly line: number;
}

/** Drives `output` with `data` while `enable` is 1. A net may have several. */
export interface ThreeState {
  readonly output: number;
  readonly data: number;
  readonly enable: number;
  readonly line: number;
}

/** A resistor, which decides a net's value where nothing else drives it. */
export interface Pull {
  readonly output: number;
  readonly level: 0 | 1;
  readonly line: number;
}

export interface Port {
  readonly name: string;
  readonly direction: "input" | "output" | "inout";
  /** A bus from left to right as declared. */
  readonly nets: readonly number[];
  /** The names of its bits, where they are not those of the nets. */
  readonly names?: readonly string[];
  readonly range?: Range;
  readonly signed?: boolean;
  /** The bits of an input that an instance leaves open. */
  readonly whenOpen?: string;
  readonly line: number;
}

export interface Connection {
  /** Left out where ports are connected in order. */
  readonly port?: string;
  /** Empty for an open port. */
  readonly nets: readonly number[];
  /** Whether a wider port is filled with copies of the first net, and not with zeros. */
  readonly signed?: boolean;
}

/** Values by name, or by position as "0", "1" and so on. A number is its bits, the highest first; text is in quotes. */
export type Parameters = ReadonlyMap<string, string>;

export interface Instance {
  readonly cell: string;
  readonly name: string;
  readonly connections: readonly Connection[];
  readonly line: number;
  readonly parameters?: Parameters;
  /** Its place from the left in an array of instances, which share their connections. */
  readonly element?: { readonly place: number; readonly count: number };
}

export class Module {
  /** By net. Those of inner nets are only suggestions, made unique at the end. */
  readonly names: string[] = [];
  readonly inner: boolean[] = [];
  readonly ports: Port[] = [];
  gates: Gate[] = [];
  flipflops: FlipFlop[] = [];
  readonly latches: Latch[] = [];
  readonly threeStates: ThreeState[] = [];
  readonly pulls: Pull[] = [];
  instances: Instance[] = [];
  /** Nets that the file calls clocks. */
  readonly clocks: number[] = [];
  /** The nets that are power pins or lead to one, with their level if it is known. */
  readonly supplies: Map<number, 0 | 1 | undefined> = new Map();
  /** The nets that are the AND or the OR of their drivers. */
  readonly wired: Map<number, Op> = new Map();
  /** Power-up values that are declared on nets, for the flip-flops that drive them. */
  readonly powerups: Map<number, string> = new Map();
  /** What is assumed of a cell. It is noted if the design uses the cell. */
  assumption?: string;
  /** Why the module cannot be used. A library may hold such cells so long as the design does not need them. */
  refusal?: () => InputError;
  /** Ports with no function behind them. */
  blackBox: boolean = false;
  /** Whether its own file marks it as a library cell. */
  isCell: boolean = false;
  /** Whether parameters chose its function, so that a pin which it ignores is no power pin for that. */
  isConfigured: boolean = false;
  /** Whether its format gives the ports an order, by which an instance may connect them. */
  orderedPorts: boolean = false;
  /** The names of the parameters that `specialize` takes, in their order. Left out where it takes any. */
  parameters?: readonly string[];
  /** The module under an instance's parameters, where its format has such. */
  specialize?: (parameters: Parameters) => Module;
  private readonly nets: NameTable = new NameTable(this.names);
  private readonly elsewhere: (() => Place)[] = [];

  constructor(
    readonly name: string,
    readonly source: Source,
    readonly line: number,
  ) {}

  find(name: string): number | undefined {
    return this.nets.find(name);
  }

  net(name: string): number {
    const net = this.nets.intern(name);
    if (net === this.inner.length) this.inner.push(false);
    return net;
  }

  /** A new net that the file does not name. */
  innerNet(suggestion: string): number {
    this.inner.push(true);
    return this.names.push(suggestion) - 1;
  }

  /** A port of one bit. Gives its net. */
  addPort(name: string, direction: Port["direction"], line: number = this.line): number {
    const net = this.net(name);
    this.ports.push({ name, direction, nets: [net], line });
    return net;
  }

  markBlackBox(line: number): void {
    const hint = 'name a file that defines it: with library = "cells.v"';
    this.blackBox = true;
    this.refusal = () => this.error(`${this.name} is a black box, whose function is not given`, line, { hint });
  }

  wire(output: number, input: number, line: number): void {
    this.gates.push({ output, logic: Op.Buf, inputs: [input], line, wiring: true });
  }

  /** Drives `output` with a constant, and gives it. */
  tie(output: number, level: 0 | 1, line: number, warning?: string): number {
    this.gates.push({ output, logic: level ? Op.Const1 : Op.Const0, inputs: [], line, wiring: true, warning });
    return output;
  }

  /** A level that is known already stays. */
  markSupply(net: number, level?: 0 | 1): void {
    this.supplies.set(net, this.supplies.get(net) ?? level);
  }

  portNets(direction: Port["direction"]): number[] {
    return this.ports.flatMap((port) => (port.direction === direction ? port.nets : []));
  }

  /** What serves as a `line` for a place in another file than `source`: a negative number. */
  lineAt(place: () => Place): number {
    return -this.elsewhere.push(place);
  }

  place(line: number, word?: string): Place {
    return line < 0 ? this.elsewhere[-line - 1]() : this.source.place(line, word);
  }

  /** "line 4", or "line 4 of top.v" for another file. */
  lineText(line: number): string {
    const place = this.place(line);
    if (place.line === undefined) return place.file;
    return `line ${place.line}${place.file === this.source.file ? "" : ` of ${place.file}`}`;
  }

  error(message: string, line: number, { word, hint }: { word?: string; hint?: string } = {}): InputError {
    return new InputError(message, { place: this.place(line, word), hint });
  }

  warn(message: string, line: number): void {
    this.source.remarks.warn(`${message} (${this.lineText(line)})`);
  }
}
