// What a design's clocks and resets mean for its protection.
import { busesOf } from "../circuit/buses.js";
import type { Circuit } from "../circuit/circuit.js";
import { faninCone, netNamed } from "../circuit/netlist.js";
import { listed } from "../support/words.js";
import { resettingBits, type Word } from "./words.js";

const MOST_NAMES = 4;

/** The registers that the flip-flops `bits` are part of. */
function registersOf({ flipflops }: Circuit, bits: readonly number[]): string {
  return listed(
    busesOf(bits.map((bit) => flipflops[bit])).map(({ name }) => name),
    "and",
    MOST_NAMES,
  );
}

/** The flip-flops that read, or are read by, one on another clock. */
function crossingBits({ netlist, design }: Circuit): Set<number> {
  const [crossing, entries] = [new Set<number>(), design?.flipflops ?? []];
  const clocks = entries.map(({ edge }) => (edge === undefined ? undefined : design?.edges[edge].clock));
  const data = entries.map((entry) => netNamed(netlist, entry.data));
  for (const clock of new Set(clocks)) {
    const read = faninCone(
      netlist,
      data.filter((_, bit) => clocks[bit] === clock),
    );
    clocks.forEach((own, bit) => own !== clock && read[netlist.inputCount + bit] && crossing.add(bit));
  }
  return crossing;
}

export function refreshNotes(machine: Circuit, words: readonly Word[], decoded: boolean): string[] {
  const { design } = machine;
  if (!design) return [];
  const bitsOf = (holds: (bit: number, word: Word) => boolean): number[] =>
    words.flatMap((word) => word.bits.filter((bit) => holds(bit, word)));
  const [crossing, resetting] = [crossingBits(machine), resettingBits(machine)];
  const cases: [number[], (registers: string) => string][] = [
    [
      bitsOf((bit, { gating }) => design.flipflops[bit].gate !== undefined && !gating),
      (registers) =>
        `The clock gate of ${registers} is now an enable, so that a clean word is stored at every edge. refresh = false keeps the gate.`,
    ],
    [
      bitsOf((_, { gating }) => gating !== undefined),
      (registers) =>
        `Upsets can add up in ${registers}, which a clock gate keeps from being refreshed while it is shut.`,
    ],
    [
      bitsOf(() => new Set(design.edges.map(({ clock }) => clock)).size > 1).slice(0, 1),
      () => "Each word is refreshed by its own clock, so upsets can add up in it while that clock stands still.",
    ],
    [
      bitsOf((bit) => decoded && (crossing.has(bit) || resetting.has(bit))),
      (registers) =>
        `Another clock or an asynchronous reset reads ${registers}. In hardware a decoded value can glitch, which whole cycles do not show; "tmr" is safer there.`,
    ],
  ];
  return cases.flatMap(([bits, note]) => (bits.length > 0 ? note(registersOf(machine, bits)) : []));
}

export function recodingNotes(machine: Circuit, { bits, controls }: Word): string[] {
  const lost = bits.filter((bit) => controls[0].length === 0 && machine.design?.flipflops[bit].controls.length);
  if (lost.length === 0) return [];
  return [
    `No one code stands for what the asynchronous reset does to ${registersOf(machine, lost)}: the outputs follow it at once, but it must last until a clock edge to be stored.`,
  ];
}
