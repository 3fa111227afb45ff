import { coverValue } from "../../circuit/cover.js";
import { tieMark } from "../../circuit/edits.js";
import { isTransient } from "../../circuit/fault.js";
import { lowerNetlist } from "../../circuit/lower.js";
import { logicOf, type Netlist, sourceCount } from "../../circuit/netlist.js";
import type { Steps } from "../../support/steps.js";
import type { Simulated } from "../trace.js";
import { type Changes, changesOf } from "./changes.js";
import { type GateList, ONE } from "./gate-list.js";

const NETS_IN_A_STEP = 4096;

/** What all copies of the logic in one instrumented netlist share. */
export interface Surroundings {
  readonly gates: GateList;
  /** The circuit's inputs and flip-flops. */
  readonly sources: readonly number[];
  readonly pulse: (cycle: number) => number;
  /** A signal that is always unknown. Left out in two values. */
  readonly unknown?: () => number;
}

/** A fault that acts while the signal `on` is 1. */
export interface Switched {
  readonly changes: Changes;
  readonly on: number;
  /** By net: what its readers see under this fault, where that may depend on gates that come after them. */
  readonly ahead?: ReadonlyMap<number, number>;
}

/** The signals of one copy of a circuit's logic. */
export interface Copy {
  readonly nets: readonly number[];
  readonly next: readonly number[];
  readonly outputs: readonly number[];
}

/** Adds a circuit's gates to a list, with faults in them. Their order on a net is that of `applyFaults`. */
export class FaultyGates {
  readonly netlist: Netlist;
  /** The upsets and glitches that the circuit came with. */
  private readonly injected: Switched;

  constructor(
    private readonly circuit: Simulated,
    private readonly around: Surroundings,
  ) {
    this.netlist = circuit.netlist;
    this.injected = { changes: changesOf(this.netlist, circuit.faults.filter(isTransient), false), on: ONE };
  }

  /** What the driver of `net` gives, from the signals on its pins. */
  drive(net: number, pins: readonly number[], faults: readonly Switched[]): number {
    if (net < sourceCount(this.netlist))
      return this.stuck(net, this.struck("glitch", net, this.state(net, faults), faults), faults);
    return this.struck("glitch", net, this.stuck(net, this.flipped(net, pins, faults), faults), faults);
  }

  /** The whole circuit, for faults of which at most one is on. */
  *copy(faults: readonly Switched[]): Steps<Copy> {
    const { netlist } = this;
    const { gates } = this.around;
    const faultsAt: Switched[][] = [];
    for (const fault of faults) for (const net of fault.changes.nets) (faultsAt[net] ??= []).push(fault);
    const nets: number[] = [];
    const redirected = (signal: number, { on, ahead }: Switched, driver?: number): number => {
      if (driver === undefined) return signal;
      return gates.select(on, driver < 0 ? tieMark(driver) : (ahead?.get(driver) ?? nets[driver]), signal);
    };
    const pinsOf = (net: number): number[] => {
      const pins: number[] = [];
      for (let pin = netlist.faninStart[net]; pin < netlist.faninStart[net + 1]; pin++) {
        let signal = nets[netlist.fanins[pin]];
        for (const fault of faultsAt[net] ?? [])
          signal = redirected(signal, fault, fault.changes.pins.get(pin)?.driver);
        pins.push(signal);
      }
      return pins;
    };
    for (let net = 0; net < netlist.names.length; net++) {
      const here = faultsAt[net] ?? [];
      let signal = this.drive(net, net < sourceCount(netlist) ? [] : pinsOf(net), here);
      for (const fault of here) if (fault.changes.shorts.has(net)) signal = redirected(signal, fault, net);
      nets.push(signal);
      if (net % NETS_IN_A_STEP === NETS_IN_A_STEP - 1) yield;
    }
    const outputs = Array.from(netlist.outputs, (net) => nets[net]);
    for (const fault of faults)
      for (const [output, driver] of fault.changes.outputs)
        outputs[output] = redirected(outputs[output], fault, driver);
    const next = Array.from({ length: netlist.flipflopCount }, (_, bit) => pinsOf(netlist.inputCount + bit)[0]);
    return { nets, next, outputs: this.leftOpen(outputs, faultsAt) };
  }

  private leftOpen(outputs: number[], faultsAt: readonly Switched[][]): number[] {
    const { gates, sources, unknown } = this.around;
    const { open } = this.circuit;
    if (!open || !unknown) return outputs;
    const logic = { zero: gates.zero, not: gates.not.bind(gates), and: gates.and.bind(gates), ternary: true };
    const states = sources.map((_, net) => this.state(net, faultsAt[net] ?? []));
    const isOpen = lowerNetlist(logic, open, states);
    return outputs.map((output, i) => gates.select(isOpen[open.outputs[i]], unknown(), output));
  }

  private state(net: number, faults: readonly Switched[]): number {
    const { gates, sources, pulse, unknown } = this.around;
    let signal = sources[net];
    for (const { changes, on } of faults) {
      const bit = changes.powerup.get(net);
      if (bit === undefined) continue;
      const value = bit === "x" ? (unknown?.() ?? gates.zero) : Number(bit);
      signal = gates.select(gates.and(on, pulse(0)), value, signal);
    }
    return this.struck("upset", net, signal, faults);
  }

  private flipped(net: number, pins: readonly number[], faults: readonly Switched[]): number {
    const { gates, unknown } = this.around;
    let signal = gates.add(logicOf(this.netlist, net), pins);
    for (const { changes, on } of faults) {
      const flip = changes.flips.get(net);
      if (!flip) continue;
      // Only the whole new function tells whether an unknown pin matters. In two values the row is enough.
      if (unknown) signal = gates.select(on, gates.add(flip.cover, pins), signal);
      else
        for (const row of flip.rows)
          signal = gates.select(gates.and(on, gates.equal(pins, row)), coverValue(flip.cover, row), signal);
    }
    return signal;
  }

  private stuck(net: number, signal: number, faults: readonly Switched[]): number {
    for (const { changes, on } of faults) {
      const value = changes.stuckStems.get(net);
      if (value !== undefined) signal = this.around.gates.select(on, value, signal);
    }
    return signal;
  }

  private struck(kind: "upset" | "glitch", net: number, signal: number, faults: readonly Switched[]): number {
    const { gates, pulse } = this.around;
    for (const { changes, on } of this.injected.changes.nets.has(net) ? [...faults, this.injected] : faults)
      for (const cycle of changes[kind].get(net) ?? []) signal = gates.xor(signal, gates.and(on, pulse(cycle)));
    return signal;
  }
}
