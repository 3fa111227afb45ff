// Which flip-flops can share a code word: those that one edge writes, and one reset forces, all together.
import type { Circuit } from "../circuit/circuit.js";
import type { AsynchronousControl, DesignFlipflop } from "../circuit/design.js";
import { isTransient } from "../circuit/fault.js";
import { faninCone, findNet } from "../circuit/netlist.js";
import { InputError } from "../support/errors.js";

export interface Word {
  /** Places among the machine's flip-flops. */
  readonly bits: readonly number[];
  /** An index into the design's edges. */
  readonly edge?: number;
  /** Left out where the word is written at every edge, with the clock gates of its bits as enables. */
  readonly gating?: Pick<DesignFlipflop, "gate" | "clock">;
  /** By bit. They differ only in their values. */
  readonly controls: readonly (readonly AsynchronousControl[])[];
  /** Whether the bits' data pins tell all. If not, the word takes their next values, with edges and controls in them. */
  readonly byPins: boolean;
}

export interface WordOptions {
  /** Whether a clock gate gives way to an enable. */
  readonly refresh: boolean;
  /** Whether a bit can glitch when another of its word changes. */
  readonly decoded: boolean;
}

/** The flip-flops whose values reach an asynchronous set or reset. */
export function resettingBits({ netlist, design }: Circuit): Set<number> {
  const signals = (design?.flipflops ?? []).flatMap(({ controls }) => controls.map(({ signal }) => signal));
  const cone = faninCone(
    netlist,
    signals.flatMap((signal) => findNet(netlist, signal) ?? []),
  );
  return new Set(Array.from(netlist.powerup, (_, bit) => bit).filter((bit) => cone[netlist.inputCount + bit]));
}

export function wordsOf(machine: Circuit, chosen: readonly number[], { refresh, decoded }: WordOptions): Word[] {
  const { design, faults } = machine;
  if (!design) return [{ bits: chosen, controls: chosen.map(() => []), byPins: false }];
  const [edited, resetting] = [!faults.every(isTransient), resettingBits(machine)];
  const words = new Map<string, Word & { bits: number[]; controls: Word["controls"][number][] }>();
  for (const bit of chosen) {
    const { edge, gate, clock, controls, entangled } = design.flipflops[bit];
    const byPins = !edited && !entangled && edge !== undefined;
    const gating = gate !== undefined && byPins && !refresh ? { gate, clock } : undefined;
    const alone = decoded && (resetting.has(bit) || controls.some(({ value }) => typeof value === "string"));
    const key = JSON.stringify([
      edge,
      gating?.gate,
      controls.map(({ signal, active }) => [signal, active]),
      byPins,
      alone && bit,
    ]);
    const word = words.get(key) ?? { bits: [], controls: [], edge, gating, byPins };
    words.set(key, word);
    word.bits.push(bit);
    word.controls.push(controls);
  }
  return [...words.values()];
}

/** One word for a new encoding of the bits, which has codes only for `values`. It loses controls that do not fit. */
export function wordToRecode(machine: Circuit, chosen: readonly number[], values: readonly string[]): Word {
  const [word, ...others] = wordsOf(machine, chosen, { refresh: true, decoded: false });
  if (others.some(({ edge }) => edge !== word.edge))
    throw new InputError(`a new encoding needs flip-flops of one clock, and those of ${machine.name} have several`, {
      subject: "encoding",
      hint: "name the state register alone with registers = [...]",
    });
  const forced = word.controls[0].map((_, k) =>
    word.controls.map((controls) => JSON.stringify(controls[k].value)).join(""),
  );
  if (others.length === 0 && forced.every((bits) => values.includes(bits))) return word;
  return { bits: chosen, edge: word.edge, controls: chosen.map(() => []), byPins: false };
}
