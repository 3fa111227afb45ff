import { finish, type Steps } from "../support/steps.js";
import { type Aig, TRUE } from "./aig.js";
import { withRoom } from "./arrays.js";
import { type Answer, Solver } from "./sat/solver.js";

const NONE = -1;

/**
 * Asks SAT questions about a graph, which may go on growing. All literals are the graph's. A gate becomes clauses
 * when a question first depends on it, and each question is searched only in its own cone and those of the
 * added clauses, so that small questions about a large graph stay cheap.
 */
export class AigSolver {
  private readonly solver: Solver = new Solver();
  /** By node: its positive literal in the solver, or 0 if it has none yet. The constant's is 0. */
  private encoded: Int32Array = new Int32Array(16);
  /** By variable: its node, then the solver's literals for its operands: none, two, or select, then, else. */
  private gates: Int32Array = new Int32Array(16);
  /** By variable: the last walk that reached it. */
  private visits: Int32Array = new Int32Array(16);
  private walks: number = 0;
  /** The variables that added clauses depend on, and after them those of the current question. */
  private scope: Int32Array = new Int32Array(16);
  private constrained: number = 0;
  /** By variable: 1 for the first `constrained` of `scope`. */
  private isConstrained: Uint8Array = new Uint8Array(16);
  private window: Int32Array = new Int32Array(0);

  constructor(readonly aig: Aig) {
    this.define(0, NONE, NONE, NONE);
    this.solver.addClause([TRUE]);
  }

  /** Over all calls. */
  get conflicts(): number {
    return this.solver.conflicts;
  }

  /** How many nodes have been encoded. */
  get size(): number {
    return this.solver.variableCount;
  }

  /** After "unsat": some of the assumptions that cannot hold together. */
  get core(): number[] {
    return this.solver.core.map((literal) => this.decode(literal));
  }

  /** From now on, one of `literals` is true. */
  addClause(literals: readonly number[]): void {
    const clause = literals.map((literal) => this.encode(literal));
    const size = this.walk(clause, this.scope, this.constrained);
    while (this.constrained < size) this.isConstrained[this.scope[this.constrained++]] = 1;
    this.solver.addClause(clause);
  }

  /** Can all `assumptions` be true? "unknown" after `conflictLimit` conflicts. Does not pause. */
  solve(assumptions: readonly number[] = [], conflictLimit?: number): Answer {
    return finish(this.solving(assumptions, conflictLimit));
  }

  /** `solve` in steps. */
  solving(assumptions: readonly number[], conflictLimit?: number): Steps<Answer> {
    const literals = assumptions.map((literal) => this.encode(literal));
    const size = this.walk(literals, this.scope, this.constrained);
    return this.solver.solving(literals, conflictLimit, this.scope.subarray(0, size));
  }

  /** Whether the `window` gates nearest to the assumptions are enough to show that they cannot all be true. */
  *refutesNearby(assumptions: readonly number[], window: number, conflictLimit: number): Steps<boolean> {
    const literals = assumptions.map((literal) => this.encode(literal));
    this.window = withRoom(this.window, window + literals.length + 3);
    const size = this.walk(literals, this.window, 0, window);
    return (yield* this.solver.solving(literals, conflictLimit, this.window.subarray(0, size))) === "unsat";
  }

  /** After "sat": whether the model gives the node of `literal` a value. An input that has none does not matter. */
  assigns(literal: number): boolean {
    const own = this.encoded[literal >> 1] ?? 0;
    return own !== 0 && (this.solver.holds(own) || this.solver.holds(own ^ 1));
  }

  /** After "sat": the value of an input (0 if it does not matter), or of a literal of an assumption or a clause. */
  value(literal: number): boolean {
    return this.solver.holds(this.encoded[literal >> 1] ?? 0) !== ((literal & 1) === 1);
  }

  /** After "sat": the values of `inputs` as text. */
  bits(inputs: readonly number[]): string {
    return inputs.map((input) => (this.value(input) ? "1" : "0")).join("");
  }

  /** After "sat": true literals of inputs that are enough to give `roots`, which were assumed, their values. */
  justify(roots: readonly number[]): number[] {
    const { gates, solver } = this;
    const seen = new Set<number>();
    const needed: number[] = [];
    const pending = roots.map((root) => this.encoded[root >> 1]);
    for (let literal = pending.pop(); literal !== undefined; literal = pending.pop()) {
      const variable = literal >> 1;
      if (variable === 0 || seen.has(variable)) continue;
      seen.add(variable);
      const [node, a, b, c] = [
        gates[4 * variable],
        gates[4 * variable + 1],
        gates[4 * variable + 2],
        gates[4 * variable + 3],
      ];
      const isTrue = solver.holds(2 * variable);
      if (a === NONE) needed.push(2 * node + (isTrue ? 0 : 1));
      else if (c !== NONE) pending.push(a, solver.holds(a) ? b : c);
      else if (isTrue || this.aig.isXor(node)) pending.push(a, b);
      else pending.push(solver.holds(a) || (!solver.holds(b) && seen.has(b >> 1)) ? b : a);
    }
    return needed;
  }

