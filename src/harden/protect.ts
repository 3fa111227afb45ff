// One machine under one scheme, once its encoding and its registers are settled.
import { type Circuit, makeCircuit } from "../circuit/circuit.js";
import { corrects, type Scheme } from "../circuit/protection.js";
import { InputError } from "../support/errors.js";
import { didYouMean, listed, plural } from "../support/words.js";
import { hammingStorage } from "./hamming.js";
import { chosenBits, type MachineStates, type Subject } from "./machine-states.js";
import { refreshNotes } from "./notes.js";
import type { Recovery } from "./recovery.js";
import { type Namer, plainStorage, type Storage, tripleStorage } from "./storage.js";
import { namerFor, surround } from "./surround.js";
import { tripleLogic } from "./triple-logic.js";
import { type WordOptions, wordsOf } from "./words.js";

const STORAGE: Record<Scheme, (names: readonly string[], fresh: Namer) => Storage> = {
  hamming: (names, fresh) => hammingStorage(names, fresh, false),
  secded: (names, fresh) => hammingStorage(names, fresh, true),
  tmr: tripleStorage,
  safe: plainStorage,
  none: plainStorage,
};

/** The chosen bits of the recovery state. Where the legal values are known, it must be one of them. */
function recoveryBits(subject: Subject, recovery: string, states?: MachineStates): string {
  const { machine, chosen } = subject;
  const names = states?.names ?? [];
  if (states && names.includes(recovery)) return states.values[names.indexOf(recovery)];
  const named = machine.codes?.find(({ state }) => state === recovery)?.code;
  if (named !== undefined || recovery === "reset") return chosenBits(subject, named ?? machine.reset);
  const isBits = /^[01]+$/.test(recovery) && recovery.length === chosen.length;
  if (isBits && (!states || states.values.includes(recovery))) return recovery;
  const known = machine.states ?? names;
  const choices = known.length > 0 ? `its states are ${listed(known)}` : `give ${plural(chosen.length, "bit")}`;
  throw new InputError(`${machine.name} has no state ${recovery} to recover to`, {
    subject: recovery,
    hint: (isBits ? undefined : didYouMean(recovery, known)) ?? choices,
  });
}

export interface Extras {
  /** With `"tmr"`, triples the logic and the voters too. */
  readonly logic?: boolean;
  /** Adds an alarm, `corrected` or one of this name, that is 1 while an upset is being corrected. */
  readonly corrected?: boolean | string;
  /** False leaves a register behind its clock gate, where upsets can add up. Default: true. */
  readonly refresh?: boolean;
}

interface Plan extends Extras {
  readonly scheme: Scheme;
  readonly encoding: string;
  readonly recovery?: string;
  /** Needed to tell an illegal code. */
  readonly states?: MachineStates;
}

function wordOptions(scheme: Scheme, { refresh = scheme !== "none" }: Extras): WordOptions {
  return { refresh, decoded: scheme === "hamming" || scheme === "secded" };
}

function recoveryOf(subject: Subject, state: string, states?: MachineStates): Recovery {
  const [whole, bits] = [[...subject.machine.reset], recoveryBits(subject, state, states)];
  subject.chosen.forEach((bit, i) => (whole[bit] = bits[i]));
  return { state: whole.join(""), legal: states?.values };
}

export function protect(subject: Subject, plan: Plan): Circuit {
  const { machine, chosen } = subject;
  const { scheme, encoding, recovery: state, states, logic } = plan;
  const corrected = plan.corrected === true ? namerFor(machine)("corrected") : plan.corrected || undefined;
  const [fresh, grouping] = [namerFor(machine, corrected ? [corrected] : []), wordOptions(scheme, plan)];
  const words = wordsOf(machine, chosen, grouping).map((word) => {
    const names = word.bits.map((bit) => machine.flipflops[bit]);
    return { ...word, storage: STORAGE[scheme](names, fresh) };
  });
  const recovery = state === undefined ? undefined : recoveryOf(subject, state, states);
  const single = surround(machine, `${machine.name}_${scheme}`, words, { recovery, corrected });
  const copies = words.flatMap(({ bits }) => [0, 1, 2].flatMap((copy) => bits.map(() => copy)));
  const { parts, barriers } = logic ? tripleLogic(single.parts, copies) : { ...single, barriers: [] };
  return makeCircuit({
    ...machine,
    ...parts,
    table: undefined,
    tradeoff: undefined,
    target: undefined,
    codes: machine.codes?.map(({ state, code }) => ({ state, code: single.encode(code) })),
    notes: [...machine.notes, ...(corrects(scheme) ? refreshNotes(machine, words, grouping.decoded) : [])],
    protection: {
      scheme,
      encoding,
      errorOutput: scheme === "secded" || machine.protection?.errorOutput === true,
      correctedOutput: corrected,
      wordLength: words.reduce((sum, { storage }) => sum + storage.flipflops.length, 0),
      logic: logic === true,
      barriers: [...(machine.protection?.barriers ?? []), ...barriers],
      recovery: state === "reset" ? (machine.states?.[0] ?? state) : state,
      machine,
      netlist: parts.netlist,
      stages: single.stages,
    },
  });
}

export function addedFlipflops({ machine, chosen }: Subject, scheme: Scheme, extras: Extras): number {
  const stored = wordsOf(machine, chosen, wordOptions(scheme, extras)).map(({ bits }) =>
    STORAGE[scheme](bits.map(String), String),
  );
  return stored.reduce((sum, { flipflops }) => sum + flipflops.length, 0) - chosen.length;
}
