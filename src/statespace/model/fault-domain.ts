import { applyFaults } from "../../circuit/apply.js";
import { type Circuit, makeCircuit, startState, tableParts } from "../../circuit/circuit.js";
import { cubesMeet, withBit } from "../../circuit/cube.js";
import type { Fault, TransitionFault } from "../../circuit/fault.js";
import { flipflopNamed, siteOf } from "../../circuit/sites.js";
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
  /** Faults of the netlist that `change` stands for, and that are not built into `circuit`. */
  readonly pending?: readonly Fault[];
}

/** A good circuit and the faulty ones, its mutants, that tests are to tell from it. */
export interface FaultDomain {
  readonly good: Side;
  readonly mutants: readonly Mutant[];
  /** Where the mutants are the good netlist with these faults; and then, `start` as the user gave it. */
  readonly faults?: readonly (readonly Fault[])[];
  readonly start?: string;
}

/** For a mutant that is a netlist. */
export function circuitOf({ circuit, pending }: Mutant): Circuit {
  return pending ? applyFaults(circuit, pending) : circuit;
}

export function stateCount({ start }: Side): number {
  return start.reduce((count, cube) => count + 2 ** cube.replace(/[01]/g, "").length, 0);
}

/** Whether the side may power up in any of its states. */
export function startsAnywhere({ circuit, start, named }: Side): boolean {
  return named ? start.length === circuit.states?.length : !/[01]/.test(start[0]);
}

function netlistSide(circuit: Circuit, start: string | undefined): Side {
  return { circuit, graph: new SiteGraph(circuit), start: [startState(circuit, start)], named: false };
}

/** The table's own states, numbered in binary whatever its encoding. Nothing if it has no table or starts outside it. */
function tableSide(original: Circuit, start: string | undefined): Side | undefined {
  const { table, codes, faults } = original;
  if (!table || !codes) return undefined;
  if (start !== "unknown" && faults.some(({ kind }) => kind === "powerup")) return undefined;
  const allowed = startState(original, start).replaceAll("x", "-");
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
  const make = encoded ? netlistSide : sideOf;
  return { good: make(good, goodStart), mutants: [make(faulty, faultyStart)] };
}

function patchOf({ circuit, graph }: Side, codeOf: Map<string, string>, fault: TransitionFault): Change | undefined {
  const [from, next] = [
    codeOf.get(fault.state),
    fault.to === undefined ? "-".repeat(graph.flipflops) : codeOf.get(fault.to),
  ];
  const fits = (cube: string, width: number): boolean => cube.length === width && !/[^01x-]/.test(cube);
  const { input, gives } = fault;
  if (!from || !next || !fits(input, graph.inputs) || (gives !== undefined && !fits(gives, graph.outputs)))
    return undefined;
  if (gives !== undefined && /[x-]/.test(gives) && !graph.hasOpenOutputs && !circuit.table?.complete) return undefined;
  const unchanged = "-".repeat(graph.outputs);
  const [outputs, open] =
    gives === undefined
      ? [unchanged, unchanged]
      : [gives.replace(/[x-]/g, "0"), gives.replace(/[01]/g, "0").replace(/[x-]/g, "1")];
  return {
    kind: "patch",
    when: input.replaceAll("x", "-") + from,
    state: parseInt(from, 2),
    roots: outputs + next + open,
  };
}

function tableDomain(good: Side, faults: readonly (readonly Fault[])[]): FaultDomain {
  const codeOf = new Map(good.circuit.codes?.map(({ state, code }) => [state, code]));
  const mutants = faults.map((parts): Mutant => {
    const change = parts.length === 1 ? patchOf(good, codeOf, parts[0] as TransitionFault) : undefined;
    // `applyFaults` takes the rare forms, and explains the wrong ones.
    return change ? { ...good, change } : { ...good, graph: new SiteGraph(applyFaults(good.circuit, parts)) };
  });
  return { good, mutants };
}

function netlistDomain(
  circuit: Circuit,
  faults: readonly (readonly Fault[])[],
  start: string | undefined,
): FaultDomain {
  const good = netlistSide(circuit, start);
  const mutants = faults.map((parts): Mutant => {
    const fault = parts.length === 1 ? parts[0] : undefined;
    if (fault?.kind === "stuck") {
      const literal = good.graph.literalAt(siteOf(circuit.netlist, fault)) ^ fault.value;
      return { ...good, change: { kind: "force", literal }, pending: parts };
    }
    if (fault?.kind !== "powerup") return netlistSide(applyFaults(circuit, parts), start);
    const bit = flipflopNamed(circuit.netlist, fault.flipflop);
    return start === undefined || start === "reset"
      ? { ...good, start: [withBit(good.start[0], bit, fault.value)] }
      : good;
  });
  return { good, mutants, faults, start };
}

/** Faults of a table and faults of its netlist have different states, so a mixed list makes two fault domains. */
export function faultDomainsOf(
  circuit: Circuit,
  faults: readonly (readonly Fault[])[],
  start: string | undefined,
): { domain: FaultDomain; places: number[] }[] {
  const ofTable = faults.map((parts) => parts.every(({ kind }) => kind === "transition"));
  const table = ofTable.includes(true) ? tableSide(circuit, start) : undefined;
  return [true, false].flatMap((named) => {
    const places = [...faults.keys()].filter((place) => (table !== undefined && ofTable[place]) === named);
    if (places.length === 0) return [];
    const own = places.map((place) => faults[place]);
    return { places, domain: table && named ? tableDomain(table, own) : netlistDomain(circuit, own, start) };
  });
}
