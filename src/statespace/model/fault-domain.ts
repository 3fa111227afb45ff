import { applyFaults } from "../../circuit/apply.js";
import { type Circuit, makeCircuit, startState, tableParts } from "../../circuit/circuit.js";
import { asCube, cubesMeet } from "../../circuit/cube.js";
import type { Fault } from "../../circuit/fault.js";
import { startsUnknown } from "../../circuit/start.js";
import type { Change } from "./cycle.js";
import { SiteGraph } from "./site-graph.js";

/** A circuit together with the states that it may power up in. */
export interface Side {
  readonly circuit: Circuit;
  readonly graph: SiteGraph;
  /** Disjoint cubes, with `x` for either value. */
  readonly start: readonly string[];
  /** The side is a state table: `start` lists named states, and unused codes are no states. */
  readonly named: boolean;
}

/** A faulty circuit. Most are the good circuit's graph with a small change. */
export interface Mutant extends Side {
  readonly change?: Change;
  /** `graph` is an edited copy, which is built when it is read. */
  readonly copied?: boolean;
  /** Faults of the netlist that `change` or the copy stands for, and that are not built into `circuit`. */
  readonly pending?: readonly Fault[];
}

/** A good circuit and the faulty ones, its mutants, that tests are to tell from it. */
export interface FaultDomain {
  readonly good: Side;
  readonly mutants: readonly Mutant[];
  /** Where the mutants are the good netlist with these faults; and then, `start` as the user gave it. */
  readonly faults?: readonly (readonly Fault[])[];
  readonly start?: string;
  /** How many `copied` mutants can be followed side by side. */
  readonly copiesAtOnce?: number;
  /** Plain data from which another thread makes the same domain. A single faulty circuit needs no other thread. */
  readonly recipe?: DomainRecipe;
}

export interface DomainRecipe {
  readonly circuit: Circuit;
  readonly faults: readonly (readonly Fault[])[];
  readonly start?: string;
}

/** Whether an injected power-up fault acts on `start`. A table may then wake in an unused code. */
export function wakesWrongly(circuit: Circuit, start?: string): boolean {
  const known = start === undefined ? circuit.table?.declaresReset : false;
  return circuit.faults.some(({ kind }) => kind === "powerup") && (known || !startsUnknown(circuit, start));
}

/** `places` in their order, in groups of at most `most`, and with no more copies than fit in memory together. */
export function* batchesOf(
  { mutants, copiesAtOnce = Infinity }: FaultDomain,
  places: readonly number[],
  most: number = Infinity,
): Generator<readonly number[]> {
  for (let first = 0, end = 0; first < places.length; first = end) {
    for (let copies = 0; end < places.length && end - first < most && copies < copiesAtOnce; end++)
      if (mutants[places[end]].copied) copies++;
    yield places.slice(first, end);
  }
}

/** For a mutant that is a netlist. */
export function circuitOf({ circuit, pending }: Mutant): Circuit {
  return pending ? applyFaults(circuit, pending) : circuit;
}

export function stateCount({ start }: Pick<Side, "start">): number {
  return start.reduce((count, cube) => count + 2 ** cube.replace(/[01]/g, "").length, 0);
}

/** Whether the side may power up in any of its states. */
export function startsAnywhere({ circuit, start, named }: Side): boolean {
  return named ? start.length === circuit.states?.length : !/[01]/.test(start[0]);
}

export function netlistSide(circuit: Circuit, start: string | undefined): Side {
  return { circuit, graph: new SiteGraph(circuit), start: [startState(circuit, start)], named: false };
}

/** The table's own states, numbered in binary whatever its encoding. Nothing if it has no table or starts outside it. */
export function tableSide(original: Circuit, start: string | undefined): Side | undefined {
  const { table, codes } = original;
  if (!table || !codes || wakesWrongly(original, start)) return undefined;
  const allowed = asCube(startState(original, start));
  const circuit = makeCircuit(tableParts(table));
  const states = (circuit.codes ?? []).filter((_, state) => cubesMeet(codes[state].code, allowed));
  if (states.length === 0) return undefined;
  return { circuit, graph: new SiteGraph(circuit), start: states.map(({ code }) => code), named: true };
}

export function sideOf(circuit: Circuit, start: string | undefined): Side {
  return tableSide(circuit, start) ?? netlistSide(circuit, start);
}

/** A table counts by its named states, unless it faces its own encoded netlist, where unused codes are states too. */
export function domainOfPair(good: Circuit, faulty: Circuit, goodStart?: string, faultyStart?: string): FaultDomain {
  const encoded = [good, faulty].some(({ codes, table }) => codes && !table);
  const make = encoded || wakesWrongly(good, goodStart) || wakesWrongly(faulty, faultyStart) ? netlistSide : sideOf;
  return { good: make(good, goodStart), mutants: [make(faulty, faultyStart)] };
}
