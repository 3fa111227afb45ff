// What a simulation says of its own assumptions.
import { busesOf } from "../circuit/buses.js";
import { type Circuit, vectorNoun } from "../circuit/circuit.js";
import type { Hold } from "../circuit/hold.js";
import { isPatternFile } from "../circuit/patterns.js";
import type { Vectors } from "../circuit/vectors.js";
import { firstBit, popcount } from "../support/bits.js";
import { grouped, listed, plural } from "../support/words.js";

export function heldNotes(hold: Hold = {}): string[] {
  const held = Object.entries(hold).map(([name, value]) => `${name} at ${value}`);
  return held.length === 0 ? [] : [`It holds ${listed(held)}.`];
}

export function sequenceNotes({ flipflops }: Circuit, patterns: unknown): string[] {
  const isNested = Array.isArray(patterns) && Array.isArray(patterns[0]);
  const count = isPatternFile(patterns) ? (patterns.sequences?.length ?? 0) : isNested ? patterns.length : 0;
  if (count < 2 || flipflops.length === 0) return [];
  return [`The ${grouped(count)} sequences run one after the other, with no power-up between them.`];
}

/** An unknown is never an error, so a check that found none says how much it could not see. */
export function uncheckedNotes(
  { circuit, outputs }: { circuit: Circuit; outputs: Vectors },
  observed: Vectors,
  source: string,
): string[] {
  const { words, unknown } = outputs;
  if (!unknown) return [];
  const cycles = new Uint32Array(words);
  const names = busesOf(circuit.outputs).flatMap(({ name, places }) => {
    let any = 0;
    for (const place of places) {
      for (let word = 0, at = place * words; word < words; word++, at++) {
        const unchecked = unknown[at] & ~(observed.unknown?.[at] ?? 0);
        cycles[word] |= unchecked;
        any |= unchecked;
      }
    }
    return any === 0 ? [] : [name];
  });
  if (names.length === 0) return [];
  const unit = vectorNoun(circuit);
  const count = cycles.reduce((sum, bits) => sum + popcount(bits), 0);
  const first = `${unit} ${grouped(firstBit(cycles) + 1)}`;
  const advice = circuit.netlist.powerup.includes("x") ? '; start = "reset" gives every flip-flop a value' : "";
  return [
    `In ${count === 1 ? first : `${plural(count, unit)}, from ${first} on,`} ${circuit.name} has x on ${listed(names, "and", 4)} where ${source} has a value. Those bits are not compared${advice}.`,
  ];
}
