// A run of the good circuit ahead of the faults, which rules out those that these patterns cannot detect.
import { unknownCount } from "../../circuit/cube.js";
import type { Vectors } from "../../circuit/vectors.js";
import { reporting, type Steps } from "../../support/steps.js";
import { frameCount, inputFrames } from "../frames.js";
import { stateCodes } from "../good-machine.js";
import { StuckAt } from "../schedule.js";
import { LANES } from "../wasm/values.js";
import type { FaultProgram } from "./fault-program.js";
import type { FaultMachine } from "./machine.js";
import { type Lookahead, patternsInRound } from "./rounds.js";
import { kept } from "./share.js";
import { Seen } from "./survey-kernel.js";

export interface Survey {
  /** How many flip-flops were unknown in every cycle. */
  readonly neverKnown: number;
  /** The ranks that may be detected. */
  readonly open: Int32Array;
  /** The frames of the first rounds, which need not be run again. */
  readonly rounds: readonly Lookahead[];
}

const MOST_WORDS_KEPT = 2 ** 21;
/** Where every flip-flop gets a value, a survey pays only in a run of some length, and only while it rules out this share. */
const [LEAST_PATTERNS, LEAST_SHARE] = [4 * LANES, 0.25];

/**
 * A detection needs a path from the fault to an output, along which the good circuit has known values and the faulty
 * one their opposites. An AND that turns from 0 to 1 has turned each operand that was 0, so any one of those continues
 * the path: an operand that never was the only 0 need not be followed.
 */
function detectable({ program, sites }: FaultProgram, seen: Uint8Array, ranks: Int32Array): Int32Array {
  const { operands, watched, firstFlipflop, firstAnd, size } = program;
  // By literal: whether a path may pass where it is 1 in the good circuit.
  const onPath = new Uint8Array(2 * size);
  // By node: the operands that are followed from its 0, as in `Seen`.
  const followed = new Uint8Array(size);
  const stack = new Int32Array(2 * size);
  let depth = 0;
  const reach = (literal: number): void => {
    if (onPath[literal] || !(seen[literal >> 1] & (literal & 1 ? Seen.zero : Seen.one))) return;
    onPath[literal] = 1;
    if (literal >> 1 >= firstFlipflop) stack[depth++] = literal;
  };
  for (const output of watched) [output, output ^ 1].forEach(reach);
  while (depth > 0) {
    const node = stack[--depth] >> 1;
    const isZero = stack[depth] & 1;
    const first = operands[2 * node] ^ isZero;
    const second = operands[2 * node + 1] ^ isZero;
    let ways = Seen.firstAlone | Seen.secondAlone;
    if (node < firstAnd) ways = Seen.firstAlone;
    else if (isZero) ways = followed[node] = seen[node] & ways || (onPath[second] ? Seen.secondAlone : Seen.firstAlone);
    if (ways & Seen.firstAlone) reach(first);
    if (ways & Seen.secondAlone) reach(second);
  }
  return kept(ranks, (rank) => {
    const node = sites[rank] >> 2;
    const place = sites[rank] & 3;
    if (place < StuckAt.First1) return onPath[2 * node + place] === 1;
    return (followed[node] & (place === StuckAt.First1 ? Seen.firstAlone : Seen.secondAlone)) !== 0;
  });
}

/**
 * It goes on while some flip-flop has not been known. After that it is only a shortcut, which is given up where it rules
 * out too few of `ranks`, or once `hasTime` says no.
 */
export function* survey(
  machine: FaultMachine,
  ranks: Int32Array,
  patterns: Vectors,
  start: string,
  hasTime: () => boolean = () => true,
): Steps<Survey> {
  const { good, faults } = machine;
  const { program } = faults;
  const rounds: Lookahead[] = [];
  let neverKnown = unknownCount(start);
  const mayPay = start !== "" && patterns.count >= LEAST_PATTERNS;
  const seen = machine.beginSurvey();
  for (let [round, first, words, state] = [0, 0, 0, stateCodes(start)]; first < patterns.count; round++) {
    const isHalfToCome = first >= LEAST_PATTERNS && 2 * first < patterns.count;
    const rulesOutFew = (): boolean => detectable(faults, seen, ranks).length > (1 - LEAST_SHARE) * ranks.length;
    if (neverKnown === 0 && (!mayPay || !hasTime() || (isHalfToCome && rulesOutFew())))
      return { neverKnown, open: ranks, rounds };
    const frames = inputFrames(program, patterns, first, patternsInRound(program, round));
    const progress = { task: "simulating", done: first, total: patterns.count };
    state = yield* reporting(good.advance(frames, state), progress);
    for (let frame = 0; frame < frameCount(frames); frame++) {
      machine.surveyFrame(frames, frame);
      yield progress;
    }
    if ((words += frames.words.length) <= MOST_WORDS_KEPT) rounds.push({ frames, state });
    neverKnown = 0;
    for (let node = program.firstFlipflop; node < program.firstAnd; node++)
      if (!(seen[node] & (Seen.one | Seen.zero))) neverKnown++;
    first += frames.count;
  }
  return { neverKnown, open: detectable(faults, seen, ranks), rounds };
}
