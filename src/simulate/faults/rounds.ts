import type { Vectors } from "../../circuit/vectors.js";
import type { Progress } from "../../support/budget.js";
import { type Frames, inputFrames, SOURCE_WORDS } from "../frames.js";
import { stateCodes } from "../good-machine.js";
import { type Program, sourcesOf } from "../program.js";
import { LANES } from "../wasm/values.js";
import type { FaultProgram } from "./fault-program.js";
import { type GroupState, kept, type Outcome, type Share } from "./share.js";

/** Frames without their flip-flops, and the good state before them; or with them, and the state after. */
export interface Lookahead {
  readonly frames: Frames;
  readonly state: Uint8Array;
}

export type Task = (Share | Lookahead) & { readonly progress: Progress };

/** Rounds begin short, since most faults go early, and double up to this many frames or this many words. */
const [FIRST_FRAMES, MOST_FRAMES, MOST_FRAME_WORDS] = [2, 64, 2 ** 19];
/** Faults times patterns from which threads surely pay. */
export const LONG_FAULT_CYCLES = 2e7;
const LEAST_FAULTS_IN_A_SHARE = 256;

/** `round` counts from 0. The last round may have fewer. */
export function patternsInRound(program: Program, round: number): number {
  const most = Math.min(MOST_FRAMES, Math.ceil(MOST_FRAME_WORDS / (SOURCE_WORDS * sourcesOf(program))));
  return LANES * Math.min(most, FIRST_FRAMES * 2 ** round);
}

/**
 * Consecutive parts, each a share of what is left, so that the last ones are small and threads finish together. Each
 * evaluates the good circuit anew, so it should hold about a group of the faults that are `awake`.
 */
function split(ranks: Int32Array, awake: number, threads: number): Int32Array[] {
  if (threads === 1) return [ranks];
  const most = Math.min(16 * threads, Math.max(threads, awake / LANES));
  const least = Math.max(LEAST_FAULTS_IN_A_SHARE, ranks.length / most);
  const parts: Int32Array[] = [];
  for (let first = 0; first < ranks.length;) {
    const end = first + Math.ceil(Math.max(least, (ranks.length - first) / (2 * threads)));
    parts.push(ranks.slice(first, end));
    first = end;
  }
  return parts;
}

function enter(detections: Outcome["detections"], first: Int32Array): void {
  for (let i = 0; i < detections.length; i += 2) if (first[detections[i]] < 0) first[detections[i]] = detections[i + 1];
}

/**
 * A fault simulation as rounds of tasks that do not depend on each other. In a sequential circuit each task
 * takes some of the faults through the round's patterns, and one more runs the good circuit ahead for the next
 * round. In a combinational one each takes all faults through some of the patterns.
 */
export class Rounds {
  /** By rank: the first pattern that detects the fault, or -1. */
  readonly first: Int32Array;
  private states: readonly GroupState[] = [];
  /** The frames of the coming rounds, with their flip-flops. */
  private readonly ahead: Lookahead[];
  private open: Int32Array;
  /** Of the latest frames, oldest first. */
  private readonly stores: Int32Array[] = [];
  /** The rounds whose frames have been made, and the patterns in them. */
  private roundsFramed: number;
  private framed: number;
  private done: number = 0;
  /** In the latest frame. */
  private awake: number = Infinity;

  /** `open` are the ranks to simulate, ascending, and `rounds` the frames that a survey has left. */
  constructor(
    private readonly faults: FaultProgram,
    { open, rounds }: { readonly open: Int32Array; readonly rounds: readonly Lookahead[] },
    private readonly patterns: Vectors,
    private readonly start: string,
    private readonly threads: number,
  ) {
    this.first = new Int32Array(faults.sites.length).fill(-1);
    this.open = open;
    this.ahead = [...rounds];
    this.roundsFramed = rounds.length;
    this.framed = rounds.reduce((sum, { frames }) => sum + frames.count, 0);
  }

  /** Whether it will surely take long enough for threads to pay. */
  get isLong(): boolean {
    return this.start !== "" && this.open.length * this.patterns.count >= LONG_FAULT_CYCLES;
  }

  get progress(): Progress {
    return { task: "simulating faults", done: this.done, total: this.patterns.count };
  }

  /** The next round, which is empty at the end. */
  tasks(): Task[] {
    const { open, progress } = this;
    const more = (): boolean => this.framed < this.patterns.count;
    const tasks: Task[] = [];
    if (open.length === 0) return tasks;
    if (this.start === "") {
      while (more() && tasks.length < (this.done === 0 ? 1 : this.threads))
        tasks.push({ frames: this.nextFrames(), ranks: open, states: [], progress });
      return tasks;
    }
    const ahead = this.ahead.shift();
    if (more() && this.ahead.length === 0)
      tasks.push({ frames: this.nextFrames(), state: ahead?.state ?? stateCodes(this.start), progress });
    if (!ahead) return tasks;
    for (const ranks of split(open, this.awake, this.threads)) {
      const states = this.states.filter(
        (group) => group.ranks[0] <= ranks[ranks.length - 1] && (group.ranks.at(-1) as number) >= ranks[0],
      );
      tasks.push({ frames: ahead.frames, ranks, states, progress });
    }
    return tasks;
  }

  /** Takes the results of a round, in the order of its tasks. */
  accept(results: readonly (Outcome | Lookahead)[]): void {
    const { first } = this;
    const states: GroupState[] = [];
    let awake: number | undefined;
    for (const result of results) {
      if ("state" in result) {
        this.ahead.push(result);
        continue;
      }
      enter(result.detections, first);
      awake = (awake ?? 0) + result.awake;
      for (const state of result.states) states.push(state);
    }
    this.states = states;
    this.awake = awake ?? this.awake;
    this.open = kept(this.open, (rank) => first[rank] < 0);
    this.done = this.ahead.at(0)?.frames.first ?? this.framed;
  }

  /** Zeroed words that other threads see without a copy. They are used again once their round is over, so memory stays flat. */
  private storage(length: number): Int32Array {
    const inUse = this.start === "" ? this.threads : 2;
    const old = this.stores.length === inUse ? this.stores.shift() : undefined;
    const Memory = this.threads > 1 ? SharedArrayBuffer : ArrayBuffer;
    const words = old?.length === length ? old.fill(0) : new Int32Array(new Memory(4 * length));
    this.stores.push(words);
    return words;
  }

  private nextFrames(): Frames {
    const { program } = this.faults;
    const most = patternsInRound(program, this.roundsFramed++);
    const frames = inputFrames(program, this.patterns, this.framed, most, (length) => this.storage(length));
    this.framed += frames.count;
    return frames;
  }
}
