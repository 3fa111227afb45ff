import type { BddManager } from "../../solve/bdd/manager.js";
import { type Bdd, FALSE } from "../../solve/bdd/nodes.js";
import { inputsOf, type PartialTest, type Redundancy, type Trail } from "../duel.js";
import type { Work } from "../work.js";
import type { Machine, Move, Tabulator } from "./machine.js";
import type { Partition } from "./partition.js";

/** What making a node costs, in steps of the BDD package. */
const STEPS_A_NODE = 100;

/** A faulty state, and the good states that have given the same response so far: one for each of their blocks. */
interface Node extends Trail {
  readonly faulty: number;
  readonly alibi: readonly number[];
  /** A later node has the same faulty state and a smaller alibi. */
  outdone?: boolean;
}

/** The inputs of `move` split by the blocks that the good states with the same output go to. */
function* alibisAfter(
  bdd: BddManager,
  sum: Machine,
  blocks: Partition,
  alibi: readonly number[],
  move: Move,
): Work<{ inputs: Bdd; alibi: number[] }[]> {
  const reached = new Map<number, { state: number; inputs: Bdd }>();
  for (const state of alibi) {
    for (const { inputs, output, next } of sum[state]) {
      if (output !== move.output) continue;
      reached.set(blocks[next], { state: next, inputs: bdd.or(reached.get(blocks[next])?.inputs ?? FALSE, inputs) });
    }
  }
  // Where a good state becomes equivalent to the faulty one, nothing can follow.
  const hopeful = bdd.without(move.inputs, reached.get(blocks[move.next])?.inputs ?? FALSE);
  const classes = hopeful === FALSE ? [] : [{ inputs: hopeful, alibi: [] as number[] }];
  for (const { state, inputs } of reached.values()) {
    for (const part of classes.slice()) {
      const inside = bdd.and(part.inputs, inputs);
      if (inside === part.inputs) part.alibi.push(state);
      else if (inside !== FALSE) {
        classes.push({ inputs: inside, alibi: [...part.alibi, state] });
        part.inputs = bdd.without(part.inputs, inputs);
      }
    }
    bdd.steps += 1 + classes.length;
    if (classes.length > 64) yield;
  }
  return classes.sort((a, b) => a.alibi.length - b.alibi.length);
}

/**
 * Breadth first over a faulty state and its alibi, until the alibi is empty. Whatever empties an alibi empties
 * its subsets too, so only the minimal alibis of each faulty state are kept.
 */
export function* searchPartialTest(
  tables: Tabulator,
  sum: Machine,
  blocks: Partition,
  goodStart: readonly number[],
  faultyStart: readonly number[],
  prefix: readonly string[],
): Work<PartialTest | Redundancy> {
  const { bdd } = tables;
  const goodBlocks = new Set(goodStart.map((state) => blocks[state]));
  const suspicious = faultyStart.filter((state) => !goodBlocks.has(blocks[state]));
  if (suspicious.length === 0) return "all states equivalent";

  const queue: Node[] = [];
  const minimal = new Map<number, { node: Node; set: bigint }[]>();
  const visit = (node: Node): void => {
    const set = node.alibi.reduce((bits, state) => bits | (1n << BigInt(blocks[state])), 0n);
    const rivals = minimal.get(blocks[node.faulty]) ?? [];
    bdd.steps += STEPS_A_NODE + 4 * (node.alibi.length + rivals.length);
    if (rivals.some((rival) => (rival.set & set) === rival.set)) return;
    for (const rival of rivals) rival.node.outdone = (rival.set & set) === set;
    minimal.set(blocks[node.faulty], [...rivals.filter((rival) => !rival.node.outdone), { node, set }]);
    queue.push(node);
  };

  const prefixMoves = prefix.map((input) => tables.movesOn(sum, input));
  for (let faulty of suspicious) {
    let alibi = goodStart;
    for (const moveOf of prefixMoves) {
      const { output, next } = moveOf(faulty);
      alibi = [...new Set(alibi.filter((state) => moveOf(state).output === output).map((state) => moveOf(state).next))];
      faulty = next;
    }
    if (alibi.length === 0) return { inputs: prefix };
    if (alibi.every((state) => blocks[state] !== blocks[faulty])) visit({ faulty, alibi });
    yield;
  }

  for (const from of queue) {
    if (from.outdone) continue;
    for (const move of sum[from.faulty]) {
      for (const { inputs, alibi } of yield* alibisAfter(bdd, sum, blocks, from.alibi, move)) {
        const node = { from, input: tables.inputIn(inputs), faulty: move.next, alibi };
        if (alibi.length === 0) return { inputs: [...prefix, ...inputsOf(node)] };
        visit(node);
      }
    }
    yield;
  }
  return "search exhausted";
}
