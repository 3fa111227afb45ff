import { applyFaults } from "../../circuit/apply.js";
import type { Circuit } from "../../circuit/circuit.js";
import { type FaultEntry, partsOf } from "../../circuit/fault-models.js";
import { isNetlistEdit } from "../../circuit/fault.js";
import { faninsOf, fanoutsOf, type Netlist } from "../../circuit/netlist.js";
import { Aig, FALSE, TRUE } from "../../solve/aig.js";
import { AigSolver } from "../../solve/aig-solver.js";
import { type Cycle, gateLiteral, lowerCycle } from "../../solve/lower.js";
import { decideMiter } from "../../solve/sweep/decide.js";
import { miterOf } from "../../solve/sweep/miter.js";
import type { Steps } from "../../support/steps.js";
import { singleOf } from "../experiment.js";
import { type Change, changesOf } from "./changes.js";
import { gatesOf } from "./cone-simulator.js";

/** Input values that tell two faults apart whatever the other inputs are, as in `TestCube`. */
export type Distinction = readonly number[] | "equivalent" | "unknown";

/** Old pairs' gates slow a solver down and fill the graph, so both are replaced now and then. */
const SPARE_VARIABLES = 4000;
const SPARE_NODES = 300_000;
/** Most equivalent faults meet within a few nets. */
const NEARBY_NETS = [8, 64];
const QUICK_CONFLICTS = 500;

/** A faulty circuit, as the literals that are not the good circuit's. */
interface Faulty {
  readonly nets: Map<number, number>;
  readonly outputs: Map<number, number>;
}

/** Searches for a pattern that tells two faults of a combinational circuit apart, on one graph that holds it once. */
export class PairSearch {
  private readonly netlist: Netlist;
  private solver!: AigSolver;
  private inputs!: readonly number[];
  private good!: Cycle;
  private goodSize: number = 0;
  private firstSize: number = 0;

  /** With `passFail`, a pattern tells two faults apart only if it detects one and not the other. */
  constructor(
    private readonly circuit: Circuit,
    private readonly passFail: boolean = false,
  ) {
    this.netlist = circuit.netlist;
    this.renewGraph();
  }

  *distinguish(first: FaultEntry, second: FaultEntry, conflicts: number = QUICK_CONFLICTS): Steps<Distinction> {
    if (this.solver.aig.size > this.goodSize + SPARE_NODES) this.renewGraph();
    else if (this.solver.size > 2 * this.firstSize + SPARE_VARIABLES) {
      this.solver = new AigSolver(this.solver.aig);
      this.firstSize = 0;
    }
    yield;
    const { solver, good, inputs } = this;
    const changes = [first, second].map((entry) => this.changesOf(entry));
    const reached = this.coneOf(changes.flat());
    for (const most of NEARBY_NETS.filter((nets) => nets < reached.length)) {
      const cone = reached.subarray(0, most);
      const goal = this.parting(
        changes.map((own) => this.faulty(own, cone)),
        changes.flat(),
        cone,
        reached[most],
      );
      if (yield* solver.refutesNearby([goal], 20 * most, 50)) return "equivalent";
    }
    const pair = changes.map((own) => this.faulty(own, reached));
    const goal = this.passFail ? this.detectingOne(pair) : this.parting(pair, changes.flat(), reached);
    const answer = yield* solver.solving([goal], Math.min(conflicts, QUICK_CONFLICTS));
    this.firstSize ||= solver.size;
    // The inputs are the graph's first nodes.
    if (answer === "sat") return solver.justify([goal]).map((literal) => literal - 2);
    if (answer === "unsat" || conflicts <= QUICK_CONFLICTS) return answer === "unsat" ? "equivalent" : answer;
    const [a, b] = pair.map(({ nets }) => good.nets.map((literal, net) => nets.get(net) ?? literal));
    const differences = this.passFail ? [goal] : this.differences(pair[0], pair[1]);
    const found = yield* decideMiter(miterOf(solver.aig, inputs, [a, b], differences), conflicts);
    if (found.verdict !== "different") return found.verdict;
    return Array.from(found.pattern, (bit, input) => 2 * input + (bit === "0" ? 1 : 0));
  }

