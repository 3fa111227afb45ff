import { type Circuit, makeCircuit } from "../../circuit/circuit.js";
import { InputError } from "../../support/errors.js";
import type { Steps } from "../../support/steps.js";
import { didYouMean, grouped, listed, plural } from "../../support/words.js";
import { findResets, forcedState, hasResetName, type Levels } from "./find-resets.js";

const OPTION = { subject: "reset" };

function placesOf({ name, inputs, flipflops }: Circuit, declared: readonly string[]): number[] {
  if (flipflops.length === 0) throw new InputError(`${name} has no flip-flops, so it has no reset`, OPTION);
  return declared.flatMap((reset) => {
    const places = [...inputs.keys()].filter((i) => [inputs[i], inputs[i].replace(/\[-?\d+\]$/, "")].includes(reset));
    if (places.length > 0) return places;
    const hint = didYouMean(reset, inputs) ?? `it has ${listed(inputs)}`;
    throw new InputError(`${name} has no input ${reset}`, { ...OPTION, hint });
  });
}

function noteOn({ inputs }: Circuit, levels: Levels, forced: string, inferred: boolean): string {
  const resets = Array.from(levels, ([input, active]) => `${inputs[input]} (active ${active ? "high" : "low"})`);
  const [is, it] = levels.size === 1 ? ["is", "it"] : ["are", "them all"];
  const reached = forced.replaceAll("x", "").length;
  const reach =
    reached === forced.length
      ? "every flip-flop"
      : `${grouped(reached)} of ${plural(forced.length, "flip-flop")}; in the reset state the others have their declared values, else 0`;
  return (
    `${listed(resets)} ${is} ${inferred ? "taken as " : ""}the reset${levels.size === 1 ? "" : "s"}. ` +
    `Holding ${it} sets ${reach}.${inferred ? " To say otherwise, load with reset = a name, a list or none." : ""}`
  );
}

/** The circuit with its reset inputs, declared or else inferred, and with the state that holding them leads to. */
export function* withResets(circuit: Circuit, declared?: readonly string[]): Steps<Circuit> {
  const { inputs, design, name } = circuit;
  const edges = new Set(design?.edges.map(({ input }) => input));
  const ordinary = [...inputs.keys()].filter((input) => !edges.has(inputs[input]));
  const named = declared ? placesOf(circuit, declared) : ordinary.filter((input) => hasResetName(inputs[input]));
  const levels = yield* findResets(circuit, named, declared ? [] : ordinary);
  const idle = named.filter((input) => !levels.has(input)).map((input) => inputs[input]);
  if (declared && idle.length > 0) {
    throw new InputError(`${idle[0]} is no reset of ${name}: at neither level does it force a flip-flop`, {
      ...OPTION,
      hint: "if it acts only together with other inputs, fix them with hold, and give the state as start",
    });
  }
  const notes = [...circuit.notes];
  if (idle.length > 0) notes.push(`Not taken as a reset, since alone it forces no flip-flop: ${listed(idle)}.`);
  if (levels.size === 0) return idle.length === 0 ? circuit : makeCircuit({ ...circuit, notes });
  const forced = yield* forcedState(circuit, levels);
  return makeCircuit({
    ...circuit,
    resets: Array.from(levels, ([input, active]) => ({ input: inputs[input], active })),
    reset: forced.replace(/x/g, (_, bit: number) => circuit.reset[bit]),
    notes: [...notes, noteOn(circuit, levels, forced, !declared)],
  });
}
