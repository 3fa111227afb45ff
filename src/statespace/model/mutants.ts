import { type Circuit, startState } from "../../circuit/circuit.js";
import { asCube } from "../../circuit/cube.js";
import type { Fault, TransitionFault } from "../../circuit/fault.js";
import { type FaultEntry, type Faults, faultsOf } from "../../circuit/fault-models.js";
import { flipflopNamed, siteOf } from "../../circuit/sites.js";
import { startsUnknown } from "../../circuit/start.js";
import type { Change } from "./cycle.js";
import { type FaultDomain, type Mutant, netlistSide, type Side, tableSide } from "./fault-domain.js";
import { GraphCache } from "./graph-cache.js";

/** The faults that an option stands for. A power-up value is wrong where it is not that of `start`. */
export function faultsFrom(circuit: Circuit, faults: Faults | undefined, start?: string): readonly FaultEntry[] {
  const fromStart = faults === "powerup" && !startsUnknown(circuit, start);
  return faultsOf(fromStart ? { ...circuit, reset: startState(circuit, start) } : circuit, faults);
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
    when: asCube(input) + from,
    state: parseInt(from, 2),
    roots: outputs + next + open,
  };
}

function copyOf(side: Side & Pick<Mutant, "pending">, cache: GraphCache, parts: readonly Fault[]): Mutant {
  return {
    ...side,
    copied: true,
    get graph() {
      return cache.graphOf(parts);
    },
  };
}

function tableDomain(good: Side, faults: readonly (readonly Fault[])[]): FaultDomain {
  const codeOf = new Map(good.circuit.codes?.map(({ state, code }) => [state, code]));
  const cache = new GraphCache(good.circuit, good.graph);
  const mutants = faults.map((parts): Mutant => {
    if (parts.length === 0) return good;
    const change = parts.length === 1 ? patchOf(good, codeOf, parts[0] as TransitionFault) : undefined;
    // `applyFaults` takes the rare forms, and explains the wrong ones.
    return change ? { ...good, change } : copyOf(good, cache, parts);
  });
  return { good, mutants, copiesAtOnce: cache.capacity };
}

function netlistDomain(
  circuit: Circuit,
  faults: readonly (readonly Fault[])[],
  start: string | undefined,
): FaultDomain {
  const good = netlistSide(circuit, start);
  const cache = new GraphCache(circuit, good.graph);
  const mutants = faults.map((parts): Mutant => {
    const edits = withoutPowerup(parts);
    const side = edits === parts ? good : { ...good, start: [startState(circuit, start, parts)] };
    const [fault] = edits;
    if (!fault) return side;
    if (edits.length > 1 || fault.kind !== "stuck") return copyOf({ ...side, pending: edits }, cache, edits);
    const literal = good.graph.literalAt(siteOf(circuit.netlist, fault)) ^ fault.value;
    return { ...side, change: { kind: "force", literal }, pending: edits };
  });
  return { good, mutants, faults, start, copiesAtOnce: cache.capacity };
}

function withoutPowerup(parts: readonly Fault[]): readonly Fault[] {
  return parts.some(({ kind }) => kind === "powerup") ? parts.filter(({ kind }) => kind !== "powerup") : parts;
}

/** Faults of a table and faults of its netlist have different states, so a mixed list makes two fault domains. */
export function faultDomainsOf(
  circuit: Circuit,
  given: readonly (readonly Fault[])[],
  start: string | undefined,
): { domain: FaultDomain; places: number[] }[] {
  for (const parts of given)
    for (const fault of parts) if (fault.kind === "powerup") flipflopNamed(circuit.netlist, fault.flipflop);
  const faults = startsUnknown(circuit, start) ? given.map(withoutPowerup) : given;
  const ofTable = faults.map((parts) => parts.every(({ kind }) => kind === "transition"));
  const table = ofTable.includes(true) ? tableSide(circuit, start) : undefined;
  return [true, false].flatMap((named) => {
    const places = [...faults.keys()].filter((place) => (table !== undefined && ofTable[place]) === named);
    if (places.length === 0) return [];
    const own = places.map((place) => faults[place]);
    const domain = table && named ? tableDomain(table, own) : netlistDomain(circuit, own, start);
    return { places, domain: { ...domain, recipe: { circuit, faults: own, start } } };
  });
}
