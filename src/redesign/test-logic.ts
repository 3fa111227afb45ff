// Gates in front of flip-flops that act only while an added input is 1, and outputs that show flip-flops.
import { NetlistBuilder } from "../circuit/builder.js";
import { type Circuit, makeCircuit } from "../circuit/circuit.js";
import type { Design } from "../circuit/design.js";
import { designIn } from "../circuit/edited-design.js";
import type { Held } from "../circuit/held-circuit.js";
import { lowerNetlist, ternaryLogic } from "../circuit/lower.js";
import {
  faninsOf,
  fanoutsOf,
  logicOf,
  type Netlist,
  netNamed,
  nextStateNets,
  Op,
  sourceCount,
} from "../circuit/netlist.js";
import type { Change } from "../circuit/redesign.js";
import { namerFor } from "./names.js";

/** What a flip-flop takes in test mode. `from` is the place of an input for `load`, and of a flip-flop for `shift`. */
export type Steering =
  { readonly kind: "set" | "clear" | "invert" } | { readonly kind: "load" | "shift"; readonly from: number };

/** In place of an input: one that is added for the purpose. */
export const SERIAL_INPUT = -1;

/** By the places of flip-flops. */
export interface Plan {
  readonly steered: ReadonlyMap<number, Steering>;
  readonly observed: readonly number[];
}

export interface PortNames {
  readonly enable: string;
  readonly input: string;
  readonly output: string;
}

/** One shift register through all the flip-flops. It makes any machine reduced and strongly connected. */
export function fullChain({ flipflops }: Circuit, from: number): Plan {
  const links = flipflops.map((_, bit): Steering => (bit ? { kind: "shift", from: bit - 1 } : { kind: "load", from }));
  return { steered: new Map(links.entries()), observed: [flipflops.length - 1] };
}

/** Where a flip-flop's test logic goes in, and the net that shows the flip-flop. */
interface Tap {
  /** An index of `fanins`. */
  readonly pin: number;
  readonly shown: number;
  /** The design's account of the flip-flop stays true, but for its data pin. */
  readonly intact: boolean;
}

/**
 * Test logic goes before an asynchronous reset that comes from a reset pin, as in a scan cell. Any other control, clock
 * gate or clock could stop a shift, so there it goes last and overrides them.
 */
function tapsOf({ netlist, design, inputs, resets, flipflops }: Circuit, held: Held): Tap[] {
  const last = flipflops.map((_, bit) => ({ pin: bit, shown: inputs.length + bit, intact: false }));
  if (!design || design.edges.length > 1) return last;
  const levels = inputs.map((name, place) => {
    const reset = resets.find(({ input }) => input === name);
    return String(held.get(place) ?? (reset ? 1 - reset.active : "x"));
  });
  const running = lowerNetlist(ternaryLogic, netlist, [...levels, ..."x".repeat(flipflops.length)]);
  const settled = new Map(design.asynchronous.map(({ flipflop, settled }) => [flipflop, settled]));
  const { start } = fanoutsOf(netlist);
  return design.flipflops.map(({ flipflop, data, gate, controls }, bit) => {
    if (gate !== undefined) return last[bit];
    const [next, dataNet] = [nextStateNets(netlist)[bit], netNamed(netlist, data)];
    if (controls.length === 0) return { ...last[bit], intact: next === dataNet };
    const pins = [...faninsOf(netlist, next)];
    const passes =
      next >= sourceCount(netlist) &&
      start[next + 1] - start[next] === 1 &&
      !netlist.outputs.includes(next) &&
      pins.filter((net) => net === dataNet).length === 1 &&
      pins.every((net) => net === dataNet || running[net] !== "x") &&
      controls.every(({ signal, active }) => running[netNamed(netlist, signal)] === String(1 - active));
    if (!passes) return last[bit];
    const pin = netlist.faninStart[next] + pins.indexOf(dataNet);
    return { pin, shown: netNamed(netlist, settled.get(flipflop) ?? flipflop), intact: true };
  });
}

/** Builds plans into one circuit. A flip-flop's test gates have the same names in every plan. */
export class TestLogic {
  private readonly taps: readonly Tap[];

  constructor(
    private readonly circuit: Circuit,
    held: Held,
    private readonly stems: PortNames,
  ) {
    this.taps = tapsOf(circuit, held);
  }

