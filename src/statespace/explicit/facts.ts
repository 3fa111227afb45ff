import type { Steps } from "../../support/steps.js";
import { inputsOf, type SearchNode } from "../product-machine.js";
import { withinSteps } from "../step-limit.js";
import type { Machine, Tabulator } from "./machine.js";
import { partitionsOf } from "./partition.js";
import { reachedFrom, reversed } from "./state-graph.js";

const STEPS_FOR_SHORTEST_SEQUENCE = 200_000;

export function isStronglyConnected(machine: Machine): boolean {
  const successors = machine.map((moves) => moves.map(({ next }) => next));
  return [successors, reversed(successors)].every((graph) => reachedFrom(graph, 0).size === machine.length);
}

export function statesAfter(
  tables: Tabulator,
  machine: Machine,
  states: readonly number[],
  inputs: readonly string[],
): number[] {
  let current = [...states];
  for (const input of inputs) {
    const moveOf = tables.movesOn(machine, input);
    current = [...new Set(current.map((state) => moveOf(state).next))];
    tables.bdd.steps += 10 + current.length;
  }
  return current.sort((a, b) => a - b);
}

/** The shortest sequence that takes all of `states` to one state, or `null` if there is none. */
function* shortestMerge(tables: Tabulator, machine: Machine, states: readonly number[]): Steps<string[] | null> {
  const queue: (SearchNode & { states: readonly number[] })[] = [{ states }];
  const seen = new Set([states.join()]);
  for (const from of queue) {
    if (from.states.length === 1) return inputsOf(from);
    for (const input of yield* tables.choices(from.states.map((state) => machine[state]))) {
      const next = statesAfter(tables, machine, from.states, [input]);
      if (seen.size < seen.add(next.join()).size) queue.push({ from, input, states: next });
      yield;
    }
  }
  return null;
}

/** A sequence that takes every state to the same one, or `null` if there is none. For small machines, the shortest. */
export function* synchronizingSequence(tables: Tabulator, machine: Machine): Steps<string[] | null> {
  const all = [...machine.keys()];
  let sequence: string[] = [];
  // A machine can be synchronized iff every two of its states can be merged.
  for (let states = all; states.length > 1;) {
    const merge = yield* shortestMerge(tables, machine, states.slice(0, 2));
    if (!merge) return null;
    sequence = sequence.concat(merge);
    states = statesAfter(tables, machine, states, merge);
  }
  return (yield* withinSteps(tables.bdd, STEPS_FOR_SHORTEST_SEQUENCE, shortestMerge(tables, machine, all))) ?? sequence;
}

/** What Theorems 5 and 6 ask of a machine. */
export interface MachineFacts {
  /** No two states are equivalent. */
  readonly reduced: boolean;
  readonly stronglyConnected: boolean;
  /** `null` if there is none. */
  readonly synchronizing: readonly string[] | null;
}

/** Of the tabulator's good machine. */
export function* factsOf(tables: Tabulator): Steps<MachineFacts> {
  const machine = tables.good;
  const blocks = (yield* partitionsOf(tables.bdd, machine)).at(-1);
  return {
    reduced: new Set(blocks).size === machine.length,
    stronglyConnected: isStronglyConnected(machine),
    synchronizing: yield* synchronizingSequence(tables, machine),
  };
}
