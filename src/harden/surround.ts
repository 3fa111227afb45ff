import { NetlistBuilder } from "../circuit/builder.js";
import type { Circuit, CircuitParts } from "../circuit/circuit.js";
import { type Netlist, nextStateNets, Op } from "../circuit/netlist.js";
import type { Stages } from "../circuit/protection.js";
import { carriedOver } from "./carried-over.js";
import { Gates } from "./gates.js";
import { illegalCode, unlessReset } from "./recovery.js";
import { type Namer, type Reading, type Storage, suffixed } from "./storage.js";

/** Where the chosen bits go after an error, or after a value outside `legal`. */
export interface Recovery {
  readonly bits: string;
  readonly legal?: readonly string[];
}

export interface Surrounded {
  /** All that differs from the machine's, but for its table and codes. */
  readonly parts: CircuitParts;
  readonly stages: Stages;
  /** The new circuit's state for one of the machine's. */
  encode(state: string): string;
}

/** A builder in which the machine's names are taken. */
function builderAround({ netlist }: Circuit, name: string): NetlistBuilder {
  const builder = new NetlistBuilder(name);
  for (const names of [netlist.names, netlist.outputNames]) for (const taken of names) builder.net(taken);
  return builder;
}

export function namerFor(machine: Circuit): Namer {
  const builder = builderAround(machine, machine.name);
  return (stem) => {
    const name = builder.freshName(stem);
    builder.net(name);
    return name;
  };
}

/**
 * The machine with its flip-flops `chosen` kept in `storage`, whose register comes first in the new circuit. The
 * machine's logic sees only what `storage` reads, and the register is written afresh in every cycle.
 */
export function surround(
  machine: Circuit,
  name: string,
  chosen: readonly number[],
  storage: Storage,
  recovery?: Recovery,
): Surrounded {
  const isChosen = new Set(chosen);
  const others = [...machine.flipflops.keys()].filter((bit) => !isChosen.has(bit));
  const pick = <T>(items: ArrayLike<T>, bits: readonly number[]): T[] => bits.map((bit) => items[bit]);
  const flipflops = [...storage.flipflops, ...pick(machine.flipflops, others)];
  const encode = (state: string): string => storage.encode(pick(state, chosen).join("")) + pick(state, others).join("");

  function start(): { gates: Gates; reading: Reading; state: number[]; sources: number[] } {
    const builder = builderAround(machine, name);
    const inputs = machine.inputs.map((input) => builder.input(input));
    const stored = storage.flipflops.map((flipflop) => builder.net(flipflop));
    const gates = new Gates(builder);
    const reading = storage.read(gates, stored);
    const state = machine.flipflops.map((flipflop) => builder.net(flipflop));
    chosen.forEach((bit, i) => (state[bit] = reading.data[i]));
    return { gates, reading, state, sources: [...inputs, ...state] };
  }

  function openLogic(open: Netlist, outputNames: readonly string[]): Netlist {
    const { gates, sources } = start();
    const { builder } = gates;
    for (const flipflop of flipflops) builder.input(flipflop);
    const nets = builder.copyGates(open, sources, (gate) => builder.freshName(gate));
    outputNames.forEach((output, i) =>
      builder.output(output, i < open.outputs.length ? nets[open.outputs[i]] : gates.add("never", Op.Const0, [])),
    );
    return builder.build();
  }

  const { gates: correction, reading, state, sources } = start();
  const { builder } = correction;
  const wrong = reading.error ?? (recovery?.legal && illegalCode(correction, reading.data, recovery.legal));
  const leadsElsewhere = recovery?.bits !== pick(machine.reset, chosen).join("");
  const lost = wrong !== undefined && leadsElsewhere ? unlessReset(correction, machine, wrong) : wrong;
  const nets = builder.copyGates(machine.netlist, sources);
  const next = Array.from(nextStateNets(machine.netlist), (net) => nets[net]);
  const rewriting = new Gates(builder);
  const data = chosen.map((bit, i) => {
    if (!recovery || lost === undefined) return next[bit];
    const [stem, pins] = [suffixed(machine.flipflops[bit], "recovered"), [next[bit], lost]];
    return recovery.bits[i] === "1" ? rewriting.add(stem, Op.Or, pins) : rewriting.match(stem, "10", pins);
  });
  const declared = machine.netlist.powerup.replace(/x/g, (_, bit: number) => machine.reset[bit]);
  const fits = storage.holdable?.includes(pick(declared, chosen).join("")) ?? true;
  const powerup = encode(fits ? declared : machine.reset);
  [...storage.write(rewriting, data), ...pick(next, others)].forEach((net, bit) =>
    builder.flipflop(flipflops[bit], net, powerup[bit]),
  );
  machine.netlist.outputs.forEach((net, i) => builder.output(machine.outputs[i], nets[net]));
  if (reading.error !== undefined) builder.output(builder.nameOf(reading.error));

  const netlist = builder.build();
  const namesOf = (handles: readonly number[] = []): string[] => handles.map((handle) => builder.nameOf(handle));
  return {
    parts: {
      netlist,
      open: machine.open && openLogic(machine.open, netlist.outputNames),
      reset: encode(machine.reset),
      ...carriedOver(
        machine,
        netlist,
        state.map((net) => builder.nameOf(net)),
      ),
    },
    encode,
    stages: {
      correction: correction.made,
      state: namesOf(state),
      next: namesOf(next),
      rewriting: rewriting.made,
      position: namesOf(reading.position),
    },
  };
}
