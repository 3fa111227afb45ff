import { Op } from "../../circuit/netlist.js";
import { isAt } from "../design/formula.js";
import type { Connection, Instance } from "../design/module.js";
import { rangeIndices, rangeWidth } from "../range.js";
import type { ExpressionReader } from "./expression.js";
import type { ParameterReader } from "./parameters.js";
import type { Scope } from "./scope.js";
import type { Switch } from "./switches.js";
import { Trait, type Value } from "./values.js";

const GATES: ReadonlyMap<string, Op> = new Map([
  ["and", Op.And],
  ["nand", Op.Nand],
  ["or", Op.Or],
  ["nor", Op.Nor],
  ["xor", Op.Xor],
  ["xnor", Op.Xnor],
  ["buf", Op.Buf],
  ["not", Op.Not],
]);
const OTHER_GATES = /^(?:(?:buf|not)if[01]|nmos|pullup|pulldown)$/;
const STRENGTH = /^(?:supply|strong|pull|weak)[01]$/;

export const isGate = (keyword: string): boolean => GATES.has(keyword) || OTHER_GATES.test(keyword);

/** Reads gate primitives and instances of modules. */
export class InstanceReader {
  readonly switches: Switch[] = [];
  private readonly defparams: Map<string, Map<string, string>> = new Map();

  constructor(
    private readonly scope: Scope,
    private readonly expressions: ExpressionReader,
    private readonly parameters: ParameterReader,
    /** Takes the name of each module, before its instance can turn out to be more than gate-level. */
    private readonly used: Set<string>,
  ) {}

  /** After the keyword of a gate. */
  gates(keyword: string): void {
    const { tokens } = this.scope;
    let opened = tokens.accept("(");
    if (opened && STRENGTH.test(tokens.token)) {
      tokens.through(")");
      opened = false;
    }
    if (!opened) tokens.skipDelay();
    do {
      const { line } = tokens;
      if (!opened && tokens.atName) tokens.next();
      const count = opened ? undefined : this.indices()?.length;
      if (!opened) tokens.expect("(");
      opened = false;
      const pins = tokens.list(() => this.nets(this.expressions.expression(), keyword, count === undefined));
      tokens.expect(")");
      const odd = pins.find(({ length }) => length !== 1 && length !== count);
      if (odd)
        throw tokens.source.error(`a pin of ${count} gates takes 1 or ${count} bits, not ${odd.length}`, line, {
          word: keyword,
        });
      for (let i = 0; i < (count ?? 1); i++)
        this.gate(
          keyword,
          pins.map((nets) => nets[i] ?? nets[0]),
          line,
        );
    } while (tokens.accept(","));
    tokens.expect(";");
  }

  /** At the name of a module. */
  instances(): void {
    const { tokens, module } = this.scope;
    const { line } = tokens;
    const cell = tokens.name();
    if (tokens.atName || tokens.at("#") || tokens.at("(")) this.used.add(cell);
    const parameters = tokens.accept("#") ? this.parameters.overrides() : undefined;
    do {
      const name = tokens.atName ? tokens.name() : `${cell}_${module.instances.length + 1}`;
      const indices = this.indices();
      tokens.expect("(");
      const connections = tokens.at(")") ? [] : tokens.list(() => this.connection(name));
      tokens.expect(")");
      // A filler cell is connected to nothing, and needs no definition.
      if (connections.length === 0) continue;
      const instance: Instance = { cell, name, connections, line, parameters };
      if (!indices) module.instances.push(instance);
      indices?.forEach((index, place, { length: count }) =>
        module.instances.push({ ...instance, name: `${name}[${index}]`, element: { place, count } }),
      );
    } while (tokens.accept(","));
    tokens.expect(";");
  }

  /** After `defparam`. */
  defparam(): void {
    const { tokens } = this.scope;
    tokens.list(() => {
      const instance = tokens.name();
      tokens.expect(".");
      const name = tokens.name();
      tokens.expect("=");
      this.defparams.set(
        instance,
        (this.defparams.get(instance) ?? new Map<string, string>()).set(name, this.parameters.value()),
      );
    });
    tokens.expect(";");
  }

  /** Hands each `defparam` to its instance, which may come before or after it. */
  finish(): void {
    const { module, tokens } = this.scope;
    if (this.defparams.size === 0) return;
    module.instances = module.instances.map((instance) => {
      const values = this.defparams.get(instance.name);
      this.defparams.delete(instance.name);
      return values ? { ...instance, parameters: new Map([...(instance.parameters ?? []), ...values]) } : instance;
    });
    for (const name of this.defparams.keys()) throw tokens.unexpected(`a defparam for ${name}`);
  }

  private gate(keyword: string, nets: readonly number[], line: number): void {
    const { module, emitter, tokens } = this.scope;
    const logic = GATES.get(keyword);
    if (keyword.startsWith("pull")) {
      for (const output of nets) module.pulls.push({ output, level: keyword === "pullup" ? 1 : 0, line });
      return;
    }
    if (logic === undefined ? nets.length !== 3 : nets.length < 2) {
      const rest = logic === undefined ? ", an input and an enable" : " and then its inputs";
      throw tokens.source.error(`${keyword} takes an output${rest}`, line, { word: keyword });
    }
    const output = nets[0];
    if (keyword === "nmos") this.switches.push({ output, data: nets[1], control: nets[2] });
    else if (logic === undefined) {
      const pin = (net: number, isTrue: boolean, role: string): number =>
        emitter.netOf(isAt(net, isTrue ? 1 : 0), `${module.names[output]}_${role}`, line);
      const [data, enable] = [
        pin(nets[1], keyword.startsWith("buf"), "data"),
        pin(nets[2], keyword.endsWith("1"), "on"),
      ];
      module.threeStates.push({ output, data, enable, line });
    } else if (logic !== Op.Buf && logic !== Op.Not) module.gates.push({ output, logic, inputs: nets.slice(1), line });
    else for (const each of nets.slice(0, -1)) module.gates.push({ output: each, logic, inputs: nets.slice(-1), line });
  }

  /** Those of an array of instances, from left to right. */
  private indices(): number[] | undefined {
    const range = this.expressions.range();
    if (!range) return undefined;
    this.scope.spend(rangeWidth(range));
    return rangeIndices(range);
  }

  private connection(instance: string): Connection {
    const { tokens } = this.scope;
    const port = tokens.accept(".") ? tokens.name() : undefined;
    if (port !== undefined) tokens.expect("(");
    const value = tokens.at(",") || tokens.at(")") ? undefined : this.expressions.expression();
    const signed = value !== undefined && (value.traits & Trait.Signed) > 0;
    if (signed && !value.bits) throw tokens.unexpected("a signed expression at a port");
    const nets = value ? this.nets(value, port === undefined ? instance : `${instance}_${port}`) : [];
    if (port !== undefined) tokens.expect(")");
    return signed ? { port, nets, signed } : { port, nets };
  }

  private nets(value: Value, suggestion: string, lowestOnly: boolean = false): number[] {
    const { tokens, emitter } = this.scope;
    const only = value.width === 1 ? value.bits?.[0] : undefined;
    if (typeof only === "number") return [only];
    return this.expressions
      .fitted(value, lowestOnly ? 1 : value.width)
      .map((formula) => emitter.netOf(formula, `${suggestion}_in`, tokens.line));
  }
}
