import { splitIndex } from "./buses.js";
import type { Circuit } from "./circuit.js";
import type { Vectors } from "./vectors.js";

/** One bit of a bidirectional port: its place among the inputs, and those of its two outputs. */
export interface Pad {
  readonly input: number;
  readonly out: number;
  readonly enable: number;
}

export function padsOf({ design, inputs, outputs }: Circuit): Pad[] {
  const bits = design?.ports.flatMap((port) => (port.direction === "inout" ? port.bits : [])) ?? [];
  return bits
    .map((bit) => {
      const { base, index } = splitIndex(bit);
      const place = (suffix: string): number =>
        outputs.indexOf(base + suffix + (index === undefined ? "" : `[${index}]`));
      return { input: inputs.indexOf(bit), out: place("_out"), enable: place("_enable") };
    })
    .filter((pad) => Object.values(pad).every((place) => place >= 0));
}

/** A waveform shows only the wire of a pad. Where the circuit drives it in `run`, that is what its output must be. */
export function withPadsSeen(circuit: Circuit, run: { inputs: Vectors; outputs: Vectors }, observed: Vectors): Vectors {
  const pads = padsOf(circuit);
  if (pads.length === 0 || !observed.unknown) return observed;
  const { words } = observed;
  const [ones, unknown] = [observed.ones.slice(), observed.unknown.slice()];
  for (const { input, out, enable } of pads) {
    for (let word = 0; word < words; word++) {
      const [wire, at] = [input * words + word, out * words + word];
      const seen = unknown[at] & run.outputs.ones[enable * words + word] & ~(run.inputs.unknown?.[wire] ?? 0);
      ones[at] |= seen & run.inputs.ones[wire];
      unknown[at] &= ~seen;
    }
  }
  return { ...observed, ones, unknown };
}
