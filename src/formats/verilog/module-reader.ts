import type { Range } from "../../circuit/design.js";
import { Op } from "../../circuit/netlist.js";
import { cofactor, isAt, joined, levelOf, literalOf, netsIn, not, ONE, ZERO } from "../design/formula.js";
import { Module, type Parameters, type Port } from "../design/module.js";
import { ExpressionReader } from "./expression.js";
import { type HeadPort, portsOfHead, readHeadPort } from "./head.js";
import { InstanceReader, isGate } from "./instances.js";
import { numberBits } from "./literals.js";
import { ParameterReader } from "./parameters.js";
import { defineByTable } from "./primitive.js";
import { ProcessReader } from "./process.js";
import { Scope } from "./scope.js";
import { recogniseMasterSlave } from "./switches.js";
import type { Tokens } from "./tokens.js";
import { constantText, Trait } from "./values.js";

const DIRECTION = /^(?:input|output|inout)$/;
const NET_TYPE = /^(?:wire|reg|logic|tri[01]?|trireg|(?:w|tri)(?:and|or)|uwire|supply0|supply1)$/;
const TRANSISTOR = /^(?:r?[pc]mos|rnmos|r?tran(?:if[01])?)$/;
const PARAMETER = /^(?:parameter|localparam|specparam)$/;
const INIT_ATTRIBUTE = /[*,]\s*init\s*=\s*"?([\w']+)/i;
/** Keywords that could otherwise pass for the name of a cell or a net. */
const BEHAVIOUR =
  /^(?:always_\w+|assert|assume|begin|bind|case[xz]?|cover|else|end\w*|final|for|function|generate|if|module|signed|task)$/;

export class VerilogModule extends Module {
  /** The ports in the order of their declarations. `ports` has that of the module's head, by which it is connected. */
  readonly declared: Port[] = [];
  /** A module with none is a test bench. */
  hasPorts: boolean = false;
  /** The words that may name a module which it instantiates, also where it is more than gate-level. */
  readonly uses: Set<string> = new Set();
  override orderedPorts: boolean = true;
}

interface Declared {
  readonly direction?: Port["direction"];
  readonly type: string;
  readonly range?: Range;
  readonly signed: boolean;
  /** The power-up value that an attribute gives. */
  readonly init?: string;
}

export class ModuleReader {
  readonly parameters: ParameterReader;
  private readonly scope: Scope;
  private readonly expressions: ExpressionReader;
  private readonly processes: ProcessReader;
  private readonly instances: InstanceReader;
  private table?: string;

  constructor(
    private readonly module: VerilogModule,
    private readonly tokens: Tokens,
    /** The values that an instance gives. Left out where parameters are not worked out at all. */
    given?: Parameters,
  ) {
    this.scope = new Scope(module, tokens, given !== undefined);
    this.expressions = new ExpressionReader(this.scope);
    this.parameters = new ParameterReader(this.scope, this.expressions, given ?? new Map());
    this.processes = new ProcessReader(this.scope, this.expressions);
    this.instances = new InstanceReader(this.scope, this.expressions, this.parameters, module.uses);
  }

  /** From after the module's name up to its last keyword. */
  read(end: string): void {
    const { module, tokens, scope } = this;
    const head = this.head();
    tokens.expect(";");
    while (!tokens.at(end)) this.item();
    module.declared.forEach((port, i, all) => scope.signed.has(port.name) && (all[i] = { ...port, signed: true }));
    for (const port of portsOfHead(head, module.declared, scope, this.expressions)) module.ports.push(port);
    if (head.some(({ words }) => words)) module.declared.length = 0;
    this.instances.finish();
    this.finish();
  }

  private head(): readonly HeadPort[] {
    const { module, tokens } = this;
    module.hasPorts = tokens.at("#") || tokens.at("import");
    if (this.scope.evaluates && tokens.accept("#")) {
      tokens.expect("(");
      while (PARAMETER.test(tokens.token)) this.parameters.declaration();
      tokens.expect(")");
    }
    if (!tokens.accept("(") || tokens.accept(")")) return [];
    module.hasPorts = true;
    const declares = DIRECTION.test(tokens.token);
    const ports = declares ? module.declared : tokens.list(() => readHeadPort(tokens));
    while (declares && DIRECTION.test(tokens.token)) this.declaration();
    tokens.expect(")");
    return [...ports];
  }

  private item(): void {
    const { tokens, scope } = this;
    const keyword = tokens.token;
    if (isGate(keyword)) return this.instances.gates(tokens.next());
    if (DIRECTION.test(keyword) || NET_TYPE.test(keyword)) {
      this.declaration();
      return tokens.expect(";");
    }
    if (tokens.accept("assign")) {
      tokens.skipDelay();
      tokens.list(() => this.assignment(this.expressions.target()));
      return tokens.expect(";");
    }
    if (tokens.accept("always") || tokens.accept("always_ff")) return this.processes.always();
    if (scope.evaluates && (tokens.accept("always_comb") || tokens.accept("always_latch")))
      return this.processes.levelSensitive(tokens.line);
    if (tokens.accept("defparam")) return this.instances.defparam();
    if (tokens.accept("initial")) return this.processes.initial();
    if (tokens.accept("specify")) return this.timingChecks(tokens.through("endspecify"));
    if (tokens.accept("table")) this.table = tokens.through("endtable").join("");
    else if (PARAMETER.test(keyword)) {
      this.parameters.declaration();
      tokens.expect(";");
    } else if (TRANSISTOR.test(keyword)) {
      this.refuse(`has a ${keyword}, and transistors are not read`, tokens.line);
      tokens.through(";");
    } else if (BEHAVIOUR.test(keyword)) throw tokens.unexpected();
    else if (!tokens.accept(";")) this.instances.instances();
  }

