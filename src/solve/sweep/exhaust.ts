import { lowestBit } from "../../support/bits.js";
import type { Steps } from "../../support/steps.js";
import type { Aig } from "../aig.js";
import { Meter } from "../race.js";
import { counterWord, laneText, simulationWork } from "../words.js";
import { type Difference, EQUIVALENT, type Miter } from "./miter.js";

/** In nodes times rounds of 128 patterns: about a minute. */
const MOST_WORK = 2 ** 34;

/** `simulateWord` with four words for each node, which takes hardly longer than one. */
function simulateFourWords({ left, right, size }: Aig, values: Int32Array): void {
  for (let node = 1, to = 4; node < size; node++, to += 4) {
    const a = (left[node] & ~1) << 1;
    const b = (right[node] & ~1) << 1;
    if (a < b) {
      const flipA = -(left[node] & 1);
      const flipB = -(right[node] & 1);
      values[to] = (values[a] ^ flipA) & (values[b] ^ flipB);
      values[to + 1] = (values[a + 1] ^ flipA) & (values[b + 1] ^ flipB);
      values[to + 2] = (values[a + 2] ^ flipA) & (values[b + 2] ^ flipB);
      values[to + 3] = (values[a + 3] ^ flipA) & (values[b + 3] ^ flipB);
    } else if (a > b) {
      values[to] = values[a] ^ values[b];
      values[to + 1] = values[a + 1] ^ values[b + 1];
      values[to + 2] = values[a + 2] ^ values[b + 2];
      values[to + 3] = values[a + 3] ^ values[b + 3];
    }
  }
}

function* everyPattern({ aig, inputs, goal }: Miter, support: readonly number[], rounds: number): Steps<Difference> {
  const [values, meter] = [new Int32Array(4 * aig.size), new Meter()];
  for (let done = 0; done < rounds; done++) {
    // An odd multiple reaches every round too, and moves the high bits from the start.
    const firstBlock = Math.imul(done, 0x9e3779b1) << 2;
    for (let bit = 0; bit < support.length; bit++)
      for (let word = 0; word < 4; word++) values[2 * support[bit] + word] = counterWord(bit, firstBlock + word);
    simulateFourWords(aig, values);
    for (let word = 0; word < 4; word++) {
      const met = values[4 * (goal >> 1) + word] ^ -(goal & 1);
      if (met === 0) continue;
      const words = inputs.map((input) => values[2 * input + word]);
      return { verdict: "different", pattern: laneText(words, lowestBit(met)) };
    }
    if (meter.add(2 * simulationWork(aig))) yield { task: "trying every pattern", done, total: rounds };
  }
  return EQUIVALENT;
}

/** Tries every pattern of the inputs that the goal depends on. Nothing if they are too many. */
export function exhausting(miter: Miter): Steps<Difference> | undefined {
  const inCone = miter.aig.cone([miter.goal]);
  const support = miter.inputs.filter((input) => inCone[input >> 1]).reverse();
  const rounds = 2 ** Math.max(0, support.length - 7);
  return rounds * Math.max(miter.aig.size, 32) > MOST_WORK ? undefined : everyPattern(miter, support, rounds);
}
