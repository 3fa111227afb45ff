// What BLIF, Verilog and cell libraries are read into: modules that may hold instances of one another.
import type { Cover } from "../../circuit/cover.js";
import { Op } from "../../circuit/netlist.js";
import type { InputError } from "../../support/errors.js";
import { NameTable } from "../../support/name-table.js";
import type { Source } from "../source.js";

/** Whether a port's name is that of a power pin. */
export function isSupply(name: string): boolean {
  return /^(?:gnd|vdd|vss|vcc|vgnd|vpwr|vpb|vnb)$/i.test(name);
}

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

export interface FlipFlop {
  readonly output: number;
  readonly next: number;
  /** Left out for the implicit clock. */
  readonly clock?: number;
  readonly falling?: boolean;
  readonly powerup: string;
  readonly line: number;
  /** Whether a reset that acts at once was put into `next`. */
  readonly asynchronous?: boolean;
}

export interface Port {
  readonly name: string;
  readonly direction: "input" | "output";
  /** A bus from left to right as declared. */
  readonly nets: readonly number[];
  readonly line: number;
}

export interface Connection {
  /** Left out where ports are connected in order. */
  readonly port?: string;
  /** Empty for an open port. */
  readonly nets: readonly number[];
}

export interface Instance {
  readonly cell: string;
  readonly name: string;
  readonly connections: readonly Connection[];
  readonly line: number;
  /** Whether a `#` follows the cell's name. */
  readonly parameterized?: boolean;
}

export class Module {
  /** By net. Those of inner nets are only suggestions, made unique at the end. */
  readonly names: string[] = [];
  readonly inner: boolean[] = [];
  readonly ports: Port[] = [];
  readonly gates: Gate[] = [];
  readonly flipflops: FlipFlop[] = [];
  readonly instances: Instance[] = [];
  /** Nets that the file calls clocks. */
  readonly clocks: number[] = [];
  /** Why the module cannot be used. A library may hold such cells so long as the design does not need them. */
  refusal?: () => InputError;
  /** Ports with no function behind them. */
  blackBox: boolean = false;
  /** Whether its own file marks it as a library cell. */
  isCell: boolean = false;
  /** Whether a `#` at an instance is a mere delay, and not values for parameters. */
  takesDelay: boolean = false;
  /** Whether its format gives the ports an order, by which an instance may connect them. */
  orderedPorts: boolean = false;
  private readonly nets: NameTable = new NameTable(this.names);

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
    this.refusal = () => this.source.error(`${this.name} is a black box, whose function is not given`, line, { hint });
  }

  wire(output: number, input: number, line: number): void {
    this.gates.push({ output, logic: Op.Buf, inputs: [input], line, wiring: true });
  }

  portNets(direction: Port["direction"]): number[] {
    return this.ports.flatMap((port) => (port.direction === direction ? port.nets : []));
  }
}
