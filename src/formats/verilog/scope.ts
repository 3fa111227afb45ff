import type { Range } from "../../circuit/design.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { Emitter } from "../design/emitter.js";
import type { Module } from "../design/module.js";
import { rangeIndices, rangeWidth } from "../range.js";
import type { Tokens } from "./tokens.js";

/** The value of a parameter, the highest bit first. */
export interface Constant {
  readonly bits: string;
  readonly range: Range;
}

/** The names of one module and their nets. Bit 3 of a bus `a` is the net `a[3]`. */
export class Scope {
  readonly emitter: Emitter;
  /** Nothing for one whose value is not worked out. */
  readonly parameters: Map<string, Constant | undefined> = new Map();
  readonly signed: Set<string> = new Set();
  /** Initial values, by net. */
  readonly powerups: Map<number, string> = new Map();
  private readonly buses: Map<string, Range & { readonly nets: readonly number[] }> = new Map();
  /** The nets that are bits of buses. The escaped name `\a[3] ` is another net than bit 3 of `a`. */
  private readonly busBits: Set<number> = new Set();
  private readonly namesakes: Map<string, number> = new Map();
  private unknown?: number;
  private floating?: number;

  constructor(
    readonly module: Module,
    public tokens: Tokens,
    /** Whether this is a cell, whose parameters are worked out. A design that needs them is RTL. */
    readonly evaluates: boolean,
  ) {
    this.emitter = new Emitter(module);
  }

  /** Refuses a bus or a constant that is too wide, before it is made. */
  checkWidth(bits: number): void {
    if (bits > LIMITS.busBits.most) checkLimit("busBits", bits, { place: this.tokens.source.place(this.tokens.line) });
  }

  /** The same for bits that become nets or logic, and so count towards the file's total. */
  spend(bits: number): void {
    this.checkWidth(bits);
    this.tokens.spend(bits);
  }

  /** A name may be declared again with the same range, as a port and then as a wire. */
  declare(name: string, range?: Range): readonly number[] {
    const known = this.buses.get(name);
    const bus = range && (range.left !== 0 || range.right !== 0) ? range : undefined;
    if (known ? known.left !== bus?.left || known.right !== bus.right : bus && this.module.find(name) !== undefined)
      throw this.tokens.unexpected(`a second width for ${name}`);
    if (known || !bus) return known?.nets ?? [this.scalar(name)];
    this.spend(rangeWidth(bus));
    const nets = rangeIndices(bus).map((index) => {
      const bit = `${name}[${index}]`;
      const net = this.module.find(bit) === undefined ? this.module.net(bit) : this.module.innerNet(bit);
      this.busBits.add(net);
      return net;
    });
    this.buses.set(name, { ...bus, nets });
    return nets;
  }

  rangeOf(name: string): Range | undefined {
    return this.parameters.get(name)?.range ?? this.buses.get(name);
  }

  /** The nets of a name or of a part of it, from left to right. */
  nets(name: string, part?: Range): readonly number[] {
    const { tokens } = this;
    if (this.parameters.has(name)) throw tokens.unexpected(`the parameter ${name}`);
    const bus = this.buses.get(name);
    if (!bus) {
      if (part && (part.left !== 0 || part.right !== 0)) throw tokens.unexpected(`a bit of ${name}`);
      return [this.scalar(name)];
    }
    return bus.nets.slice(...this.span(name, bus, part));
  }

  /** Where `part` begins and ends, counted from the left of `whole`. */
  span(name: string, { left, right }: Range, part: Range = { left, right }): [number, number] {
    const [first, last] = [part.left, part.right].map((index) => (left > right ? left - index : index - left));
    if (first < 0 || first > last || last > Math.abs(left - right))
      throw this.tokens.source.error(`${name} has only the bits [${left}:${right}]`, this.tokens.line, { word: name });
    this.spend(last - first);
    return [first, last + 1];
  }

  /** What stands for a `z`, until an assignment turns it into a three-state driver. */
  floatingNet(): number {
    return (this.floating ??= this.module.innerNet("floating"));
  }

  /** What stands for an `x` in a constant. */
  unknownNet(): number {
    const { module, tokens } = this;
    const warning = "the undefined value x is taken as 0";
    return (this.unknown ??= module.tie(module.innerNet("undefined"), 0, tokens.line, warning));
  }

  private scalar(name: string): number {
    const net = this.module.net(name);
    if (!this.busBits.has(net)) return net;
    const namesake = this.namesakes.get(name) ?? this.module.innerNet(name);
    this.namesakes.set(name, namesake);
    return namesake;
  }
}