  /** In a module's head, a comma may also lead to the next declaration. */
  private declaration(): void {
    const { tokens, scope } = this;
    const attribute = tokens.attributes && INIT_ATTRIBUTE.exec(tokens.attributes)?.[1];
    const init = attribute ? numberBits(attribute, (bits) => scope.spend(bits)) : undefined;
    const direction = DIRECTION.test(tokens.token) ? (tokens.next() as Port["direction"]) : undefined;
    const type = NET_TYPE.test(tokens.token) ? tokens.next() : "wire";
    const signed = tokens.accept("signed");
    if (BEHAVIOUR.test(tokens.token)) throw tokens.unexpected();
    const declared = { direction, type, signed, init, range: this.expressions.range() };
    tokens.skipDelay();
    do this.declare(tokens.name(), declared);
    while (tokens.accept(",") && !DIRECTION.test(tokens.token));
  }

  private declare(name: string, { direction, type, range, signed, init }: Declared): void {
    const { tokens, scope, module } = this;
    const { line } = tokens;
    const nets = scope.declare(name, range);
    if (signed) scope.signed.add(name);
    if (init) nets.forEach((net, i) => module.powerups.set(net, init.at(i - nets.length) ?? "0"));
    if (/(?:and|or)$/.test(type)) for (const net of nets) module.wired.set(net, type.endsWith("or") ? Op.Or : Op.And);
    const level = type.endsWith("1") ? 1 : 0;
    for (const net of /[01]$/.test(type) ? nets : []) {
      if (type.startsWith("tri")) module.pulls.push({ output: net, level, line });
      else {
        scope.emitter.drive(net, level ? ONE : ZERO, line);
        module.supplies.set(net, level);
      }
    }
    const whenOpen = direction === "input" && tokens.accept("=") ? this.constantBits(nets.length) : undefined;
    if (direction) module.declared.push({ name, direction, nets, range, line, ...(whenOpen && { whenOpen }) });
    if (!tokens.at("=")) return;
    if (type !== "reg" && type !== "logic") return this.assignment(nets);
    tokens.next();
    this.expressions
      .fitted(this.expressions.expression(), nets.length)
      .forEach((bit, i) => this.processes.setPowerup(nets[i], bit));
  }

  private constantBits(width: number): string {
    const bits = constantText(this.expressions.fitted(this.expressions.expression(), width));
    if (bits === undefined) throw this.tokens.unexpected("a default that is not constant");
    return bits;
  }

  private assignment(nets: readonly number[]): void {
    const { tokens, scope, module } = this;
    const { line } = tokens;
    tokens.expect("=");
    const value = this.expressions.driver();
    const floating = value.traits & Trait.Floating ? scope.floatingNet() : undefined;
    this.expressions.fitted(value, nets.length).forEach((bit, i) => {
      const output = nets[i];
      if (floating === undefined || !netsIn([bit]).has(floating)) return scope.emitter.drive(output, bit, line);
      // A bit is driven where it does not follow the z.
      const [low, high] = [cofactor(bit, floating, 0), cofactor(bit, floating, 1)];
      const driven = not(joined("xor", [low, high]));
      if (levelOf(driven) === 0 && !scope.evaluates) throw tokens.unexpected("a net that is always z");
      const pin = literalOf(driven);
      const [data, enable] = (
        pin ? [cofactor(low, pin.net, pin.active), isAt(pin.net, pin.active)] : [low, driven]
      ).map((formula, role) => scope.emitter.netOf(formula, `${module.names[output]}_${role ? "on" : "data"}`, line));
      module.threeStates.push({ output, data, enable, line });
    });
  }

  /** `$setuphold` and `$recrem` drive their last two arguments, as delayed copies of their first two. */
  private timingChecks(words: readonly string[]): void {
    const { module, tokens } = this;
    const copies = new Map<string, string>();
    for (const statement of words.join(" ").split(";")) {
      const list = /^\s*\$(?:setuphold|recrem) \((.*)\) $/.exec(statement)?.[1].split(",") ?? [];
      for (const event of [0, 1]) {
        const [signal, copy] = [
          /^ (?:(?:pos|neg)edge )?(\w+) (?:&&|$)/.exec(list[event] ?? "")?.[1],
          list[7 + event]?.trim(),
        ];
        if (signal && copy) copies.set(copy, signal);
      }
    }
    for (const [copy, signal] of copies) module.wire(module.net(copy), module.net(signal), tokens.line);
  }

  private refuse(why: string, line: number): void {
    const { module } = this;
    module.refusal ??= () => module.source.error(`${module.name} ${why}`, line);
  }

  private finish(): void {
    const { module, scope, tokens } = this;
    const { switches } = this.instances;
    const problem = this.table === undefined ? undefined : defineByTable(module, this.table);
    if (problem) this.refuse(problem, module.line);
    if (switches.length > 0 && !recogniseMasterSlave(module, switches))
      this.refuse("is made of transistors that form no flip-flop", module.line);
    module.flipflops.forEach((flipflop, i) => {
      module.flipflops[i] = { ...flipflop, powerup: scope.powerups.get(flipflop.output) ?? "x" };
      scope.powerups.delete(flipflop.output);
    });
    for (const { output } of module.latches) scope.powerups.delete(output);
    if (scope.powerups.size > 0 && !module.refusal)
      throw tokens.unexpected("an initial value of something that is no flip-flop");
    const empty = [
      module.gates,
      module.flipflops,
      module.latches,
      module.threeStates,
      module.pulls,
      module.instances,
    ].every((parts) => parts.length === 0);
    if (empty && !module.refusal && module.portNets("output").length > 0) module.markBlackBox(module.line);
  }
}
