import { type Circuit, makeCircuit } from "../circuit/circuit.js";
import { faultText, isTransient } from "../circuit/fault.js";
import { corrects, type Scheme, SCHEMES } from "../circuit/protection.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { didYouMean, listed, plural } from "../support/words.js";
import { codesOf, type Encoding, ENCODINGS, withEncoding } from "../synthesize/encodings.js";
import { cheapest } from "./best.js";
import { hammingStorage } from "./hamming.js";
import { chosenBits, chosenFlipflops, type MachineStates, recoded, statesOf, type Subject } from "./machine-states.js";
import { refreshNotes } from "./notes.js";
import type { Recovery } from "./recovery.js";
import { type Namer, plainStorage, type Storage, tripleStorage } from "./storage.js";
import { namerFor, surround } from "./surround.js";
import { tripleLogic } from "./triple-logic.js";
import { wordsOf } from "./words.js";

export interface HardenOptions extends AnalysisOptions {
  /** Default: `"hamming"`. */
  readonly scheme?: Scheme;
  /** Default: the encoding that the machine has, which for a state table is binary unless it was loaded with another. */
  readonly encoding?: Encoding | "best";
  /** The state to go to after a detected error, by name or as bits. Default: the reset state. */
  readonly recovery?: string;
  /** The flip-flops to protect; the name of a bus or of an instance stands for all its bits. Default: all. */
  readonly registers?: readonly string[];
  /** With `"tmr"`, triples the logic and the voters too. */
  readonly logic?: boolean;
  /** Adds an alarm, `corrected` or one of this name, that is 1 while an upset is being corrected. */
  readonly corrected?: boolean | string;
  /** False leaves a register behind its clock gate, where upsets can add up. Default: true. */
  readonly refresh?: boolean;
}

const STORAGE: Record<Scheme, (names: readonly string[], fresh: Namer) => Storage> = {
  hamming: (names, fresh) => hammingStorage(names, fresh, false),
  secded: (names, fresh) => hammingStorage(names, fresh, true),
  tmr: tripleStorage,
  safe: plainStorage,
  none: plainStorage,
};

function checkRequest(circuit: Circuit, scheme: Scheme, options: HardenOptions): void {
  const { recovery, encoding, registers, logic, corrected } = options;
  const { name, flipflops, faults, protection, table } = circuit;
  if (!SCHEMES.includes(scheme)) {
    const hint = didYouMean(String(scheme), SCHEMES) ?? `choose ${listed(SCHEMES, "or")}`;
    throw new InputError(`there is no scheme "${scheme}"`, { subject: "scheme", hint });
  }
  if (flipflops.length === 0)
    throw new InputError(`${name} has no flip-flops, so there is nothing to harden`, {
      hint: "harden takes a state table or a sequential netlist",
    });
  const late = faults.find((fault) => isTransient(fault) || fault.kind === "powerup");
  if (late) throw new InputError(`${name} has the fault ${faultText(late)}`, { hint: "harden first, then inject it" });
  if (scheme === "secded" && protection?.errorOutput)
    throw new InputError(`${name} already has an error output`, { hint: "protect all those registers in one step" });
  if (scheme === "none" && recovery !== undefined)
    throw new InputError('the scheme "none" detects nothing, so it has no recovery state', { subject: "recovery" });
  if (logic && scheme !== "tmr")
    throw new InputError('only the scheme "tmr" can triple the logic', {
      subject: "logic",
      hint: 'add scheme = "tmr"',
    });
  if (corrected && !corrects(scheme))
    throw new InputError(`the scheme "${scheme}" corrects nothing, so it has no such output`, { subject: "corrected" });
  if (corrected && protection?.errorOutput)
    throw new InputError(`the error output of ${name} must stay its last`, {
      subject: "corrected",
      hint: 'apply "secded" last',
    });
  if (typeof corrected === "string" && (!/^[A-Za-z]\w*$/.test(corrected) || namerFor(circuit)(corrected) !== corrected))
    throw new InputError(`the added output cannot be called "${corrected}"`, {
      subject: "corrected",
      hint: `give a plain name that ${name} does not use`,
    });
  if (table && registers && encoding === "best")
    throw new InputError("the flip-flops of a state table are not known before its encoding is", {
      subject: "registers",
      hint: 'leave out registers, or give an encoding other than "best"',
    });
}

