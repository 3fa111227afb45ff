// Proofs that an upset stays among flip-flops that no output depends on.
import type { Circuit } from "../circuit/circuit.js";
import { lowerNetlist, ternaryLogic } from "../circuit/lower.js";
import { nextStateNets } from "../circuit/netlist.js";
import { Aig, FALSE } from "../solve/aig.js";
import { AigSolver } from "../solve/aig-solver.js";
import { flatten } from "../statespace/reachable/flat-machine.js";
import type { Steps } from "../support/steps.js";
import { GoodCycle } from "./struck-copy.js";
import { symptomsOf } from "./verdicts.js";

const MOST_NODES = 2 ** 20;
const CONFLICTS = 200;
const MOST_QUESTIONS = 64;

/** The reset state, with `x` for each flip-flop that three-valued logic cannot show to keep its value for ever. */
function* lastingValues({ netlist, reset }: Circuit): Steps<string> {
  const [inputs, next] = ["x".repeat(netlist.inputCount), nextStateNets(netlist)];
  for (let state = reset; ;) {
    const nets = lowerNetlist(ternaryLogic, netlist, inputs + state);
    const kept = state.replace(/[01]/g, (value, bit: number) => (nets[next[bit]] === value ? value : "x"));
    if (kept === state) return state;
    state = kept;
    yield;
  }
}

export class ConfinementProver {
  private solver!: AigSolver;
  private good!: GoodCycle;
  /** By flip-flop, a value that has nothing to do with the good one. */
  private free!: readonly number[];

  private constructor(
    private readonly circuit: Circuit,
    private readonly lasting: string,
  ) {
    this.restart();
  }

  static *of(circuit: Circuit): Steps<ConfinementProver> {
    return new ConfinementProver(circuit, yield* lastingValues(circuit));
  }

  /**
   * By induction: whatever some flip-flops hold, these among them, no other and no output is changed by that.
   * A flip-flop counts as reached if its logic reads one that is; with `exactly`, only if that can change its value.
   */
  *confines(bits: readonly number[], exactly: boolean): Steps<boolean> {
    if (this.solver.aig.size > MOST_NODES + 3 * flatten(this.circuit).aig.size) this.restart();
    const { solver, good, free } = this;
    const { aig } = solver;
    const reached = new Set(bits);
    for (let [size, questions] = [0, MOST_QUESTIONS]; size < reached.size;) {
      size = reached.size;
      const struck = good.from(good.state.map((literal, bit) => (reached.has(bit) ? free[bit] : literal)));
      const { alarm, silent } = symptomsOf(aig, good.frame, struck);
      const shown = aig.or(alarm, silent);
      if (shown !== FALSE && (yield* solver.solving([shown], CONFLICTS)) !== "unsat") return false;
      for (const [bit, next] of struck.next.entries()) {
        const differs = reached.has(bit) ? FALSE : aig.xor(next, good.frame.next[bit]);
        if (differs === FALSE) continue;
        if (!exactly || questions-- <= 0 || (yield* solver.solving([differs], CONFLICTS)) !== "unsat") reached.add(bit);
      }
      yield;
    }
    return true;
  }

  private restart(): void {
    const [aig, machine] = [new Aig(), flatten(this.circuit)];
    const state = Array.from(this.lasting, (value) => (value === "x" ? aig.input() : Number(value)));
    this.good = new GoodCycle(machine, aig, aig.inputs(machine.inputs.length), state);
    this.free = aig.inputs(state.length);
    this.solver = new AigSolver(aig);
  }
}
