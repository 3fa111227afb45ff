import type { BddManager } from "../../solve/bdd/manager.js";
import { type Bdd, FALSE } from "../../solve/bdd/nodes.js";
import type { Steps } from "../../support/steps.js";
import { inputsOf, type PartialTest, type Redundancy, type SearchNode } from "../product-machine.js";
import type { Machine, Move, Tabulator } from "./machine.js";
import type { Partition } from "./partition.js";

/** What making a node costs, in steps of the BDD package. */
const STEPS_A_NODE = 100;

/** A faulty state, and the good states that have given the same response so far: one for each of their blocks. */
interface Node extends SearchNode {
  readonly faulty: number;
  readonly uncertainty: readonly number[];
  /** A later node has the same faulty state and a smaller uncertainty set. */
  subsumed?: boolean;
}

/** The inputs of `move` split by the blocks that the good states with the same output go to. */
function* uncertaintiesAfter(
  bdd: BddManager,
  sum: Machine,
  blocks: Partition,
  uncertainty: readonly number[],
  move: Move,
): Steps<{ inputs: Bdd; uncertainty: number[] }[]> {
  const reached = new Map<number, { state: number; inputs: Bdd }>();
  for (const state of uncertainty) {
    for (const { inputs, output, next } of sum[state]) {
      if (output !== move.output) continue;
      reached.set(blocks[next], { state: next, inputs: bdd.or(reached.get(blocks[next])?.inputs ?? FALSE, inputs) });
    }
  }
  // Where a good state becomes equivalent to the faulty one, nothing can follow.
  const distinct = bdd.without(move.inputs, reached.get(blocks[move.next])?.inputs ?? FALSE);
  const classes = distinct === FALSE ? [] : [{ inputs: distinct, uncertainty: [] as number[] }];
  for (const { state, inputs } of reached.values()) {
    for (const part of classes.slice()) {
      const inside = bdd.and(part.inputs, inputs);
      if (inside === part.inputs) part.uncertainty.push(state);
      else if (inside !== FALSE) {
        classes.push({ inputs: inside, uncertainty: [...part.uncertainty, state] });
        part.inputs = bdd.without(part.inputs, inputs);
      }
    }
    bdd.steps += 1 + classes.length;
    if (classes.length > 64) yield;
  }
  return classes.sort((a, b) => a.uncertainty.length - b.uncertainty.length);
}

/**
 * Breadth first over a faulty state and its uncertainty set, until that is empty. Whatever empties a set empties
 * its subsets too, so only the minimal uncertainty sets of each faulty state are kept.
 */
export function* searchPartialTest(
  tables: Tabulator,
  sum: Machine,
  blocks: Partition,
  goodStart: readonly number[],
  faultyStart: readonly number[],
  prefix: readonly string[],
): Steps<PartialTest | Redundancy> {
  const { bdd } = tables;
  const goodBlocks = new Set(goodStart.map((state) => blocks[state]));
  const unmatched = faultyStart.filter((state) => !goodBlocks.has(blocks[state]));
  if (unmatched.length === 0) return "all states equivalent";

  const queue: Node[] = [];
  const minimal = new Map<number, { node: Node; set: bigint }[]>();
  const visit = (node: Node): void => {
    const set = node.uncertainty.reduce((bits, state) => bits | (1n << BigInt(blocks[state])), 0n);
    const antichain = minimal.get(blocks[node.faulty]) ?? [];
    bdd.steps += STEPS_A_NODE + 4 * (node.uncertainty.length + antichain.length);
    if (antichain.some((other) => (other.set & set) === other.set)) return;
    for (const other of antichain) other.node.subsumed = (other.set & set) === set;
    minimal.set(blocks[node.faulty], [...antichain.filter((other) => !other.node.subsumed), { node, set }]);
    queue.push(node);
  };

  const prefixMoves = prefix.map((input) => tables.movesOn(sum, input));
  for (let faulty of unmatched) {
    let uncertainty = goodStart;
    for (const moveOf of prefixMoves) {
      const { output, next } = moveOf(faulty);
      uncertainty = [
        ...new Set(uncertainty.filter((state) => moveOf(state).output === output).map((state) => moveOf(state).next)),
      ];
      faulty = next;
    }
    if (uncertainty.length === 0) return { inputs: prefix };
    if (uncertainty.every((state) => blocks[state] !== blocks[faulty])) visit({ faulty, uncertainty });
    yield;
  }

  for (const from of queue) {
    if (from.subsumed) continue;
    for (const move of sum[from.faulty]) {
      for (const { inputs, uncertainty } of yield* uncertaintiesAfter(bdd, sum, blocks, from.uncertainty, move)) {
        const node = { from, input: tables.inputIn(inputs), faulty: move.next, uncertainty };
        if (uncertainty.length === 0) return { inputs: [...prefix, ...inputsOf(node)] };
        visit(node);
      }
    }
    yield;
  }
  return "search exhausted";
}
