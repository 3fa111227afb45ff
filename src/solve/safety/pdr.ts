import type { Steps } from "../../support/steps.js";
import { type Cube, Frames } from "./frames.js";
import type { Safety, System } from "./system.js";

/** States that lead to `bad`: on `input`, all of `cube` goes into the successor's cube, or is bad if there is none. */
interface Obligation {
  readonly cube: Cube;
  readonly input: string;
  readonly successor?: Obligation;
}

/** Counterexamples to generalization: how many states that prevent dropping one literal are themselves blocked first. */
const MOST_CTGS = 3;

/** Property-directed reachability (Bradley's IC3): blocks states that lead to `bad` until a frame is an invariant. */
class Search {
  private readonly frames: Frames;
  private readonly isLatch: Uint8Array;
  /** By node of a latch: in how many blocked cubes it has been. Seldom used literals are dropped first. */
  private readonly uses: Int32Array;

  constructor(private readonly system: System) {
    this.frames = new Frames(system);
    this.isLatch = new Uint8Array(system.aig.size);
    this.uses = new Int32Array(system.aig.size);
    for (const { state } of system.latches) this.isLatch[state >> 1] = 1;
  }

  *run(): Steps<Safety> {
    const { frames } = this;
    const { bad } = this.system;
    for (;;) {
      while ((yield* frames.solverAt(frames.top).solving([bad])) === "sat") {
        const reached = yield* this.discharge(this.fromModel(frames.top, [bad]));
        if (reached) return this.violation(reached);
      }
      frames.blocked.push(new Set());
      for (let level = 1; level < frames.top; level++) {
        for (const cube of frames.blocked[level]) {
          const kept = yield* frames.excludes(level, cube);
          if (kept) frames.block(kept, level + 1, kept.length < cube.length ? 1 : level + 1);
        }
        if (frames.blocked[level].size === 0) return this.proof(level);
      }
    }
  }

  /** Blocks an obligation in the top frame, or gives one before it that holds an initial state. */
  private *discharge(goal: Obligation): Steps<Obligation | undefined> {
    const { frames } = this;
    if (frames.holdsInitialState(goal.cube)) return goal;
    const waiting = frames.blocked.map((): Obligation[] => []);
    waiting[frames.top].push(goal);
    for (let level = frames.top; level <= frames.top;) {
      const obligation = waiting[level].pop();
      if (!obligation) {
        level++;
      } else if (frames.isBlocked(obligation.cube, level)) {
        waiting[level + 1]?.push(obligation);
      } else {
        const excluded = yield* frames.excludes(level - 1, obligation.cube);
        if (excluded) {
          const highest = yield* this.generalize(excluded, level, MOST_CTGS);
          waiting[highest + 1]?.push(obligation);
          continue;
        }
        const earlier = this.fromModel(level - 1, frames.before(obligation.cube), obligation);
        if (frames.holdsInitialState(earlier.cube)) return earlier;
        waiting[level].push(obligation);
        waiting[--level].push(earlier);
      }
    }
    return undefined;
  }

  /** Widens a cube that frame `level` can do without, and blocks it as high as it will go. Returns that level. */
  private *generalize(cube: Cube, level: number, ctgs: number): Steps<number> {
    const { frames, uses } = this;
    const needed = new Set<number>();
    for (const literal of cube.toSorted((a, b) => uses[a >> 1] - uses[b >> 1])) {
      if (!cube.includes(literal)) continue;
      const without = cube.filter((other) => other !== literal);
      const wider = yield* this.excludedPart(without, level, needed, ctgs);
      if (wider) cube = wider;
      else needed.add(literal);
    }
    for (; level < frames.top; level++) {
      const kept = yield* frames.excludes(level, cube);
      if (!kept) break;
      cube = kept;
    }
    for (const literal of cube) uses[literal >> 1]++;
    frames.block(cube, level);
    return level;
  }

  /** A cube around `cube` that keeps the `needed` literals and that frame `level` can do without, if one is found. */
  private *excludedPart(cube: Cube, level: number, needed: ReadonlySet<number>, ctgs: number): Steps<Cube | undefined> {
    const { frames } = this;
    while (!frames.holdsInitialState(cube)) {
      const excluded = yield* frames.excludes(level - 1, cube);
      if (excluded) return excluded;
      const solver = frames.solverAt(level - 1);
      const joined = cube.filter((literal) => solver.value(literal));
      if (ctgs-- > 0 && level > 1) {
        const ctg = this.statesOfModel(level - 1, frames.before(cube));
        const away = !frames.holdsInitialState(ctg) && (yield* frames.excludes(level - 2, ctg));
        if (away) {
          yield* this.generalize(away, level - 1, 0);
          continue;
        }
      }
      if (cube.some((literal) => needed.has(literal) && !joined.includes(literal))) break;
      cube = joined;
    }
    return undefined;
  }

  /** The states that make `targets` true on the inputs of the model at `level`. */
  private statesOfModel(level: number, targets: readonly number[]): Cube {
    const literals = this.frames.solverAt(level).justify(targets);
    return literals.filter((literal) => this.isLatch[literal >> 1]).sort((a, b) => a - b);
  }

  private fromModel(level: number, targets: readonly number[], successor?: Obligation): Obligation {
    const input = this.frames.solverAt(level).bits(this.system.inputs);
    return { cube: this.statesOfModel(level, targets), input, successor };
  }

  /** The frame at `level` is an invariant. */
  private proof(level: number): Safety {
    const places = new Map(this.system.latches.map(({ state }, place) => [state >> 1, place]));
    const byPlace = (literal: number): number => 2 * (places.get(literal >> 1) as number) + (literal & 1);
    const cubes = this.frames.blocked.slice(level).flatMap((blocked) => [...blocked]);
    return { verdict: "safe", unreachable: cubes.map((cube) => cube.map(byPlace)) };
  }

  private violation(first: Obligation): Safety {
    const trace: string[] = [];
    for (let step: Obligation | undefined = first; step; step = step.successor) trace.push(step.input);
    const ones = new Set(first.cube);
    const bits = this.system.latches.map(({ state, initial }) => (initial === "1" || ones.has(state) ? "1" : "0"));
    return { verdict: "unsafe", initial: bits.join(""), trace };
  }
}

/** Adds inputs to the system's graph. */
export function findingInvariant(system: System): Steps<Safety> {
  return new Search(system).run();
}
