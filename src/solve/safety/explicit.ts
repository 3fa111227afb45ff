import { lowestBit, toBits } from "../../support/bits.js";
import type { Steps } from "../../support/steps.js";
import { Meter } from "../race.js";
import { counterWord } from "../words.js";
import { Runs } from "./runs.js";
import { SAFE, type Safety, type System } from "./system.js";

const MOST_INPUTS = 16;
const MOST_FREE_LATCHES = 12;
const MOST_BYTES = 2 ** 27;
const BYTES_PER_VISIT = 120;

interface Visit {
  /** 16 latches to a character. */
  readonly state: string;
  readonly parent?: Visit;
  /** The number of the pattern that led here. */
  readonly input: number;
}

function packState(words: ArrayLike<number>, lane: number): string {
  let packed = "";
  for (let first = 0; first < words.length; first += 16) {
    let code = 0;
    for (let i = Math.min(first + 16, words.length) - 1; i >= first; i--) code = 2 * code + ((words[i] >>> lane) & 1);
    packed += String.fromCharCode(code);
  }
  return packed;
}

const latchBit = (state: string, latch: number): number => (state.charCodeAt(latch >> 4) >> (latch & 15)) & 1;

function violation({ inputs, latches }: System, last: Visit, input: number): Safety {
  const patterns = [input];
  let first = last;
  for (; first.parent; first = first.parent) patterns.push(first.input);
  const initial = latches.map((_, latch) => latchBit(first.state, latch)).join("");
  return { verdict: "unsafe", initial, trace: patterns.reverse().map((pattern) => toBits(pattern, inputs.length)) };
}

/** Lists the reachable states breadth first, if they and the inputs are few. Its trace is a shortest one. */
export function* listingStates(system: System): Steps<Safety | undefined> {
  const width = system.inputs.length;
  const freeCount = system.latches.filter(({ initial }) => initial === "x").length;
  if (width > MOST_INPUTS || freeCount > MOST_FREE_LATCHES) return undefined;
  const visits = new Map<string, Visit>();
  for (let choice = 0; choice < 2 ** freeCount; choice++) {
    let free = 0;
    const bits = system.latches.map(({ initial }) => (initial === "x" ? (choice >> free++) & 1 : Number(initial)));
    visits.set(packState(bits, 0), { state: packState(bits, 0), input: 0 });
  }
  const [runs, meter] = [new Runs(system), new Meter()];
  const { state, inputs } = runs;
  // A map's iterator also reaches the entries added on the way.
  for (const visit of visits.values()) {
    if (visits.size * (BYTES_PER_VISIT + state.length / 8) > MOST_BYTES) return undefined;
    for (let block = 0; 32 * block < 2 ** width; block++) {
      for (let i = 0; i < state.length; i++) state[i] = -latchBit(visit.state, i);
      for (let i = 0; i < width; i++) inputs[i] = counterWord(width - 1 - i, block);
      const bad = runs.cycle();
      if (bad !== 0) return violation(system, visit, 32 * block + lowestBit(bad));
      let work = runs.work;
      for (let lanes = -1; lanes !== 0; work += 20 + state.length) {
        const lane = lowestBit(lanes);
        const next = packState(state, lane);
        if (!visits.has(next)) visits.set(next, { state: next, parent: visit, input: 32 * block + lane });
        let elsewhere = 0;
        for (let i = 0; i < state.length; i++) elsewhere |= state[i] ^ -((state[i] >>> lane) & 1);
        lanes &= elsewhere;
      }
      if (meter.add(work)) yield { task: "listing states", done: visits.size };
    }
  }
  return SAFE;
}
