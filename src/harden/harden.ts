import type { Campaign } from "../campaign/result.js";
import { splitIndex } from "../circuit/buses.js";
import { type Circuit, makeCircuit } from "../circuit/circuit.js";
import { faultText, isTransient } from "../circuit/fault.js";
import { corrects, type Scheme, SCHEMES } from "../circuit/protection.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { addTo } from "../support/multimap.js";
import { didYouMean, listed } from "../support/words.js";
import { codesOf, type Encoding, ENCODINGS, withEncoding } from "../synthesize/encodings.js";
import { cheapest } from "./best.js";
import { guidance } from "./guide.js";
import { chosenFlipflops, recoded, statesOf } from "./machine-states.js";
import { addedFlipflops, type Extras, protect } from "./protect.js";
import { namerFor } from "./surround.js";

export interface HardenOptions extends AnalysisOptions, Extras {
  /** Default: `"hamming"`. */
  readonly scheme?: Scheme;
  /** Default: the encoding that the machine has, which for a state table is binary unless it was loaded with another. */
  readonly encoding?: Encoding | "best";
  /** The state to go to after a detected error, by name or as bits. Default: the reset state. */
  readonly recovery?: string;
  /** The flip-flops to protect; the name of a bus or of an instance stands for all its bits. Default: all. */
  readonly registers?: readonly string[];
  /** A campaign of upsets in the circuit. The fewest registers are protected that bring its silent rate to `target`. */
  readonly guide?: Campaign;
  /** In percent. Default: 0. */
  readonly target?: number;
}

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

async function guided(
  circuit: Circuit,
  scheme: Scheme,
  { guide, target = 0, ...options }: HardenOptions,
): Promise<Circuit> {
  if (!guide) throw new InputError("a target needs a guide", { subject: "target", hint: "add guide = a campaign" });
  const stray = options.registers ? "registers" : options.encoding ? "encoding" : undefined;
  if (stray)
    throw new InputError(`a guide chooses among the registers as they are, so ${stray} does not apply`, {
      subject: stray,
    });
  if (!corrects(scheme))
    throw new InputError(`the scheme "${scheme}" corrects nothing, so a guide cannot tell what it gains`, {
      subject: "guide",
    });
  const places = new Map<string, number[]>();
  circuit.flipflops.forEach((name, bit) => {
    const { base } = splitIndex(name);
    addTo(places, base, bit);
  });
  const bitsOf = (register: string): number[] => places.get(register) as number[];
  const added = (registers: readonly string[]): number =>
    addedFlipflops({ machine: circuit, chosen: registers.flatMap(bitsOf) }, scheme, options);
  const { registers, tradeoff, notes } = guidance(circuit, guide, target, added);
  const chosen = registers.flatMap(bitsOf).map((bit) => circuit.flipflops[bit]);
  const hard = chosen.length === 0 ? circuit : await harden(circuit, { ...options, registers: chosen });
  return makeCircuit({ ...hard, tradeoff, target, notes: [...hard.notes, ...notes] });
}

/** A circuit with the ports of `circuit` and, from reset, its behaviour, whose register is protected against upsets. */
export async function harden(circuit: Circuit, options: HardenOptions = {}): Promise<Circuit> {
  const { scheme = "hamming", encoding, registers, logic, corrected, refresh } = options;
  checkRequest(circuit, scheme, options);
  if (options.guide !== undefined || options.target !== undefined) return guided(circuit, scheme, options);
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
