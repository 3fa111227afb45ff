import { type Circuit, makeCircuit, tableParts } from "../circuit/circuit.js";
import { withBit } from "../circuit/cube.js";
import { binaryCodes } from "../circuit/encode.js";
import { stateNamed } from "../circuit/state-table.js";
import { toBits } from "../support/bits.js";
import { InputError } from "../support/errors.js";
import { didYouMean, listed, plural } from "../support/words.js";

export const ENCODINGS = ["binary", "gray", "onehot", "johnson"] as const;
export type StandardEncoding = (typeof ENCODINGS)[number];

/** The name of a standard encoding, or the bits of each state by its name. */
export type Encoding = StandardEncoding | Readonly<Record<string, string>>;

const OPTION = { subject: "encoding" };

const STANDARD_CODES: Record<StandardEncoding, (count: number) => string[]> = {
  binary: binaryCodes,
  gray: (count) => binaryCodes(count).map((code, state) => toBits(state ^ (state >> 1), code.length)),
  onehot: (count) => Array.from({ length: count }, (_, state) => withBit("0".repeat(count), count - 1 - state, "1")),
  johnson(count) {
    const width = Math.ceil(count / 2);
    return Array.from({ length: count }, (_, state) =>
      state <= width ? "1".repeat(state).padStart(width, "0") : "0".repeat(state - width).padStart(width, "1"),
    );
  },
};

function givenCodes(name: string, states: readonly string[], given: Readonly<Record<string, string>>): string[] {
  for (const state of Object.keys(given)) stateNamed({ name, states }, state);
  const missing = states.filter((state) => !Object.hasOwn(given, state));
  if (missing.length > 0) throw new InputError(`the encoding gives no code to ${listed(missing)}`, OPTION);
  const owners = new Map<string, string>();
  return states.map((state) => {
    const [code, first] = [given[state], given[states[0]]];
    if (typeof code !== "string" || !/^[01]+$/.test(code))
      throw new InputError(`the code of ${state} must be bits in quotes, such as "010"`, { subject: state });
    if (code.length !== first.length) {
      const lengths = `${state} has ${plural(code.length, "bit")} and that of ${states[0]} has ${first.length}`;
      throw new InputError(`the code of ${lengths}`, { subject: state, hint: "all codes need the same length" });
    }
    if (owners.has(code))
      throw new InputError(`the encoding gives ${owners.get(code)} and ${state} the same code, ${code}`, OPTION);
    owners.set(code, state);
    return code;
  });
}

/** The code of each of `states`, which belong to the machine called `name`. */
export function codesOf(name: string, states: readonly string[], encoding: Encoding): string[] {
  if (typeof encoding === "object" && encoding !== null) return givenCodes(name, states, encoding);
  if (ENCODINGS.includes(encoding)) return STANDARD_CODES[encoding](states.length);
  const hint =
    didYouMean(String(encoding), ENCODINGS) ?? `choose ${listed(ENCODINGS, "or")}, or give each state's code`;
  throw new InputError(`there is no encoding "${encoding}"`, { ...OPTION, hint });
}

/** The state table of `circuit` in another encoding. */
export function withEncoding(circuit: Circuit, encoding: Encoding): Circuit {
  const { table } = circuit;
  if (!table) throw new InputError(`an encoding needs a state table, and ${circuit.name} is a netlist`, OPTION);
  return makeCircuit({ ...circuit, ...tableParts(table, codesOf(table.name, table.states, encoding)) });
}
