// The signals of a simulation as its table and its waveform show them: buses, each beside the other side's.
import { hexText, rangeText } from "../../circuit/buses.js";
import { bitsAt, type Vectors, wordMask } from "../../circuit/vectors.js";
import { type Column, columnsOver, probeColumns } from "../../simulate/rows.js";
import type { Simulation } from "../../simulate/simulate.js";
import { lowestBit } from "../../support/bits.js";
import { InputError } from "../../support/errors.js";
import { memoized } from "../../support/memo.js";
import { plural } from "../../support/words.js";
import { circuitLabel } from "../inline.js";

export type Role = "input" | "flip-flop" | "probe" | "output";

export interface Signal extends Column {
  readonly role: Role;
  /** The same bits on the other side. */
  readonly twin?: Pick<Column, "vectors" | "places">;
  /** The first cycle, from 0, in which a bit is known on both sides and differs. */
  readonly firstDifference?: number;
}

/** Marks the other side's value of a signal. */
export const PRIME = "'";

/** The bits of word `word` of the cycles in which bit `bit` of the signal differs from its twin's. */
export function differences({ vectors, places, twin }: Signal, bit: number, word: number): number {
  if (!twin) return 0;
  const [own, other] = [places[bit] * vectors.words + word, twin.places[bit] * vectors.words + word];
  const unknown = (vectors.unknown?.[own] ?? 0) | (twin.vectors.unknown?.[other] ?? 0);
  return (vectors.ones[own] ^ twin.vectors.ones[other]) & ~unknown;
}

function withTwin(signal: Signal, twin: Signal["twin"]): Signal {
  const paired = { ...signal, twin };
  for (let word = 0; twin && word < signal.vectors.words; word++) {
    const cycles = signal.places.reduce((all, _, bit) => all | differences(paired, bit, word), 0);
    if (cycles !== 0) return { ...paired, firstDifference: 32 * word + lowestBit(cycles) };
  }
  return paired;
}

/** Inputs, flip-flops, probes and outputs. Inner signals are paired by name. */
export const signalsOf = memoized(({ runs: [own, other], compared }: Simulation): Signal[] => {
  const { circuit } = own;
  const inner = (role: Role, ours: readonly Column[], theirs: readonly Column[]): Signal[] => {
    const twins = new Map(theirs.map((column) => [`${column.name} ${column.indices.join()}`, column]));
    return ours.map((column) => withTwin({ ...column, role }, twins.get(`${column.name} ${column.indices.join()}`)));
  };
  const registers = inner(
    "flip-flop",
    columnsOver(circuit.flipflops, own.states, circuit),
    other ? columnsOver(other.circuit.flipflops, other.states, other.circuit) : [],
  );
  const outputs = columnsOver(circuit.outputs, own.outputs, circuit).map((column) => {
    const isMatched = compared && column.places.every((place) => place < compared.outputs.width);
    return withTwin(
      { ...column, role: "output" },
      isMatched ? { vectors: compared.outputs, places: column.places } : undefined,
    );
  });
  return [
    ...columnsOver(circuit.inputs, own.inputs, circuit).map((column): Signal => ({ ...column, role: "input" })),
    ...registers,
    ...inner("probe", probeColumns(own.probes), probeColumns(other?.probes)),
    ...outputs,
  ];
});

/** A bus that does not run from some bit down to 0 shows its range, since its value is that of those bits alone. */
export function signalLabel({ name, indices }: Column): string {
  const isWhole = indices.length > 1 && indices.every((index) => index >= 0 && index < indices.length);
  return isWhole ? name : rangeText(name, indices);
}

export const bitsOf = ({ vectors, places }: Pick<Column, "vectors" | "places">, cycle: number): string =>
  bitsAt(vectors, places, cycle);

/** A bit as it is, and a bus in hexadecimal. */
export function shownValue(bits: string): number | string {
  if (!/[01]/.test(bits)) return "x";
  return bits.length === 1 ? Number(bits) : `0x${hexText(bits)}`;
}

/** The indices of the bits that differ in any of `cycles`; `[-1]` for a signal that has no index. */
export function differingIndices(signal: Signal, cycles: readonly number[]): number[] {
  const differs = (bit: number): boolean =>
    cycles.some((cycle) => (differences(signal, bit, cycle >>> 5) >>> cycle) & 1);
  return [...signal.places.keys()].filter(differs).map((bit) => signal.indices[bit] ?? -1);
}

/** The bits that differ in a cycle, by name: `sum[3:2] carry`. */
export function differingText(signals: readonly Signal[], cycle: number): string {
  return signals
    .flatMap((signal) => {
      const indices = (signal.firstDifference ?? Infinity) > cycle ? [] : differingIndices(signal, [cycle]);
      return indices.length === 0 ? [] : [rangeText(signal.name, signal.indices.length > 0 ? indices : [])];
    })
    .join(" ");
}

/** Whether the signal takes more than one value in the whole run. */
export function everChanges({ vectors, places }: Column): boolean {
  const { count, words } = vectors;
  const varies = (plane: Vectors["unknown"], place: number): boolean => {
    const level = -((plane?.[place * words] ?? 0) & 1);
    return !!plane
      ?.subarray(place * words, (place + 1) * words)
      .some((bits, word) => ((bits ^ level) & wordMask(count, word)) !== 0);
  };
  return places.some((place) => varies(vectors.ones, place) || varies(vectors.unknown, place));
}

/** What the two sides are called. Two that would read the same are told apart. */
export function sideNames({ runs: [own, other], compared }: Simulation): [string, string | undefined] {
  const [first, second] = [circuitLabel(own.circuit), other ? circuitLabel(other.circuit) : compared?.source];
  return first === second ? [`the first ${first}`, `the second ${second}`] : [first, second];
}

export function checkCycle({ runs: [{ inputs }] }: Simulation, cycle: number = 0): void {
  if (cycle <= inputs.count) return;
  throw new InputError(`this simulation has ${plural(inputs.count, "pattern")}, so there is no cycle ${cycle}`, {
    subject: "cycle",
  });
}

export const unitOf = ({ runs }: Simulation): string =>
  runs.some(({ circuit }) => circuit.flipflops.length > 0) ? "cycle" : "pattern";
