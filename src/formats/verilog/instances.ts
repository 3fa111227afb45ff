import { Op } from "../../circuit/netlist.js";
import { ONE, ZERO } from "../design/formula.js";
import type { Connection } from "../design/module.js";
import type { ExpressionReader } from "./expression.js";
import type { Scope } from "./scope.js";
import type { Switch } from "./switches.js";
import { fitted } from "./values.js";

export const GATES: ReadonlyMap<string, Op> = new Map([
  ["and", Op.And],
  ["nand", Op.Nand],
  ["or", Op.Or],
  ["nor", Op.Nor],
  ["xor", Op.Xor],
  ["xnor", Op.Xnor],
  ["buf", Op.Buf],
  ["not", Op.Not],
]);
const STRENGTH = /^(?:supply|strong|pull|weak)[01]$/;

/** Reads gate primitives and instances of modules. */
export class InstanceReader {
  readonly switches: Switch[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly expressions: ExpressionReader,
  ) {}

  /** After the keyword of a gate, a pull resistor or `nmos`. */
  gates(keyword: string): void {
    const { tokens, module } = this.scope;
    const logic = GATES.get(keyword);
    let opened = tokens.accept("(");
    if (opened && STRENGTH.test(tokens.token)) opened = !tokens.through(")");
    if (!opened) tokens.skipDelay();
    do {
      const { line } = tokens;
      if (!opened && tokens.atName) tokens.next();
      if (!opened) tokens.expect("(");
      opened = false;
      const nets = tokens.list(() => this.nets(keyword, 1)[0]);
      tokens.expect(")");
      if (keyword.startsWith("pull")) {
        for (const net of nets) this.scope.emitter.drive(net, keyword === "pullup" ? ONE : ZERO, line);
        continue;
      }
      if (nets.length < 2)
        throw tokens.source.error(`${keyword} takes an output and then its inputs`, line, { word: keyword });
      const first = nets[0];
      const rest = nets.slice(1);
      if (logic === undefined) this.switches.push({ output: first, data: rest[0], control: rest[rest.length - 1] });
      else if (logic !== Op.Buf && logic !== Op.Not) module.gates.push({ output: first, logic, inputs: rest, line });
      else for (const output of nets.slice(0, -1)) module.gates.push({ output, logic, inputs: nets.slice(-1), line });
    } while (tokens.accept(","));
    tokens.expect(";");
  }

  /** At the name of a module. */
  instances(): void {
    const { tokens, module } = this.scope;
    const { line } = tokens;
    const cell = tokens.name();
    // For a primitive this is a delay, and for a module its parameters.
    const parameters = tokens.at("#") ? new Map<string, string>() : undefined;
    tokens.skipDelay();
    do {
      const name = tokens.atName ? tokens.name() : `${cell}_${module.instances.length + 1}`;
      tokens.expect("(");
      const connections = tokens.at(")") ? [] : tokens.list(() => this.connection(name));
      tokens.expect(")");
      // A filler cell is connected to nothing, and needs no definition.
      if (connections.length > 0) module.instances.push({ cell, name, connections, line, parameters });
    } while (tokens.accept(","));
    tokens.expect(";");
  }

  private connection(instance: string): Connection {
    const { tokens } = this.scope;
    if (!tokens.accept(".")) return { nets: tokens.at(",") || tokens.at(")") ? [] : this.nets(instance) };
    const port = tokens.name();
    tokens.expect("(");
    const nets = tokens.at(")") ? [] : this.nets(`${instance}_${port}`);
    tokens.expect(")");
    return { port, nets };
  }

  private nets(suggestion: string, width?: number): number[] {
    const { tokens, emitter } = this.scope;
    const value = this.expressions.expression();
    const only = value.width === 1 ? value.bits?.[0] : undefined;
    if (typeof only === "number") return [only];
    return fitted(value, width ?? value.width).map((formula) =>
      emitter.netOf(formula, `${suggestion}_in`, tokens.line),
    );
  }
}
