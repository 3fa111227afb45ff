import type { Steps } from "../support/steps.js";
import { FALSE, TRUE, UNKNOWN } from "./and-graph.js";
import { frameAt, frameCount, type Frames, laneMask, lanesIn, SOURCE_WORDS } from "./frames.js";
import { BYTE_CODES, GOOD, type GoodKernel, ROWS } from "./good-kernels.js";
import { flipflopsOf, type Program, sourcesOf } from "./program.js";
import { type Arena, Plan } from "./wasm/arena.js";
import { LANE_BYTES, LANE_WORDS, LANES } from "./wasm/values.js";

/** Running a frame cycle by cycle costs about as much as this many passes over all its lanes at once. */
const MOST_PASSES = 20;

/** The state of a circuit, as a byte for each flip-flop. */
export const stateCodes = (bits: string): Uint8Array => Uint8Array.from(bits, (bit) => BYTE_CODES[bit]);

/** A program in the memory of kernels, among which are those of the good circuit. */
export class GoodMachine<Name extends string> {
  readonly arena: Arena<Name | GoodKernel>;
  private readonly at: Readonly<Record<"operands" | "codes" | "state" | "frame" | "valid", number>>;
  /** How many frames are to run cycle by cycle before passes are tried again, and how many after the next failure. */
  private framesToSkip: number = 0;
  private nextSkip: number = 4;

  /** Rows are `1 << shift` bytes apart. `create` may add to the plan before it makes the arena. */
  constructor(
    private readonly program: Program,
    private readonly shift: number,
    create: (plan: Plan) => Arena<Name | GoodKernel>,
  ) {
    const { size, operands } = program;
    const plan = new Plan();
    plan.reserve(2 * size * 2 ** shift);
    const at = (this.at = {
      operands: plan.reserve(8 * size),
      codes: plan.reserve(2 * size),
      state: plan.reserve(flipflopsOf(program)),
      frame: plan.reserve(4 * SOURCE_WORDS * sourcesOf(program)),
      valid: plan.reserve(LANE_BYTES),
    });
    const { heap } = (this.arena = create(plan));
    GOOD.write(heap, { ...program, ...at });
    for (let i = 0, to = at.operands >> 2; i < operands.length; i++) heap[to + i] = at.codes + operands[i];
    const codes = new Uint8Array(heap.buffer, at.codes);
    [codes[FALSE], codes[TRUE], codes[UNKNOWN], codes[UNKNOWN + 1]] = stateCodes("01xx");
    heap.fill(-1, this.rowOf(TRUE), this.rowOf(TRUE) + LANE_WORDS);
  }

  /** Where in the heap a literal's row begins. */
  rowOf(literal: number): number {
    return (ROWS + (literal << this.shift)) >> 2;
  }

  /** Writes the flip-flops into `frames`, from `state` on. Gives the state after them. */
  *advance(frames: Frames, state: Uint8Array): Steps<Uint8Array> {
    if (state.length === 0) return state;
    const { heap, call } = this.arena;
    const held = new Uint8Array(heap.buffer, this.at.state, state.length);
    held.set(state);
    for (let frame = 0; frame < frameCount(frames); frame++) {
      const words = frameAt(frames, frame);
      if (!this.relaxed(frames, frame)) {
        heap.set(words, this.at.frame >> 2);
        call.advance(lanesIn(frames, frame));
      }
      words.set(heap.subarray(this.at.frame >> 2, (this.at.frame >> 2) + words.length));
      yield;
    }
    return held.slice();
  }

  /** Fills the rows for one frame, and tells whether every node is known. */
  evaluate(frames: Frames, frame: number): boolean {
    this.load(frames, frame);
    return !this.arena.call.evaluate() && !this.program.open;
  }

  /** Tries to find a frame's states in a few passes, which succeeds where the circuit soon forgets its past or rests. */
  private relaxed(frames: Frames, frame: number): boolean {
    if (this.framesToSkip-- > 0) return false;
    const { call } = this.arena;
    const lanes = lanesIn(frames, frame);
    this.load(frames, frame);
    call.holdState();
    for (let pass = 0; pass < (MOST_PASSES * lanes) / LANES; pass++) {
      call.evaluate();
      if (call.relax()) continue;
      call.clockLane(lanes - 1);
      this.nextSkip = 4;
      return true;
    }
    this.framesToSkip = this.nextSkip;
    this.nextSkip *= 4;
    return false;
  }

  private load(frames: Frames, frame: number): void {
    const { heap } = this.arena;
    heap.set(frameAt(frames, frame), this.at.frame >> 2);
    for (let word = 0; word < LANE_WORDS; word++)
      heap[(this.at.valid >> 2) + word] = laneMask(lanesIn(frames, frame), word);
  }
}
