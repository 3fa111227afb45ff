import { withTransition } from "../../circuit/apply.js";
import type { Circuit } from "../../circuit/circuit.js";
import { asCube, type Cube, cubesMeet } from "../../circuit/cube.js";
import { isTransient, type TransitionFault } from "../../circuit/fault.js";
import { rowsByState, stateNamed, type StateTable, stepTable } from "../../circuit/state-table.js";
import { type Vectors, vectorText } from "../../circuit/vectors.js";
import type { Steps } from "../../support/steps.js";

const CYCLES_IN_A_STEP = 4096;
const MOST_STEPS_KEPT_FOR_A_STATE = 4096;

interface Step {
  readonly input: string;
  readonly to: number;
  readonly output: string;
}

function meetsAny(cubes: readonly Cube[] | undefined, input: string): boolean {
  for (let i = 0; cubes && i < cubes.length; i++) if (cubesMeet(cubes[i], input)) return true;
  return false;
}

/**
 * Transition faults on the state table itself, which saves encoding it again for each. A faulty machine is
 * stepped only from a faulty transition until it is back in the good machine's state.
 */
export class TableWalk {
  /** The good machine's run, as far as a fault has needed it. */
  private readonly run: Step[] = [];
  /** By state and input. A faulty machine mostly takes good transitions, if from other states. */
  private readonly steps: Map<string, Step>[] = [];

  private constructor(
    private readonly table: StateTable,
    private readonly patterns: Vectors,
    private readonly start: number,
  ) {}

  /** Only for a state table in a named state, on known inputs and with no upset: there it equals the netlist. */
  static of({ table, codes, faults }: Circuit, patterns: Vectors, bits: string): TableWalk | undefined {
    const start = codes?.findIndex(({ code }) => code === bits) ?? -1;
    const applies = table && start >= 0 && !patterns.unknown && !faults.some(isTransient);
    return applies ? new TableWalk(table, patterns, start) : undefined;
  }

  /** The first pattern that shows `faults`, or -1. */
  *firstDetection(faults: readonly TransitionFault[]): Steps<number> {
    const { table, run } = this;
    const cubes = new Array<Cube[] | undefined>(table.states.length);
    for (const { state, input } of faults) (cubes[stateNamed(table, state)] ??= []).push(asCube(input));
    const rows = rowsByState(table)
      .filter((_, state) => cubes[state])
      .flat();
    const faulty = faults.reduce(withTransition, { ...table, rows });
    for (let cycle = 0, good = this.start, state = good; cycle < this.patterns.count; cycle++) {
      if (cycle % CYCLES_IN_A_STEP === CYCLES_IN_A_STEP - 1) yield;
      const { input, to, output } = (run[cycle] ??= this.step(good, vectorText(this.patterns, cycle)));
      const hit = meetsAny(cubes[state], input);
      const own = hit ? stepTable(faulty, state, input) : state === good ? run[cycle] : this.step(state, input);
      if (own.output !== output && !cubesMeet(own.output, output)) return cycle;
      state = own.to;
      good = to;
    }
    return -1;
  }

  private step(state: number, input: string): Step {
    const known = (this.steps[state] ??= new Map());
    let step = known.get(input);
    if (step) return step;
    step = { input, ...stepTable(this.table, state, input) };
    if (known.size < MOST_STEPS_KEPT_FOR_A_STATE) known.set(input, step);
    return step;
  }
}
