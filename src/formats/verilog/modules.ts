import { ONE, ZERO } from "../design/formula.js";
import { Module, type Port } from "../design/module.js";
import type { Source } from "../source.js";
import { ExpressionReader } from "./expression.js";
import { GATES, InstanceReader } from "./instances.js";
import { defineByTable } from "./primitive.js";
import { ProcessReader } from "./process.js";
import { type Range, Scope } from "./scope.js";
import { recogniseMasterSlave } from "./switches.js";
import { type Macros, NotGateLevel, Tokens } from "./tokens.js";
import { fitted } from "./values.js";

const DIRECTION = /^(?:input|output|inout)$/;
const NET_TYPE = /^(?:wire|reg|logic|tri|trireg|uwire|supply0|supply1)$/;
const THREE_STATE = /^(?:(?:buf|not)if[01]|r?[pc]mos|rnmos|r?tran(?:if[01])?)$/;
/** Keywords that could otherwise pass for the name of a cell or a net. */
const BEHAVIOUR =
  /^(?:always_\w+|assert|assume|begin|bind|case[xz]?|cover|defparam|else|end\w*|final|for|function|generate|if|module|signed|task)$/;

export class VerilogModule extends Module {
  /** The ports in the order of their declarations. `ports` has that of the module's head, by which it is connected. */
  readonly declared: Port[] = [];
  /** A module with none is a test bench. */
  hasPorts: boolean = false;
  override orderedPorts: boolean = true;
}

class ModuleReader {
  private readonly scope: Scope;
  private readonly expressions: ExpressionReader;
  private readonly processes: ProcessReader;
  private readonly instances: InstanceReader;
  private table?: string;

  constructor(
    private readonly module: VerilogModule,
    private readonly tokens: Tokens,
  ) {
    this.scope = new Scope(module, tokens);
    this.expressions = new ExpressionReader(this.scope);
    this.processes = new ProcessReader(this.scope, this.expressions);
    this.instances = new InstanceReader(this.scope, this.expressions);
  }

  /** From after the module's name up to its last keyword. */
  read(end: string): void {
    const { module, tokens } = this;
    const head = this.head();
    tokens.expect(";");
    while (!tokens.at(end)) this.item();
    const declared = new Map(module.declared.map((port) => [port.name, port]));
    if (module.declared.length !== head.length || head.some((name) => !declared.has(name)))
      throw tokens.unexpected("a list of ports that differs from their declarations");
    for (const name of head) module.ports.push(declared.get(name) as Port);
    this.finish();
  }

  private head(): string[] {
    const { module, tokens } = this;
    module.hasPorts = tokens.at("#");
    if (!tokens.accept("(") || tokens.accept(")")) return [];
    module.hasPorts = true;
    const declares = DIRECTION.test(tokens.token);
    const names = declares ? [] : tokens.list(() => tokens.name());
    while (declares && DIRECTION.test(tokens.token)) this.declaration();
    tokens.expect(")");
    return declares ? module.declared.map(({ name }) => name) : names;
  }

  private item(): void {
    const { tokens, scope } = this;
    const keyword = tokens.token;
    if (GATES.has(keyword) || /^(?:nmos|pullup|pulldown)$/.test(keyword)) return this.instances.gates(tokens.next());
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
    if (tokens.accept("initial")) return this.processes.initial();
    if (tokens.accept("specify")) return this.timingChecks(tokens.through("endspecify"));
    if (tokens.accept("table")) this.table = tokens.through("endtable").join("");
    else if (tokens.accept("parameter") || tokens.accept("localparam") || tokens.accept("specparam"))
      tokens
        .through(";")
        .forEach((word, i, words) => words[i + 1] === "=" && scope.parameters.add(word.replace(/^\\/, "")));
    else if (THREE_STATE.test(keyword)) {
      this.refuse(`has a ${keyword}, and a circuit has no three-state nets`, tokens.line);
      tokens.through(";");
    } else if (BEHAVIOUR.test(keyword)) throw tokens.unexpected();
    else if (!tokens.accept(";")) this.instances.instances();
  }

  /** In a module's head, a comma may also lead to the next declaration. */
  private declaration(): void {
    const { tokens, scope } = this;
    const direction = DIRECTION.test(tokens.token) ? tokens.next() : undefined;
    const type = NET_TYPE.test(tokens.token) ? tokens.next() : "wire";
    if (BEHAVIOUR.test(tokens.token)) throw tokens.unexpected();
    const range = scope.range();
    tokens.skipDelay();
    do this.declare(tokens.name(), direction, type, range);
    while (tokens.accept(",") && !DIRECTION.test(tokens.token));
  }

  private declare(name: string, direction: string | undefined, type: string, range?: Range): void {
    const { tokens, scope, module } = this;
    const nets = scope.declare(name, range);
    if (direction)
      module.declared.push({ name, direction: direction as Port["direction"], nets, range, line: tokens.line });
    if (type.startsWith("supply"))
      for (const net of nets) scope.emitter.drive(net, type === "supply1" ? ONE : ZERO, tokens.line);
    if (!tokens.at("=")) return;
    if (type !== "reg" && type !== "logic") return this.assignment(nets);
    tokens.next();
    fitted(this.expressions.expression(), nets.length).forEach((bit, i) => this.processes.setPowerup(nets[i], bit));
  }

  private assignment(nets: readonly number[]): void {
    const { line } = this.tokens;
    this.tokens.expect("=");
    fitted(this.expressions.expression(), nets.length).forEach((bit, i) =>
      this.scope.emitter.drive(nets[i], bit, line),
    );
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

/** The modules and primitives of a file. One that is more than gate-level is refused only when it is used. */
export function readModules(source: Source, macros: Macros = new Map(), isLibrary: boolean = false): VerilogModule[] {
  const tokens = new Tokens(source, macros);
  const modules: VerilogModule[] = [];
  while (!tokens.at("")) {
    if (tokens.accept(";")) continue;
    const { line, inCell } = tokens;
    const primitive = tokens.accept("primitive");
    if (!primitive && !tokens.accept("macromodule")) tokens.expect("module");
    const module = new VerilogModule(tokens.name(), source, line);
    const end = primitive ? "endprimitive" : "endmodule";
    module.isCell = inCell || primitive || isLibrary;
    // What follows the # at an instance of a primitive is a delay.
    if (primitive) module.specialize = () => module;
    try {
      new ModuleReader(module, tokens).read(end);
    } catch (error) {
      if (!(error instanceof NotGateLevel)) throw error;
      module.refusal = () => error;
      module.instances.length = 0;
    }
    tokens.through(end);
    if (tokens.accept(":")) tokens.name();
    modules.push(module);
  }
  return modules;
}
