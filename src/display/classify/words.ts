import type { Classification } from "../../classify/classification.js";

const MOST_PATTERNS_IN_A_SENTENCE = 12;

export function sequenceText(sequence: readonly string[]): string {
  if (sequence.length <= MOST_PATTERNS_IN_A_SENTENCE) return sequence.join(",");
  return `${sequence.slice(0, 3).join(",")},... (${sequence.length} cycles)`;
}

export function percentText(percent: number): string {
  return `${percent > 0 && percent < 0.005 ? percent.toPrecision(2) : Number(percent.toFixed(2))}%`;
}

type Moded = Pick<Classification, "mode" | "powerup">;

export function modeName({ mode, powerup }: Moded): string {
  if (mode === "synchronization") return `after ${sequenceText(powerup ?? [])}`;
  return mode === "reset" ? "power-up reset" : mode;
}

/** What follows a circuit's name in a sentence or title. */
export function modeText(result: Moded): string {
  const texts = {
    free: " in free mode",
    synchronization: ` ${modeName(result)}`,
    reset: " under power-up reset",
    combinational: "",
  };
  return texts[result.mode];
}

/** Labels for a chart, where a name that repeats an earlier one gets its place in the list. */
export function distinctLabels(names: readonly string[]): string[] {
  return names.map((name, i) => (names.indexOf(name) === i ? name : `${name} (${i + 1})`));
}
