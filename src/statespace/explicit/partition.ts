import type { BddManager } from "../../solve/bdd/manager.js";
import { type Bdd, FALSE } from "../../solve/bdd/nodes.js";
import type { Steps } from "../../support/steps.js";
import type { Machine, Move } from "./machine.js";

/** The block of each state. A block goes by the number of its first state. */
export type Partition = Int32Array;

/** One machine that holds the states of `first`, and then those of `second`. */
export function directSum(first: Machine, second: Machine): Machine {
  return [...first, ...second.map((moves) => moves.map((move) => ({ ...move, next: move.next + first.length })))];
}

/** Two states have one signature iff every input gives both the same output and takes both to the same block. */
function signature(bdd: BddManager, moves: readonly Move[], outputs: readonly number[], blocks: Partition): string {
  const inputsOf = new Map<number, Bdd>();
  moves.forEach(({ inputs, next }, i) => {
    const effect = outputs[i] * blocks.length + blocks[next];
    inputsOf.set(effect, bdd.or(inputsOf.get(effect) ?? FALSE, inputs));
  });
  bdd.steps += moves.length;
  // Moves are listed by their least input, so equal states meet their effects in the same order.
  let text = "";
  for (const [effect, inputs] of inputsOf) text += `${effect}:${inputs} `;
  return text;
}

/** In partition k, states share a block iff no k inputs tell them apart. The last one is state equivalence. */
export function* partitionsOf(bdd: BddManager, machine: Machine): Steps<Partition[]> {
  const numberIn = (numbers: Map<string, number>, key: string): number =>
    numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  const outputNumbers = new Map<string, number>();
  const outputs = machine.map((moves) => moves.map(({ output }) => numberIn(outputNumbers, output)));
  const partitions = [new Int32Array(machine.length)];
  const signatures: string[] = [];
  for (;;) {
    const [blocks, before] = [partitions[partitions.length - 1], partitions.at(-2)];
    const firstWith = new Map<string, number>();
    const finer = blocks.map((_, state) => {
      if (!before || machine[state].some(({ next }) => blocks[next] !== before[next]))
        signatures[state] = signature(bdd, machine[state], outputs[state], blocks);
      const first = firstWith.get(signatures[state]);
      if (first === undefined) firstWith.set(signatures[state], state);
      return first ?? state;
    });
    if (finer.every((block, state) => block === blocks[state])) return partitions;
    partitions.push(finer);
    bdd.steps += machine.length;
    yield;
  }
}

/** The length of the shortest sequence that tells two states apart; `partitions.length` if none does. */
export function distance(partitions: readonly Partition[], a: number, b: number): number {
  let [low, high] = [1, partitions.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (partitions[middle][a] === partitions[middle][b]) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The classes of inputs, cycle by cycle, of a shortest sequence that tells apart two states that are not equivalent. */
export function separatingInputs(
  bdd: BddManager,
  machine: Machine,
  partitions: readonly Partition[],
  a: number,
  b: number,
): Bdd[] {
  const sequence: Bdd[] = [];
  for (let left = distance(partitions, a, b) - 1; left >= 0; left--) {
    const blocks = partitions[left];
    const partnerOf = (one: Move): Move | undefined =>
      machine[b].find(
        (other) =>
          (one.output !== other.output || blocks[one.next] !== blocks[other.next]) &&
          bdd.meets(one.inputs, other.inputs),
      );
    const one = machine[a].find(partnerOf) as Move;
    const other = partnerOf(one) as Move;
    sequence.push(bdd.and(one.inputs, other.inputs));
    [a, b] = [one.next, other.next];
  }
  return sequence;
}