  /** A multiple fault is built into a copy of the circuit, which then replaces every output. */
  private changesOf(entry: FaultEntry): Change<number>[] {
    const [{ aig }, fault] = [this.solver, singleOf(entry)];
    if (fault && isNetlistEdit(fault)) return changesOf(aig, this.netlist, fault, (net) => this.good.nets[net]);
    const { outputs } = lowerCycle(aig, applyFaults(this.circuit, partsOf(entry)), this.inputs);
    return outputs.map((value, place) => ({ at: "output", place, value }));
  }

  /** All nets that the changes reach, ascending, so that no path leaves a beginning of the list and comes back. */
  private coneOf(changes: readonly Change<number>[]): Int32Array {
    const { start, sinks } = fanoutsOf(this.netlist);
    const reached = new Set(changes.flatMap(({ at, place }) => (at === "net" ? [place] : [])));
    for (const net of reached) for (let at = start[net]; at < start[net + 1]; at++) reached.add(sinks[at]);
    return Int32Array.from(reached).sort();
  }

  private faulty(changes: readonly Change<number>[], cone: Int32Array): Faulty {
    const { netlist, good } = this;
    const [nets, outputs] = (["net", "output"] as const).map(
      (kind) => new Map(changes.filter(({ at }) => at === kind).map(({ place, value }) => [place, value])),
    );
    for (const net of cone) {
      const drivers = faninsOf(netlist, net);
      if (nets.has(net) || !drivers.some((driver) => nets.has(driver))) continue;
      const pins = Array.from(drivers, (driver) => nets.get(driver) ?? good.nets[driver]);
      nets.set(net, gateLiteral(this.solver.aig, netlist, net, pins));
    }
    return { nets, outputs };
  }

  private difference(a: Faulty, b: Faulty, output: number): number {
    const [{ aig }, { good }, net] = [this.solver, this, this.netlist.outputs[output]];
    const [ours, theirs] = [a, b].map(({ nets, outputs }) => outputs.get(output) ?? nets.get(net) ?? good.nets[net]);
    return aig.and(aig.xor(ours, theirs), good.open[output] ^ 1);
  }

  private differences(a: Faulty, b: Faulty): number[] {
    return this.good.outputs.map((_, output) => this.difference(a, b, output));
  }

  private detectingOne(pair: readonly Faulty[]): number {
    const { aig } = this.solver;
    const [a, b] = pair.map((faulty) => aig.some(this.differences(faulty, { nets: new Map(), outputs: new Map() })));
    return aig.xor(a, b);
  }

  /** The two differ all along a path from a change to an output. Reaching a net from `beyond` on counts as arriving. */
  private parting(
    [a, b]: readonly Faulty[],
    changes: readonly Change<number>[],
    cone: Int32Array,
    beyond: number = Infinity,
  ): number {
    const [{ aig }, { good, netlist }] = [this.solver, this];
    const [{ start, sinks }, { ports }] = [fanoutsOf(netlist), gatesOf(netlist)];
    const carries = new Map<number, number>();
    for (const net of cone.toReversed()) {
      let onward = aig.some((ports.get(net) ?? []).map((output) => this.difference(a, b, output)));
      for (let at = start[net]; at < start[net + 1] && onward !== TRUE; at++)
        onward = aig.or(onward, carries.get(sinks[at]) ?? TRUE);
      const [ours, theirs] = [a, b].map(({ nets }) => nets.get(net) ?? good.nets[net]);
      carries.set(net, onward === FALSE ? FALSE : aig.and(aig.xor(ours, theirs), onward));
    }
    return aig.some(
      changes.map(({ at, place }) => {
        if (at === "net") return carries.get(place) ?? TRUE;
        return netlist.outputs[place] >= beyond ? TRUE : this.difference(a, b, place);
      }),
    );
  }

  private renewGraph(): void {
    const aig = new Aig();
    this.inputs = aig.inputs(this.netlist.inputCount);
    this.good = lowerCycle(aig, this.circuit, this.inputs);
    this.solver = new AigSolver(aig);
    this.goodSize = aig.size;
    this.firstSize = 0;
  }
}
