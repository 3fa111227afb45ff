import { lowerGate, lowerNetlist, ternaryLogic, wordLogic } from "../../circuit/lower.js";
import { faninsOf, fanoutsOf, type Netlist, nextStateNets, sourceCount } from "../../circuit/netlist.js";
import { Aig, FALSE, TRUE } from "../../solve/aig.js";
import { AigSolver } from "../../solve/aig-solver.js";
import { lowerCycle } from "../../solve/lower.js";
import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";

const NETS_BETWEEN_PAUSES = 4096;
const SAMPLES = 4;
const CONFLICTS_FOR_A_BIT = 200;
const MOST_PROOF_ROUNDS = 8;

/**
 * The values that nets come to have, and keep, while some inputs are held and the clock runs: `0`, `1`, or `x` where
 * they depend on the other inputs or on the first state. Each net changes once at most, so the work is linear.
 */
export class SteadyValues {
  private constructor(
    private readonly netlist: Netlist,
    readonly nets: string[],
    /** Flip-flops that stay unknown whatever they are fed. */
    private readonly cut: ReadonlySet<number>,
  ) {}

  static *of(netlist: Netlist, cut: ReadonlySet<number> = new Set()): Steps<SteadyValues> {
    const nets = lowerNetlist(ternaryLogic, netlist, "x".repeat(sourceCount(netlist)));
    const steady = new SteadyValues(netlist, nets, cut);
    yield* steady.spread([...nets.keys()].filter((net) => nets[net] !== "x"));
    return steady;
  }

  get state(): string {
    return this.nets.slice(this.netlist.inputCount, sourceCount(this.netlist)).join("");
  }

  /** The values once these inputs or flip-flops are known too. */
  *given(known: Iterable<readonly [net: number, value: number]>): Steps<SteadyValues> {
    const steady = new SteadyValues(this.netlist, [...this.nets], this.cut);
    const changed: number[] = [];
    for (const [net, value] of known) {
      steady.nets[net] = String(value);
      changed.push(net);
    }
    yield* steady.spread(changed);
    return steady;
  }

  /** Three values miss a constant behind reconverging paths, which synthesis makes of a reset. SAT does not. */
  *proved(rounds: number = MOST_PROOF_ROUNDS): Steps<SteadyValues> {
    const constants = rounds > 0 ? yield* this.hiddenConstants() : [];
    return constants.length === 0 ? this : yield* (yield* this.given(constants)).proved(rounds - 1);
  }

  private *hiddenConstants(): Steps<[net: number, value: number][]> {
    const { netlist } = this;
    const [sources, next, random] = [this.nets.slice(0, sourceCount(netlist)), nextStateNets(netlist), new Random()];
    let likely = [...this.state].flatMap((value, bit) => (value === "x" ? [0, 1].map((to) => ({ bit, to })) : []));
    for (let sample = 0; sample < SAMPLES && likely.length > 0; sample++) {
      const words = sources.map((value) => (value === "x" ? random.word() | 0 : -Number(value)));
      const nets = lowerNetlist(wordLogic, netlist, words);
      likely = likely.filter(({ bit, to }) => nets[next[bit]] === -to);
      yield;
    }
    if (likely.length === 0) return [];
    const aig = new Aig();
    const literals = sources.map((value) => (value === "x" ? aig.input() : value === "1" ? TRUE : FALSE));
    const [cycle, solver] = [lowerCycle(aig, { netlist }, literals), new AigSolver(aig)];
    const constants: [number, number][] = [];
    for (const { bit, to } of likely) {
      if ((yield* solver.solving([cycle.next[bit] ^ to], CONFLICTS_FOR_A_BIT)) === "unsat")
        constants.push([netlist.inputCount + bit, to]);
      yield;
    }
    return constants;
  }

  private *spread(changed: number[]): Steps<void> {
    const { netlist, nets } = this;
    const { start, sinks } = fanoutsOf(netlist);
    for (const [done, net] of changed.entries()) {
      for (const sink of sinks.subarray(start[net], start[net + 1])) {
        if (nets[sink] !== "x" || this.cut.has(sink)) continue;
        const pins = Array.from(faninsOf(netlist, sink), (pin) => nets[pin]);
        nets[sink] = sink < sourceCount(netlist) ? pins[0] : lowerGate(ternaryLogic, netlist, sink, pins);
        if (nets[sink] !== "x") changed.push(sink);
      }
      if (done % NETS_BETWEEN_PAUSES === 0) yield;
    }
  }
}
