import { NetlistBuilder } from "../circuit/builder.js";
import { withSuffix } from "../circuit/buses.js";
import type { Circuit, CircuitParts } from "../circuit/circuit.js";
import { type Netlist, netNamed, nextStateNets, Op } from "../circuit/netlist.js";
import type { Stages } from "../circuit/protection.js";
import { MULTIPLEXER } from "../synthesize/cells.js";
import { alarmsAround, designAround } from "./carried-over.js";
import { Gates } from "./gates.js";
import { copyLogic } from "./machine-logic.js";
import { lostByWord, type Recovery } from "./recovery.js";
import { Register, type StoredWord } from "./register.js";
import { type Namer, type Reading } from "./storage.js";

export interface Additions {
  readonly recovery?: Recovery;
  /** The name of an output that is 1 while an upset is being corrected. */
  readonly corrected?: string;
}

export interface Surrounded {
  /** All that differs from the machine's, but for its table and codes. */
  readonly parts: CircuitParts;
  readonly stages: Stages;
  /** The new circuit's state for one of the machine's. */
  encode(state: string): string;
}

const pick = <T>(items: ArrayLike<T>, bits: readonly number[]): T[] => bits.map((bit) => items[bit]);

/** A builder in which the machine's names are taken. */
function builderAround({ netlist, design }: Circuit, name: string): NetlistBuilder {
  const builder = new NetlistBuilder(name);
  const ports = design?.ports.map((port) => port.name) ?? [];
  for (const names of [netlist.names, netlist.outputNames, ports]) for (const taken of names) builder.net(taken);
  return builder;
}

export function namerFor(machine: Circuit, taken: readonly string[] = []): Namer {
  const builder = builderAround(machine, machine.name);
  for (const name of taken) builder.net(name);
  return (stem) => {
    const name = builder.freshName(stem);
    builder.net(name);
    return name;
  };
}

/** The machine's inputs and flip-flops as its logic will see them, where each word is read from its `stored` nets. */
function readWords(
  machine: Circuit,
  gates: Gates,
  words: readonly StoredWord[],
  stored: readonly (readonly number[])[],
): { readings: Reading[]; state: number[]; sources: number[] } {
  const { builder } = gates;
  const inputs = machine.inputs.map((input) => builder.input(input));
  const state = machine.flipflops.map((flipflop) => builder.net(flipflop));
  const readings = words.map(({ storage }, w) => storage.read(gates, stored[w]));
  words.forEach(({ bits }, w) => bits.forEach((bit, i) => (state[bit] = readings[w].data[i])));
  return { readings, state, sources: [...inputs, ...state] };
}

function openLogic(machine: Circuit, open: Netlist, words: readonly StoredWord[], around: Netlist): Netlist {
  const builder = builderAround(machine, around.name);
  const gates = new Gates(builder);
  const stored = words.map(({ storage }) => storage.flipflops.map((name) => builder.net(name)));
  const { sources } = readWords(machine, gates, words, stored);
  for (let bit = 0; bit < around.flipflopCount; bit++) builder.input(around.names[around.inputCount + bit]);
  const nets = builder.copyGates(open, sources, (gate) => builder.freshName(gate));
  around.outputNames.forEach((output, i) =>
    builder.output(output, i < open.outputs.length ? nets[open.outputs[i]] : gates.add("never", Op.Const0, [])),
  );
  return builder.build();
}

/**
 * The machine with some of its flip-flops kept in `words`, which come first in the new circuit. The machine's logic sees
 * only what is read from them, and each is written afresh at every edge of its clock.
 */