  build({ steered, observed }: Plan): { circuit: Circuit; changes: Change[] } {
    const { circuit, taps, stems } = this;
    if (steered.size + observed.length === 0) return { circuit, changes: [] };
    const { netlist, flipflops } = circuit;
    const [builder, fresh] = [new NetlistBuilder(netlist.name), namerFor(circuit)];
    // Handles are the old numbers of the nets.
    for (const name of netlist.names) builder.net(name);
    for (const name of circuit.inputs) builder.input(name);
    const serial = [...steered.values()].some((how) => how.kind === "load" && how.from === SERIAL_INPUT);
    const inputs = [...(steered.size > 0 ? [stems.enable] : []), ...(serial ? [stems.input] : [])].map(fresh);
    const outputs = observed.map(() => fresh(stems.output));
    const [enable, serialInput] = inputs.map((name) => builder.input(name));
    const gate = (stem: string, op: Op, ...pins: number[]): number => builder.gate(fresh(stem), op, pins);
    let disable: number | undefined;
    const off = (): number => (disable ??= gate(`not_${inputs[0]}`, Op.Not, enable));

    const [fanins, changes, fed] = [netlist.fanins.slice(), [] as Change[], new Map<string, string>()];
    for (const [bit, how] of [...steered].sort(([a], [b]) => a - b)) {
      const [at, { pin }] = [flipflops[bit], taps[bit]];
      const [usual, name] = [fanins[pin], `${at}_test`];
      let takes: string;
      if (how.kind === "load" || how.kind === "shift") {
        const source = how.kind === "shift" ? taps[how.from].shown : how.from === SERIAL_INPUT ? serialInput : how.from;
        const sides = [gate(`${at}_run`, Op.And, usual, off()), gate(`${at}_shift`, Op.And, source, enable)];
        fanins[pin] = gate(name, Op.Or, ...sides);
        takes = how.kind === "shift" ? flipflops[how.from] : builder.nameOf(source);
      } else {
        const op = { set: Op.Or, clear: Op.And, invert: Op.Xor }[how.kind];
        fanins[pin] = gate(name, op, usual, how.kind === "clear" ? off() : enable);
        takes = { set: "1", clear: "0", invert: "its next value inverted" }[how.kind];
      }
      const keeps = how.kind === "shift" && how.from === bit;
      const effect = `${keeps ? "keeps its value" : `takes ${takes}`} while ${inputs[0]} is 1`;
      changes.push({ kind: keeps ? "keep" : how.kind, at, effect });
      fed.set(at, builder.nameOf(fanins[pin]));
    }

    const edited = { ...netlist, fanins };
    flipflops.forEach((name, bit) => builder.flipflop(name, fanins[bit], netlist.powerup[bit]));
    for (let net = sourceCount(netlist); net < netlist.names.length; net++)
      builder.gate(netlist.names[net], logicOf(netlist, net), faninsOf(edited, net));
    netlist.outputs.forEach((net, i) => builder.output(netlist.outputNames[i], net));
    observed.forEach((bit, i) => {
      builder.output(outputs[i], taps[bit].shown);
      changes.push({ kind: "observe", at: flipflops[bit], effect: `shows on ${outputs[i]}` });
    });
    const built = builder.build();
    const design = circuit.design && this.designOf(circuit.design, built, fed, inputs, outputs);
    const added = [...(circuit.added ?? []), ...inputs, ...outputs];
    return { circuit: makeCircuit({ ...circuit, netlist: built, table: undefined, design, added }), changes };
  }

  /** `fed` names, for each steered flip-flop, the net that comes out of its test gates. */
  private designOf(
    design: Design,
    netlist: Netlist,
    fed: ReadonlyMap<string, string>,
    inputs: readonly string[],
    outputs: readonly string[],
  ): Design {
    const intact = new Set(this.circuit.flipflops.filter((name, bit) => !fed.has(name) || this.taps[bit].intact));
    const flipflops = design.flipflops.map((entry) => ({ ...entry, data: fed.get(entry.flipflop) ?? entry.data }));
    const ports = [
      ...design.ports,
      ...inputs.map((name) => ({ name, direction: "input" as const, bits: [name] })),
      ...outputs.map((name) => ({ name, direction: "output" as const, bits: [name] })),
    ];
    // An export must not take a changed instance from its source.
    const instances = design.instances?.map((instance) => ({
      ...instance,
      changed: instance.changed || [...fed.keys()].some((flipflop) => flipflop.startsWith(`${instance.path}.`)),
    }));
    return designIn({ ...design, flipflops, ports, instances }, netlist, (flipflop) => intact.has(flipflop));
  }
}
