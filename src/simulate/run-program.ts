import type { Vectors } from "../circuit/vectors.js";
import { reporting, type Steps } from "../support/steps.js";
import { frameCount, inputFrames, laneMask, lanesIn } from "./frames.js";
import { goodKernels } from "./good-kernels.js";
import { GoodMachine, stateCodes } from "./good-machine.js";
import { type Program, sourcesOf } from "./program.js";
import { type TernaryVectors, ternaryVectors } from "./trace.js";
import { arenasFor } from "./wasm/arena.js";
import { LANE_WORDS, LANES } from "./wasm/values.js";

const ROW_SHIFT = 4;
const arenas = arenasFor(goodKernels(ROW_SHIFT));

/** A step is about this many evaluations of a node, and at most this many frames. */
const [NODES_IN_A_STEP, MOST_FRAMES] = [1_000_000, 64];

/**
 * The watched literals for each pattern. After each batch of patterns, `enough` is told the values so far
 * and the range of words that is new, and may end the run.
 */
export function* runProgram(
  program: Program,
  patterns: Vectors,
  start: string,
  enough?: (values: TernaryVectors, firstWord: number, endWord: number) => boolean,
): Steps<TernaryVectors> {
  const { watched } = program;
  const values = ternaryVectors(watched.length, patterns.count);
  const machine = new GoodMachine(program, ROW_SHIFT, arenas);
  const { heap } = machine.arena;
  const collect = (firstWord: number, lanes: number): void => {
    for (let word = 0; 32 * word < lanes; word++) {
      const mask = laneMask(lanes, word);
      for (let signal = 0, at = firstWord + word; signal < watched.length; signal++, at += values.words) {
        const ones = heap[machine.rowOf(watched[signal]) + word];
        values.ones[at] = ones & mask;
        values.unknown[at] = ~(ones | heap[machine.rowOf(watched[signal] ^ 1) + word]) & mask;
      }
    }
  };
  const frameCost = program.size + sourcesOf(program) + watched.length;
  const mostFrames = Math.min(MOST_FRAMES, Math.ceil(NODES_IN_A_STEP / frameCost));
  let state = stateCodes(start);
  for (let first = 0; first < patterns.count;) {
    const progress = { task: "simulating", done: first, total: patterns.count };
    const frames = inputFrames(program, patterns, first, Math.min(LANES * mostFrames, first + LANES));
    state = yield* reporting(machine.advance(frames, state), progress);
    for (let frame = 0; frame < frameCount(frames); frame++) {
      machine.evaluate(frames, frame);
      collect((first >> 5) + LANE_WORDS * frame, lanesIn(frames, frame));
    }
    first += frames.count;
    if (enough?.(values, frames.first >> 5, Math.ceil(first / 32))) break;
    yield progress;
  }
  machine.arena.release();
  return values;
}
