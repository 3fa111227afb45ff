import { NARROW_COVER } from "../../circuit/cover.js";
import {
  choice,
  cofactor,
  type Formula,
  joined,
  literalOf,
  netsIn,
  not,
  ONE,
  picked,
  ZERO,
} from "../design/formula.js";
import type { Control } from "../design/module.js";
import type { ExpressionReader } from "./expression.js";
import { numberOf } from "./operators.js";
import type { Scope } from "./scope.js";

/** What each register becomes. */
type Assignments = Map<number, Formula>;

interface Edge {
  readonly net: number;
  readonly falling: boolean;
}

/** Enough for any one flip-flop or register. Longer behaviour is for Yosys. */
const MOST_BRANCHES = 16;

/** Reads the `always` and `initial` blocks that netlists and cell libraries have. */
export class ProcessReader {
  private branches: number = 0;
  private blocking: boolean = false;
  private sequence: boolean = false;

  constructor(
    private readonly scope: Scope,
    private readonly expressions: ExpressionReader,
  ) {}

  /** After `always`. */
  always(): void {
    const { tokens, module, emitter } = this.scope;
    const { line } = tokens;
    tokens.expect("@");
    if (this.scope.evaluates && tokens.accept("*")) return this.levelSensitive(line);
    tokens.expect("(");
    if (this.scope.evaluates && !/^(?:pos|neg)edge$/.test(tokens.token))
      return this.levelSensitive(line, this.levels());
    const edges = [this.edge()];
    while (tokens.accept("or") || tokens.accept(",")) edges.push(this.edge());
    tokens.expect(")");
    const assignments = this.body();
    // With a blocking assignment, a later statement would see the new value.
    if (this.blocking && this.sequence) throw tokens.unexpected("a block of blocking assignments");
    // The clock is the one edge that the block does not look at; the others set or reset.
    const read = netsIn(assignments.values());
    const clocks = edges.length === 1 ? edges : edges.filter(({ net }) => !read.has(net));
    if (clocks.length !== 1) throw tokens.unexpected("a block on several edges");
    const [{ net: clock, falling }] = clocks;
    const resets = edges.filter(({ net }) => net !== clock);
    for (const [output, formula] of assignments) {
      const { controls, data } = this.controlsIn(formula, output, resets);
      const next = emitter.netOf(data, `${module.names[output]}_d`, line);
      module.flipflops.push({ output, next, clock, falling, powerup: "x", line, controls });
    }
  }

  /** A block that has no clock: logic, or a latch where a register may keep its value. */
  levelSensitive(line: number, sensitivity?: ReadonlySet<number>): void {
    const { tokens, module, emitter } = this.scope;
    const assignments = this.body();
    for (const [output, formula] of assignments) {
      const read = netsIn([formula]);
      const isLatch = read.delete(output);
      if ([...read].some((net) => assignments.has(net)) || (isLatch && this.blocking && this.sequence))
        throw tokens.unexpected("a block that reads what it assigns");
      if (sensitivity && [...read].some((net) => !sensitivity.has(net) && !module.inner[net]))
        throw tokens.unexpected("a block that reads more than it waits for");
      if (!isLatch) {
        emitter.drive(output, formula, line);
        continue;
      }
      const [low, high] = [cofactor(formula, output, 0), cofactor(formula, output, 1)];
      const open = not(joined("xor", [low, high]));
      const pin = literalOf(open);
      const data = emitter.netOf(pin ? cofactor(low, pin.net, pin.active) : low, "data", line);
      const enable = pin?.net ?? emitter.netOf(open, "open", line);
      module.latches.push({ output, data, enable, active: pin?.active ?? 1, line });
    }
  }

  /** The nets that a block waits for, or nothing for `*`. */
  private levels(): Set<number> | undefined {
    const { tokens } = this.scope;
    const nets = tokens.accept("*") ? undefined : new Set<number>();
    for (let more = nets !== undefined; more; more = tokens.accept("or") || tokens.accept(","))
      for (const net of this.expressions.target()) nets?.add(net);
    tokens.expect(")");
    return nets;
  }

