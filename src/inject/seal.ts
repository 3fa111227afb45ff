// Sealed chips: the analysis runs on the circuit inside, and its result is given out with only the pins left in it.
import { busesOf } from "../circuit/buses.js";
import { type Circuit, isCircuit } from "../circuit/circuit.js";
import { canBeProbed, contentsOf, isSealed, type SealedChip, sealedChip, sealedError } from "../circuit/sealed.js";
import { zeroVectors } from "../circuit/vectors.js";
import type { Comparison } from "../compare/compare.js";
import { probedNets } from "../simulate/probes.js";
import type { Simulation } from "../simulate/simulate.js";
import { InputError } from "../support/errors.js";
import { tagOf } from "../support/tag.js";
import { originalOf } from "./origin.js";

export interface SealOptions {
  /** Default: "chip", since a circuit's own name may give it away. */
  readonly name?: string;
}

/** A chip that shows only its pins. */
export function seal(circuit: Circuit, { name = "chip" }: SealOptions = {}): SealedChip {
  if (!isCircuit(circuit)) throw new InputError("only a circuit can be sealed");
  if (typeof name !== "string" || name === "")
    throw new InputError("a chip's name is text that is not empty", { subject: "name" });
  return sealedChip(circuit, originalOf(circuit), name);
}

/** `result` with other values in some of its fields. The rest stay as lazy and as hidden as they were. */
function replaced<Result extends object>(result: Result, values: Partial<Result>): Result {
  const fields: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(result);
  for (const [name, value] of Object.entries(values))
    if (name in fields) fields[name] = { value, enumerable: fields[name].enumerable };
  return Object.defineProperties({}, fields) as Result;
}

/** `sides` are what was given for each run. */
function simulationAtPins(simulation: Simulation, sides: readonly unknown[]): Simulation {
  const runs = simulation.runs.map((run, i) => {
    const side = sides[i];
    return isSealed(side) ? { ...run, circuit: contentsOf(side).pins, states: zeroVectors(0, run.inputs.count) } : run;
  });
  const blank = new Array<string>(runs[0].inputs.count).fill("");
  return replaced(simulation, {
    runs,
    ...(isSealed(sides[0]) && { states: blank }),
    ...(isSealed(sides[1]) && { otherStates: blank }),
  });
}

function comparisonAtPins(comparison: Comparison, sides: readonly unknown[]): Comparison {
  const { witness, replay } = comparison;
  const replayed = witness ? [sides[witness.circuit === "first" ? 0 : 1]] : sides;
  return replaced(comparison, {
    sides: comparison.sides.map((own, i) => {
      const side = sides[i];
      return isSealed(side)
        ? { circuit: contentsOf(side).pins, start: own.start.includes("x") ? "x" : own.start && "0" }
        : own;
    }),
    witness: witness && isSealed(replayed[0]) ? { ...witness, state: "a certain state" } : witness,
    replay: replay && simulationAtPins(replay, replayed),
  });
}

/** The nets of the sound circuit that `names` stand for. A hint would list its names, so there is none. */
function probedIn(chip: SealedChip, names: readonly string[]): number[] {
  const { original } = contentsOf(chip);
  return names.flatMap((name) => {
    const nets = probedNets(original, [name], false).flatMap(({ places }) => places);
    const isOutput = busesOf(original.outputs).some((bus) => bus.name === name);
    if (nets.length === 0 && !isOutput)
      throw new InputError(`${chip.name} has no net or register ${name}`, { subject: "probe" });
    if (!nets.every((net) => canBeProbed(original, net))) {
      throw new InputError(`of a sealed state table only the flip-flops can be probed, and ${name} is a gate`, {
        subject: "probe",
      });
    }
    return nets;
  });
}

/** Runs `simulate` or `compare` on two sides, either of which may be sealed. */
export async function throughSeals<Result>(
  sides: readonly unknown[],
  { probe, faults }: { readonly probe?: string | readonly string[]; readonly faults?: unknown },
  run: (opened: unknown[]) => Promise<Result>,
): Promise<Result> {
  const chips = sides.filter(isSealed);
  if (chips.length === 0) return run([...sides]);
  if (faults !== undefined)
    throw new InputError(`${chips[0].name} is sealed, so no fault can be put into it`, { subject: "faults" });
  const probed = chips.map((chip) => probedIn(chip, [probe ?? []].flat()));
  const result = await run(sides.map((side) => (isSealed(side) ? contentsOf(side).circuit : side))).catch((error) => {
    throw sealedError(error, chips);
  });
  chips.forEach((chip, i) => probed[i].forEach((net) => contentsOf(chip).probed.add(net)));
  const atPins =
    tagOf(result) === "Comparison"
      ? comparisonAtPins(result as Comparison, sides)
      : simulationAtPins(result as Simulation, sides);
  return atPins as Result;
}