function encodingName({ name, table, codes }: Circuit): string {
  if (!table || !codes) return "own";
  const isIn = (standard: Encoding): boolean =>
    codesOf(name, table.states, standard).every((code, state) => code === codes[state].code);
  return ENCODINGS.find(isIn) ?? "given";
}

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

interface Plan extends Pick<HardenOptions, "logic" | "corrected" | "refresh"> {
  readonly scheme: Scheme;
  readonly encoding: string;
  readonly recovery?: string;
  /** Needed to tell an illegal code. */
  readonly states?: MachineStates;
}

function recoveryOf(subject: Subject, state: string, states?: MachineStates): Recovery {
  const [whole, bits] = [[...subject.machine.reset], recoveryBits(subject, state, states)];
  subject.chosen.forEach((bit, i) => (whole[bit] = bits[i]));
  return { state: whole.join(""), legal: states?.values };
}

function protect(subject: Subject, plan: Plan): Circuit {
  const { machine, chosen } = subject;
  const { scheme, encoding, recovery: state, states, logic, refresh = scheme !== "none" } = plan;
  const corrected = plan.corrected === true ? namerFor(machine)("corrected") : plan.corrected || undefined;
  const [fresh, decoded] = [
    namerFor(machine, corrected ? [corrected] : []),
    scheme === "hamming" || scheme === "secded",
  ];
  const words = wordsOf(machine, chosen, { refresh, decoded }).map((word) => {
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
    codes: machine.codes?.map(({ state, code }) => ({ state, code: single.encode(code) })),
    notes: [...machine.notes, ...(corrects(scheme) ? refreshNotes(machine, words, decoded) : [])],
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

/** A circuit with the ports of `circuit` and, from reset, its behaviour, whose register is protected against upsets. */
export async function harden(circuit: Circuit, options: HardenOptions = {}): Promise<Circuit> {
  const { scheme = "hamming", encoding, registers, logic, corrected, refresh } = options;
  checkRequest(circuit, scheme, options);
  // No time at all asks for no search, which leaves the standard encodings.
  const searches = options.budget !== 0;
  const budget = Budget.of(searches && encoding === "best" ? options : { ...options, budget: Infinity });
  const recovery = options.recovery ?? (scheme === "safe" || scheme === "secded" ? "reset" : undefined);
  const checksCodes = recovery !== undefined && scheme !== "secded";
  // `registers` names a table's flip-flops in its new encoding, and a netlist's in its old one.
  const recodes = encoding === "best" || (encoding !== undefined && !circuit.table);
  const machine = encoding === undefined || recodes ? circuit : withEncoding(circuit, encoding);
  const subject = { machine, chosen: chosenFlipflops(machine, registers) };
  const label = encoding === undefined ? encodingName(circuit) : typeof encoding === "string" ? encoding : "given";
  const common = { scheme, encoding: label, recovery, logic, corrected, refresh };

  if (!recodes) {
    const need = scheme === "safe" ? 'the scheme "safe"' : "a recovery state";
    const states = checksCodes || (machine.table && recovery) ? await statesOf(subject, need, budget) : undefined;
    return protect(subject, { ...common, states });
  }
  const states = await statesOf(subject, "a new encoding", budget);
  const inEncoding = (candidate: Encoding | undefined): Circuit => {
    const plan = { ...common, states };
    if (candidate === undefined) return protect(subject, plan);
    const values = codesOf(machine.name, states.names, candidate);
    return protect(recoded(subject, states, candidate), { ...plan, states: { ...states, values } });
  };
  return encoding === "best" ? cheapest(machine, states, inEncoding, budget, searches) : inEncoding(encoding);
}
