import { Op } from "../../circuit/netlist.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { Emitter } from "../design/emitter.js";
import type { Module } from "../design/module.js";
import type { Tokens } from "./tokens.js";

export interface Range {
  readonly left: number;
  readonly right: number;
}

/** The names of one module and their nets. Bit 3 of a bus `a` is the net `a[3]`. */
export class Scope {
  readonly emitter: Emitter;
  readonly parameters: Set<string> = new Set();
  /** Initial values, by net. */
  readonly powerups: Map<number, string> = new Map();
  private readonly buses: Map<string, Range & { readonly nets: readonly number[] }> = new Map();
  /** The nets that are bits of buses. The escaped name `\a[3] ` is another net than bit 3 of `a`. */
  private readonly busBits: Set<number> = new Set();
  private readonly namesakes: Map<string, number> = new Map();
  private unknown?: number;
  private bits: number = 0;

  constructor(
    readonly module: Module,
    readonly tokens: Tokens,
  ) {
    this.emitter = new Emitter(module);
  }

  /** `[3:0]`, if a range stands here; with `single`, also `[3]`. */
  range(single: boolean = false): Range | undefined {
    const { tokens } = this;
    if (!tokens.accept("[")) return undefined;
    const index = (): number => {
      if (!/^\d+$/.test(tokens.token)) throw tokens.unexpected();
      return Number(tokens.next());
    };
    const left = index();
    if (!single) tokens.expect(":");
    const right = !single || tokens.accept(":") ? index() : left;
    tokens.expect("]");
    return { left, right };
  }

  /** Counts the bits of buses and constants, which a few characters can ask for without end. */
  spend(bits: number): void {
    this.bits += bits;
    if (this.bits > LIMITS.gates.most)
      checkLimit("gates", this.bits, { place: this.tokens.source.place(this.tokens.line) });
  }

  /** A name may be declared again with the same range, as a port and then as a wire. */
  declare(name: string, range?: Range): readonly number[] {
    const known = this.buses.get(name);
    const bus = range && (range.left > 0 || range.right > 0) ? range : undefined;
    if (known ? known.left !== bus?.left || known.right !== bus.right : bus && this.module.find(name) !== undefined)
      throw this.tokens.unexpected(`a second width for ${name}`);
    if (known || !bus) return known?.nets ?? [this.scalar(name)];
    const { left, right } = bus;
    this.spend(Math.abs(left - right) + 1);
    const nets = Array.from({ length: Math.abs(left - right) + 1 }, (_, i) => {
      const bit = `${name}[${left > right ? left - i : left + i}]`;
      const net = this.module.find(bit) === undefined ? this.module.net(bit) : this.module.innerNet(bit);
      this.busBits.add(net);
      return net;
    });
    this.buses.set(name, { left, right, nets });
    return nets;
  }

  /** Reads a name and any selection after it, and gives the nets from left to right. */
  reference(): readonly number[] {
    const { tokens } = this;
    const name = tokens.name();
    if (this.parameters.has(name)) throw tokens.unexpected(`the parameter ${name}`);
    const bus = this.buses.get(name);
    const part = this.range(true);
    if (!bus) {
      if (part && (part.left > 0 || part.right > 0)) throw tokens.unexpected(`a bit of ${name}`);
      return [this.scalar(name)];
    }
    const place = (index: number): number => (bus.left > bus.right ? bus.left - index : index - bus.left);
    const [first, last] = part ? [place(part.left), place(part.right)] : [0, bus.nets.length - 1];
    if (first < 0 || first > last || last >= bus.nets.length)
      throw tokens.source.error(`${name} has only the bits [${bus.left}:${bus.right}]`, tokens.line, { word: name });
    this.spend(last - first);
    return bus.nets.slice(first, last + 1);
  }

  /** What stands for an `x` in a constant. */
  unknownNet(): number {
    if (this.unknown !== undefined) return this.unknown;
    const [output, { line }] = [this.module.innerNet("undefined"), this.tokens];
    const warning = "the undefined value x is taken as 0";
    this.module.gates.push({ output, logic: Op.Const0, inputs: [], line, wiring: true, warning });
    return (this.unknown = output);
  }

  private scalar(name: string): number {
    const net = this.module.net(name);
    if (!this.busBits.has(net)) return net;
    const namesake = this.namesakes.get(name) ?? this.module.innerNet(name);
    this.namesakes.set(name, namesake);
    return namesake;
  }
}
