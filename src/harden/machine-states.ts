import { type Circuit, makeCircuit, stateText } from "../circuit/circuit.js";
import { explore, isTooLarge, StateSpace } from "../statespace/reachable/state-space.js";
import type { Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { didYouMean, grouped, listed } from "../support/words.js";
import { codesOf, type Encoding, withEncoding } from "../synthesize/encodings.js";
import { recodingNotes } from "./notes.js";
import { recodedStorage } from "./storage.js";
import { namerFor, surround } from "./surround.js";
import { wordToRecode } from "./words.js";

/** The values that the protected flip-flops take, the reset value first. */
export interface MachineStates {
  readonly names: readonly string[];
  readonly values: readonly string[];
  /** For each state, the states that can follow it. */
  readonly successors: readonly (readonly number[])[];
}

/** A machine, and the places of the flip-flops to protect. */
export interface Subject {
  readonly machine: Circuit;
  readonly chosen: readonly number[];
}

const MOST_NETLIST_STATES = 1024;
const MOST_LISTING_WORK = 2e8;

/** The names that stand for a flip-flop: its own, that of its bus or memory, and those of the instances around it. */
function spellingsOf(flipflop: string): string[] {
  const instances = Array.from(flipflop.matchAll(/\./g), ({ index }) => flipflop.slice(0, index));
  return [flipflop, flipflop.replace(/(\[-?\d+\])+$/, ""), flipflop.replace(/\[-?\d+\]$/, ""), ...instances];
}

/** The places of the flip-flops that `registers` names. */
export function chosenFlipflops({ flipflops, name }: Circuit, registers?: readonly string[]): number[] {
  if (!registers) return [...flipflops.keys()];
  if (!Array.isArray(registers) || registers.length === 0)
    throw new InputError("registers must name at least one flip-flop", { subject: "registers" });
  const spellings = flipflops.map(spellingsOf);
  const known = new Set(spellings.flat());
  const unknown = registers.find((register) => !known.has(register));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, known) ?? `it has ${listed([...new Set(spellings.map(([, bus]) => bus))])}`;
    throw new InputError(`${name} has no register ${unknown}`, { subject: unknown, hint });
  }
  const wanted = new Set(registers);
  return [...flipflops.keys()].filter((bit) => spellings[bit].some((spelling) => wanted.has(spelling)));
}

export function chosenBits({ chosen }: Subject, state: string): string {
  return chosen.map((bit) => state[bit]).join("");
}

/**
 * A table's states, or those that a netlist can reach. Flip-flops that are not chosen are taken to hold anything, which
 * can only add states. `need` says, for the error, what they are listed for.
 */
export async function statesOf(subject: Subject, need: string, budget: Budget): Promise<MachineStates> {
  const { machine, chosen } = subject;
  const { table, codes, name } = machine;
  const whole = chosen.length === machine.flipflops.length;
  if (table && codes && whole) {
    const successors = table.states.map(() => new Set<number>());
    for (const { from, to } of table.rows) successors[from].add(to ?? from);
    return {
      names: table.states,
      values: codes.map(({ code }) => code),
      successors: successors.map((set) => [...set]),
    };
  }
  try {
    const space = new StateSpace(machine, chosen);
    space.allowance = MOST_LISTING_WORK;
    if (!(await budget.run(explore(space, MOST_NETLIST_STATES))))
      throw new InputError(`the budget ran out while the states of ${name} were listed`, { subject: "budget" });
    return {
      names: space.states.map((bits) => (whole ? stateText(machine, bits) : bits)),
      values: space.states,
      successors: space.states.map((_, state) => space.moves(state).map(({ to }) => to)),
    };
  } catch (error) {
    if (!isTooLarge(error)) throw error;
    throw new InputError(`${need} needs a list of the states of ${name}, and they are too many`, {
      hint: `the limit is ${grouped(MOST_NETLIST_STATES)}; name the state register alone with registers = [...]`,
    });
  }
}

/** A netlist whose chosen flip-flops are replaced by a register that holds their `states` in `encoding`. */
export function recoded(subject: Subject, states: MachineStates, encoding: Encoding): Subject {
  const { machine, chosen } = subject;
  if (machine.table) {
    const encoded = withEncoding(machine, encoding);
    return { machine: encoded, chosen: [...encoded.flipflops.keys()] };
  }
  const codes = codesOf(machine.name, states.names, encoding);
  const names = chosen.map((bit) => machine.flipflops[bit]);
  const storage = recodedStorage(names, states.values, codes, namerFor(machine));
  const word = wordToRecode(machine, chosen, states.values);
  const { parts } = surround(machine, machine.name, [{ ...word, storage }]);
  const notes = [...machine.notes, ...recodingNotes(machine, word)];
  const named = states.names.map((state, i) => ({ state, code: codes[i] }));
  const whole = chosen.length === machine.flipflops.length;
  return {
    machine: makeCircuit({ ...machine, ...parts, notes, codes: whole ? named : undefined }),
    chosen: [...storage.flipflops.keys()],
  };
}