  /**
   * Lists the cones of `roots` breadth first in `list` from `start` on, until it has about `most` variables, and
   * returns its size. A `start` above 0 means that the constrained variables are already there.
   */
  private walk(roots: readonly number[], list: Int32Array, start: number, most: number = Infinity): number {
    const { gates, visits, isConstrained } = this;
    const walk = ++this.walks;
    let size = start;
    const reach = (variable: number): void => {
      if (visits[variable] === walk || (start > 0 && isConstrained[variable])) return;
      visits[variable] = walk;
      list[size++] = variable;
    };
    for (const root of roots) reach(root >> 1);
    for (let at = start; at < size && size < most; at++)
      for (let field = 4 * list[at] + 1; (field & 3) !== 0 && gates[field] !== NONE; field++) reach(gates[field] >> 1);
    return size;
  }

  private decode(literal: number): number {
    return 2 * this.gates[4 * (literal >> 1)] + (literal & 1);
  }

  /** The solver's literal, with its whole cone encoded. */
  private encode(root: number): number {
    const encoded = (this.encoded = withRoom(this.encoded, this.aig.size));
    if (root > TRUE && encoded[root >> 1] === 0) {
      const pending = [root >> 1];
      while (pending.length > 0) {
        const node = pending[pending.length - 1];
        const operands = this.operandsOf(node);
        const missing = operands.find((operand) => encoded[operand >> 1] === 0);
        if (missing !== undefined) pending.push(missing >> 1);
        else this.encodeGate(pending.pop() as number, operands);
      }
    }
    return encoded[root >> 1] ^ (root & 1);
  }

  /** Three ANDs that spell a multiplexer count as one gate, which propagates better. */
  private operandsOf(node: number): number[] {
    const { aig } = this;
    const { left, right } = aig;
    if (!aig.isGate(node)) return [];
    const a = left[node];
    const b = right[node];
    if (a & b & 1 && aig.isAnd(a >> 1) && aig.isAnd(b >> 1)) {
      const [a0, a1, b0, b1] = [left[a >> 1], right[a >> 1], left[b >> 1], right[b >> 1]];
      if (a0 === (b0 ^ 1)) return [a0, a1 ^ 1, b1 ^ 1];
      if (a0 === (b1 ^ 1)) return [a0, a1 ^ 1, b0 ^ 1];
      if (a1 === (b0 ^ 1)) return [a1, a0 ^ 1, b1 ^ 1];
      if (a1 === (b1 ^ 1)) return [a1, a0 ^ 1, b0 ^ 1];
    }
    return [a, b];
  }

  private encodeGate(node: number, operands: readonly number[]): void {
    const { solver, encoded } = this;
    const [a = NONE, b = NONE, c = NONE] = operands.map((operand) => encoded[operand >> 1] ^ (operand & 1));
    const out = this.define(node, a, b, c);
    if (c !== NONE) {
      this.encodeChoice(out, a, b, c);
      solver.addClause([out, b ^ 1, c ^ 1]);
      solver.addClause([out ^ 1, b, c]);
    } else if (this.aig.isXor(node)) {
      this.encodeChoice(out, a, b ^ 1, b);
    } else if (a !== NONE) {
      solver.addClause([out ^ 1, a]);
      solver.addClause([out ^ 1, b]);
      solver.addClause([out, a ^ 1, b ^ 1]);
    }
  }

  private encodeChoice(out: number, select: number, whenTrue: number, whenFalse: number): void {
    const { solver } = this;
    solver.addClause([out, select ^ 1, whenTrue ^ 1]);
    solver.addClause([out ^ 1, select ^ 1, whenTrue]);
    solver.addClause([out, select, whenFalse ^ 1]);
    solver.addClause([out ^ 1, select, whenFalse]);
  }

  private define(node: number, a: number, b: number, c: number): number {
    const literal = (this.encoded[node] = this.solver.newLiteral());
    const variable = literal >> 1;
    if (4 * variable === this.gates.length) {
      this.gates = withRoom(this.gates, 4 * variable + 4);
      this.visits = withRoom(this.visits, this.gates.length / 4);
      this.isConstrained = withRoom(this.isConstrained, this.gates.length / 4);
      this.scope = withRoom(this.scope, this.gates.length / 4);
    }
    this.gates[4 * variable] = node;
    this.gates[4 * variable + 1] = a;
    this.gates[4 * variable + 2] = b;
    this.gates[4 * variable + 3] = c;
    return literal;
  }
}
