// From the options `faults`, `sites` and `cycles` to the strikes that they stand for.
import { struckNet } from "../circuit/apply.js";
import type { Circuit } from "../circuit/circuit.js";
import { FAULT_MODELS, type Faults, faultsOf, partsOf } from "../circuit/fault-models.js";
import { faultText, isTransient } from "../circuit/fault.js";
import { InputError } from "../support/errors.js";
import { didYouMean, grouped, listed, plural } from "../support/words.js";
import { siteName, type StrikeSpace } from "./strikes.js";

export const CAMPAIGN_MODELS = ["upset", "glitch", ...FAULT_MODELS] as const;

export interface StrikeOptions {
  /** Default: `"upset"`, each flip-flop in each cycle. `"glitch"` is each macro's output in each cycle. */
  readonly faults?: "upset" | "glitch" | Faults;
  /** Names of nets, registers or instances. Default: all. */
  readonly sites?: string | readonly string[];
  /** From 1. Default: all. */
  readonly cycles?: readonly number[];
}

/** `u1.mem[2][7]` and all that holds it: `u1`, `u1.mem`, `u1.mem[2]`. */
function holdersOf(name: string): string[] {
  return [...Array.from(name.matchAll(/(?<=.)[.[]/gs), ({ index }) => name.slice(0, index)), name];
}

/** Those of `nets` that `sites` names, also by another name that the design's source gives them. */
export function netsAt(circuit: Circuit, nets: readonly string[], sites: readonly string[], noun: string): string[] {
  const { design, netlist } = circuit;
  const behind = new Map(design?.asynchronous.map(({ settled, flipflop }) => [settled, flipflop]));
  const [wanted, eligible] = [new Set(sites), new Set(nets)];
  const [chosen, known, others] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const [name, net] of [...netlist.names.map((own) => [own, own]), ...Object.entries(design?.wires ?? {})]) {
    const target = eligible.has(net) ? net : behind.get(net);
    const fits = target !== undefined && eligible.has(target);
    // An instance holds its own nets, not those of others that come in through its ports.
    for (const holder of holdersOf(name).filter((part) => name === net || name[part.length] !== ".")) {
      (fits ? known : others).add(holder);
      if (fits && wanted.has(holder)) chosen.add(target);
    }
  }
  const missing = sites.find((site) => !known.has(site));
  if (missing === undefined) return nets.filter((net) => chosen.has(net));
  if (others.has(missing)) {
    const hint = noun === "flip-flop" ? 'faults = "glitch" strikes the logic' : 'faults = "upset" strikes flip-flops';
    throw new InputError(`${missing} has no ${noun} to strike`, { subject: missing, hint });
  }
  const hint = didYouMean(missing, known) ?? `it has ${listed([...new Set(nets.map((net) => holdersOf(net)[0]))])}`;
  throw new InputError(`${circuit.name} has no net, register or instance ${missing}`, { subject: missing, hint });
}

function pastTheEnd(what: string, length: number, subject: string): InputError {
  return new InputError(`${what} is past the end of the workload, which has ${plural(length, "cycle")}`, { subject });
}

function cyclesOf(given: readonly number[] | undefined, length: number): Int32Array {
  if (given === undefined) return Int32Array.from({ length }, (_, cycle) => cycle);
  for (const cycle of given) {
    if (!Number.isInteger(cycle) || cycle < 1)
      throw new InputError(`cycles count from 1, so there is no cycle ${cycle}`, { subject: "cycles" });
    if (cycle > length) throw pastTheEnd(`cycle ${grouped(cycle)}`, length, "cycles");
  }
  const sorted = Int32Array.from(given, (cycle) => cycle - 1).sort();
  return sorted.filter((cycle, at) => cycle !== sorted[at - 1]);
}

/** `length` is the number of cycles in the workload. */
export function strikeSpace(circuit: Circuit, options: StrikeOptions, length: number): StrikeSpace {
  const { faults = "upset", cycles } = options;
  const sites = options.sites === undefined ? undefined : [options.sites].flat();
  for (const [subject, list] of Object.entries({ sites, cycles }))
    if (list?.length === 0) throw new InputError(`the list of ${subject} is empty`, { subject });
  if (faults === "upset" || faults === "glitch") {
    const [nets, noun] = faults === "upset" ? [circuit.flipflops, "flip-flop"] : [circuit.macros, "macro"];
    const hint = faults === "upset" ? 'try faults = "glitch"' : undefined;
    if (nets.length === 0) throw new InputError(`${circuit.name} has no ${noun} to strike`, { hint });
    return { kind: faults, sites: sites ? netsAt(circuit, nets, sites, noun) : nets, cycles: cyclesOf(cycles, length) };
  }
  if (typeof faults === "string" && !FAULT_MODELS.includes(faults)) {
    const hint = didYouMean(faults, CAMPAIGN_MODELS) ?? `give ${listed([...CAMPAIGN_MODELS, "a list"], "or")}`;
    throw new InputError(`there are no "${faults}" faults`, { subject: "faults", hint });
  }
  if (cycles !== undefined) {
    const cause = typeof faults === "string" ? "these faults act from the start" : "a listed fault has its own cycle";
    throw new InputError(`cycles is for upsets and glitches: ${cause}`, { subject: "cycles" });
  }
  // A collapsed fault may be named for a net outside the sites.
  const all = faultsOf(circuit, sites && faults === "stuck" ? "stuck-all" : faults);
  for (const fault of all.flatMap(partsOf).filter(isTransient)) {
    struckNet(circuit.netlist, fault);
    if (fault.cycle > length) throw pastTheEnd(faultText(fault), length, "faults");
  }
  const nets = sites && new Set(netsAt(circuit, circuit.netlist.names, sites, "net"));
  return { kind: "list", faults: nets ? all.filter((entry) => nets.has(siteName(entry))) : all };
}