  /** Splits what a block gives a register into its asynchronous controls, by their priority, and the rest. */
  private controlsIn(formula: Formula, output: number, edges: readonly Edge[]): { controls: Control[]; data: Formula } {
    const controls: Control[] = [];
    const waiting = new Set(edges);
    while (waiting.size > 0) {
      const valueAt = ({ net, falling }: Edge): Formula => cofactor(formula, net, falling ? 0 : 1);
      // A register that the block leaves alone under every reset just has an enable.
      if ([...waiting].every((edge) => valueAt(edge) === output)) break;
      const isPlain = (value: Formula): boolean =>
        typeof value === "number"
          ? value !== output && edges.every(({ net }) => net !== value)
          : value.terms.length === 0;
      const first = [...waiting].find((edge) => isPlain(valueAt(edge)));
      if (!first) throw this.scope.tokens.unexpected("a reset to a computed value");
      const value = valueAt(first);
      const active = first.falling ? 0 : 1;
      controls.push({
        signal: first.net,
        active,
        value: typeof value === "number" ? value : value === ONE ? "1" : "0",
      });
      formula = cofactor(formula, first.net, active ? 0 : 1);
      waiting.delete(first);
    }
    return { controls, data: formula };
  }

  /** After `initial`. */
  initial(): void {
    if (this.scope.tokens.at("$sdf_annotate")) return void this.scope.tokens.through(";");
    for (const [net, formula] of this.body()) this.setPowerup(net, formula);
  }

  setPowerup(net: number, formula: Formula): void {
    const { scope } = this;
    if (formula === ZERO || formula === ONE) scope.powerups.set(net, formula === ONE ? "1" : "0");
    else if (formula !== scope.unknownNet()) throw scope.tokens.unexpected("an initial value that is not constant");
  }

  private edge(): Edge {
    const { tokens } = this.scope;
    const falling = tokens.accept("negedge");
    if (!falling) tokens.expect("posedge");
    const nets = this.expressions.target();
    return { net: nets[nets.length - 1], falling };
  }

  private body(): Assignments {
    [this.branches, this.blocking, this.sequence] = [0, false, false];
    const assignments: Assignments = new Map();
    this.statement(assignments);
    return assignments;
  }

  private statement(assignments: Assignments): void {
    const { tokens } = this.scope;
    if (tokens.accept(";")) return;
    if ((tokens.at("begin") || tokens.at("if")) && ++this.branches > MOST_BRANCHES) throw tokens.unexpected();
    if (this.scope.evaluates && tokens.at("case")) return this.selection(assignments);
    if (/^(?:case[xz]?|for|assign|deassign|force)$/.test(tokens.token)) throw tokens.unexpected();
    if (tokens.accept("if")) return this.branch(assignments);
    if (tokens.accept("begin")) {
      for (let count = 0; !tokens.accept("end"); count++) {
        this.sequence ||= count > 0;
        this.statement(assignments);
      }
      return;
    }
    const nets = this.expressions.target();
    if (tokens.accept("=")) this.blocking = true;
    else tokens.expect("<=");
    tokens.skipDelay();
    this.expressions
      .fitted(this.expressions.expression(), nets.length)
      .forEach((formula, i) => assignments.set(nets[i], formula));
    tokens.expect(";");
  }

  /** A `case` whose items are plain constants. */
  private selection(assignments: Assignments): void {
    const { tokens } = this.scope;
    if (++this.branches > MOST_BRANCHES) throw tokens.unexpected();
    tokens.next();
    tokens.expect("(");
    const selector = this.expressions.expression();
    tokens.expect(")");
    if (!selector.bits || selector.traits || selector.width > NARROW_COVER) throw tokens.unexpected("this case");
    const arms = new Map<bigint | undefined, Assignments>();
    const label = (): bigint => {
      const value = numberOf(this.expressions.expression());
      if (value === undefined) throw tokens.unexpected("this item of a case");
      return value;
    };
    while (!tokens.accept("endcase")) {
      const labels = tokens.accept("default") ? [undefined] : tokens.list(label);
      tokens.accept(":");
      const arm = new Map(assignments);
      this.statement(arm);
      for (const value of labels) if (!arms.has(value)) arms.set(value, arm);
    }
    const before = new Map(assignments);
    const rows = Array.from(
      { length: 2 ** selector.width },
      (_, row) => arms.get(BigInt(row)) ?? arms.get(undefined) ?? before,
    );
    for (const net of new Set(rows.flatMap((row) => [...row.keys()]))) {
      tokens.spend(rows.length);
      assignments.set(
        net,
        picked(
          rows.map((row) => row.get(net) ?? net),
          selector.bits,
          ZERO,
        ),
      );
    }
  }

  private branch(assignments: Assignments): void {
    const { tokens } = this.scope;
    tokens.expect("(");
    const condition = this.expressions.condition();
    tokens.expect(")");
    const [then, otherwise] = [new Map(assignments), new Map(assignments)];
    this.statement(then);
    if (tokens.accept("else")) this.statement(otherwise);
    for (const net of new Set([...then.keys(), ...otherwise.keys()]))
      assignments.set(net, choice(condition, then.get(net) ?? net, otherwise.get(net) ?? net));
  }
}
