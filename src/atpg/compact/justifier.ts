import type { Random } from "../../support/random.js";
import type { FaultGraph } from "./fault-graph.js";
import type { Implications } from "./implications.js";
import type { TickCounter, Valuation } from "./valuation.js";

const MOST_CONFLICTS = 20;
const LEARNT = -1;

/** By literal: about how many inputs it takes to make it hold (SCOAP's controllability). */
function controllability({ size, firstGate, left, right, isXor }: FaultGraph): Float32Array {
  const costs = new Float32Array(2 * size).fill(1);
  [costs[0], costs[1]] = [1e9, 0];
  for (let node = firstGate; node < size; node++) {
    const [a1, a0, b1, b0] = [costs[left[node]], costs[left[node] ^ 1], costs[right[node]], costs[right[node] ^ 1]];
    costs[2 * node] = Math.min(1e9, isXor[node] ? Math.min(a1 + b0, a0 + b1) : a1 + b1);
    costs[2 * node + 1] = Math.min(1e9, isXor[node] ? Math.min(a0 + b0, a1 + b1) : Math.min(a0, b0));
  }
  return costs;
}

/**
 * Changes a pattern until it gives every required value. Only values that the pattern gets wrong are traced back to the
 * inputs, so the work is as small as the change. A conflict is analysed, and undoes just the choices that led to it.
 */
export class Justifier {
  private readonly costs: Float32Array;
  /** The size of the trail before each open choice. */
  private choices: number[] = [];
  /** For a node whose cause is `LEARNT`: the nodes that the conflict rested on. */
  private readonly learntCauses: Map<number, number[]> = new Map();
  private readonly seen: Uint8Array;

  constructor(
    private readonly graph: FaultGraph,
    private readonly valuation: Valuation,
    private readonly implied: Implications,
    private readonly random: Random,
    private readonly meter: TickCounter,
  ) {
    this.costs = controllability(graph);
    this.seen = new Uint8Array(graph.size);
  }

  /** The pattern gives the first `satisfied` values of the trail already. Its own choices stay on the trail. */
  justify(satisfied: number): boolean {
    const { implied, valuation } = this;
    const { trail, holds, places } = implied;
    const { values } = valuation;
    const base = implied.size;
    this.choices = [];
    if (this.learntCauses.size > 0) this.learntCauses.clear();
    /** For each open choice, the place on the trail that called for it; and the places of the inputs that are wrong. */
    const calls: number[] = [];
    let inputs: number[] = [];
    for (let at = satisfied, conflicts = 0; at < implied.size || inputs.length > 0; at++) {
      if (at === implied.size) {
        // Values that were right, or on their way to be, may be wrong now.
        at = satisfied;
        for (const node of valuation.invert(inputs.map((place) => trail[place] >> 1)))
          if (holds[2 * node + values[node]]) at = Math.min(at, places[node]);
        this.meter.ticks += (implied.size - at) >> 2;
        calls.fill((satisfied = at));
        inputs = [];
      }
      const literal = trail[at];
      if (values[literal >> 1] !== (literal & 1)) continue;
      if (literal >> 1 < this.graph.firstGate) inputs.push(at);
      const choice = this.choiceFor(literal);
      if (choice === 0) continue;
      calls[this.choices.length] = at;
      this.choices.push(implied.size);
      if (implied.require(choice)) continue;
      do {
        if (this.choices.length === 0 || ++conflicts > MOST_CONFLICTS) return false;
      } while (!this.backjump(base));
      at = calls[this.choices.length] - 1;
      while (inputs.length > 0 && inputs[inputs.length - 1] > at) inputs.pop();
    }
    return true;
  }

  /** An operand's literal that would give a wrong node its value, or 0 if its operands are decided. */
  private choiceFor(literal: number): number {
    const { graph, implied, costs } = this;
    const node = literal >> 1;
    const a = graph.left[node];
    const b = graph.right[node];
    if (node < graph.firstGate || implied.knows(a >> 1) || implied.knows(b >> 1)) return 0;
    // Both operands of an AND are 1 here. Of either kind of gate, one operand has to change.
    const changeA = this.valuation.holds(a) ? a ^ 1 : a;
    const changeB = this.valuation.holds(b) ? b ^ 1 : b;
    const costA = costs[changeA] * costs[changeA];
    const costB = costs[changeB] * costs[changeB];
    return this.random.word() * (costA + costB) < 2 ** 32 * costB ? changeA : changeB;
  }

  /** Finds the conflict's first unique implication point, and requires its complement. False on a new conflict. */
  private backjump(base: number): boolean {
    const { implied, seen, choices, graph } = this;
    const { trail, places, causes, conflict } = implied;
    const levelStart = choices[choices.length - 1];
    const earlier: number[] = [];
    let open = 0;
    const meet = (node: number): void => {
      if (seen[node] || !implied.knows(node) || places[node] < base) return;
      seen[node] = 1;
      if (places[node] >= levelStart) open++;
      else earlier.push(node);
    };
    const operands = [graph.left[conflict], graph.right[conflict]];
    const denied = graph.isXor[conflict] ? undefined : operands.find((operand) => implied.holds[operand ^ 1]);
    meet(conflict);
    for (const operand of denied === undefined ? operands : [denied]) meet(operand >> 1);
    let point = trail[levelStart];
    for (let at = implied.size - 1; open > 0; at--) {
      const node = trail[at] >> 1;
      if (!seen[node]) continue;
      seen[node] = 0;
      if (--open === 0) point = trail[at];
      else if (causes[2 * node] === LEARNT) this.learntCauses.get(node)?.forEach(meet);
      else {
        meet(causes[2 * node]);
        meet(causes[2 * node + 1]);
      }
    }
    this.meter.ticks += 20 + implied.size - levelStart;
    let latest = -1;
    for (const node of earlier) {
      seen[node] = 0;
      latest = Math.max(latest, places[node]);
    }
    while (choices.length > 0 && choices[choices.length - 1] > latest) implied.undo(choices.pop() as number);
    const consistent = implied.require(point ^ 1);
    causes[point & ~1] = LEARNT;
    this.learntCauses.set(point >> 1, earlier);
    return consistent;
  }
}