export function surround(
  machine: Circuit,
  name: string,
  words: readonly StoredWord[],
  { recovery, corrected }: Additions = {},
): Surrounded {
  const chosen = new Set(words.flatMap(({ bits }) => bits));
  const others = [...machine.flipflops.keys()].filter((bit) => !chosen.has(bit));
  const encode = (state: string): string =>
    [...words.map(({ storage, bits }) => storage.encode(pick(state, bits).join(""))), ...pick(state, others)].join("");
  const builder = builderAround(machine, name);
  for (const taken of [corrected ?? [], ...words.map(({ storage }) => storage.flipflops)].flat()) builder.net(taken);
  const [correction, logic, rewriting] = [new Gates(builder), new Gates(builder), new Gates(builder)];
  const registers = words.map((word) => new Register(machine, word, correction));
  const settled = registers.map((register) => register.settled);
  const { readings, state, sources } = readWords(machine, correction, words, settled);
  const errors = readings.flatMap(({ error }) => error?.(words.length === 1 ? "error" : "word_error") ?? []);
  const error = errors.length > 1 ? correction.add("error", Op.Or, errors) : errors.at(0);
  if (corrected !== undefined)
    correction.any(
      corrected,
      readings.flatMap(({ corrects }) => corrects?.() ?? []),
    );
  const lost = recovery ? lostByWord(correction, machine, words, state, errors, recovery) : [];

  const nets = copyLogic(builder, machine, sources, new Set(words.flatMap(({ bits, byPins }) => (byPins ? bits : []))));
  const image = (net: string): number => nets[netNamed(machine.netlist, net)];
  const next = Array.from(nextStateNets(machine.netlist), (net) => nets[net]);
  const enables = new Set<number>();
  const written = words.flatMap(({ bits, byPins, gating }, w) => {
    const data = bits.map((bit) => {
      const [stem, entry, wrong] = [machine.flipflops[bit], machine.design?.flipflops[bit], lost[w]];
      if (byPins && entry) next[bit] = image(entry.data);
      if (byPins && entry?.gate !== undefined && !gating) {
        enables.add(image(entry.gate));
        next[bit] = logic.add(withSuffix(stem, "enabled"), MULTIPLEXER, [image(entry.gate), state[bit], next[bit]]);
      }
      if (wrong === undefined) return next[bit];
      const [name, pins] = [withSuffix(stem, "recovered"), [next[bit], wrong]];
      return recovery?.state[bit] === "1" ? rewriting.add(name, Op.Or, pins) : rewriting.match(name, "10", pins);
    });
    return registers[w].write(rewriting, data, image);
  });
  const declared = machine.netlist.powerup.replace(/x/g, (_, bit: number) => machine.reset[bit]);
  const fits = words.every(({ storage, bits }) => storage.holdable?.includes(pick(declared, bits).join("")) ?? true);
  const powerup = encode(fits ? declared : machine.reset);
  written.forEach(({ next, described }, bit) => builder.flipflop(described.flipflop, next, powerup[bit]));
  others.forEach((bit, i) => builder.flipflop(machine.flipflops[bit], next[bit], powerup[written.length + i]));
  machine.netlist.outputs.forEach((net, i) => builder.output(machine.outputs[i], nets[net]));
  if (corrected !== undefined) builder.output(corrected);
  if (error !== undefined) builder.output(builder.nameOf(error));

  const netlist = builder.build();
  const namesOf = (handles: readonly (number | undefined)[]): string[] =>
    handles.flatMap((handle) => (handle === undefined ? [] : builder.nameOf(handle)));
  return {
    parts: {
      netlist,
      open: machine.open && openLogic(machine, machine.open, words, netlist),
      reset: encode(machine.reset),
      alarms: alarmsAround(machine, netlist, error !== undefined),
      design: designAround(machine, netlist, {
        standIns: new Map(Array.from(chosen, (bit) => [machine.flipflops[bit], builder.nameOf(state[bit])])),
        flipflops: written.map(({ described }) => described),
        asynchronous: registers.flatMap(({ asynchronous }) => asynchronous),
        conditions: namesOf([...lost, ...enables]),
      }),
    },
    encode,
    stages: {
      words: readings.map(({ position = [], corrected = [], odd }, w) => ({
        flipflops: words[w].storage.flipflops,
        position: namesOf(position),
        corrected: corrected.map((net) => namesOf([net]).at(0)),
        odd: namesOf([odd]).at(0),
      })),
      correction: correction.made,
      state: namesOf(state),
      next: namesOf(next),
      rewriting: rewriting.made,
      position: namesOf(readings.flatMap(({ position }) => position ?? [])),
    },
  };
}
