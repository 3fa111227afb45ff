import type { Circuit } from "../circuit/circuit.js";
import type { StuckFault } from "../circuit/fault.js";
import { fanoutsOf, type Netlist } from "../circuit/netlist.js";
import { siteOf } from "../circuit/sites.js";
import { Aig, FALSE, TRUE } from "../solve/aig.js";
import { AigSolver } from "../solve/aig-solver.js";
import { type Cycle, gateLiteral, lowerCycle } from "../solve/lower.js";
import type { Steps } from "../support/steps.js";

/** Input values that make a test whatever the other inputs are: twice the input's number, plus 1 for a 0. */
export type TestCube = readonly number[];

/** Old faults' gates slow a solver down and fill the graph, so both are replaced now and then. */
const SPARE_VARIABLES = 4000;
const SPARE_NODES = 300_000;
/** Most redundant faults are stopped within this many nets. */
const NEARBY_NETS = 24;

/** Searches for tests of single stuck-at faults, on one graph that holds the good circuit once. */
export class StuckSearch {
  private readonly netlist: Netlist;
  private solver!: AigSolver;
  private good!: Cycle;
  private goodSize: number = 0;
  private firstSize: number = 0;
  /** By net: it is an output that is not open. */
  private observed!: Int32Array;
  /** By net, within the cone at hand: its faulty value, and "it differs, and so does all of a path to an output". */
  private readonly faulty: Int32Array;
  private readonly carries: Int32Array;
  private readonly inCone: Uint8Array;

  constructor(private readonly circuit: Circuit) {
    this.netlist = circuit.netlist;
    this.faulty = new Int32Array(this.netlist.names.length);
    this.carries = this.faulty.slice();
    this.inCone = new Uint8Array(this.faulty.length);
    this.renewGraph();
  }

  *test(fault: StuckFault, conflictLimit: number): Steps<TestCube | "redundant" | "unknown"> {
    if (this.solver.aig.size > this.goodSize + SPARE_NODES) this.renewGraph();
    else if (this.solver.size > 2 * this.firstSize + SPARE_VARIABLES) {
      this.solver = new AigSolver(this.solver.aig);
      this.firstSize = 0;
      yield { task: "generating tests", done: 0 };
    }
    const { solver } = this;
    const nearby = this.detection(fault, NEARBY_NETS);
    if (!nearby.whole && (yield* solver.refutesNearby([nearby.goal], 20 * NEARBY_NETS, 50))) return "redundant";
    const { goal } = nearby.whole ? nearby : this.detection(fault, Infinity);
    const answer = yield* solver.solving([goal], conflictLimit);
    this.firstSize ||= solver.size;
    if (answer !== "sat") return answer === "unsat" ? "redundant" : answer;
    // The inputs are the graph's first nodes.
    return solver.justify([goal]).map((literal) => literal - 2);
  }

  /** The condition for a test. If the fault reaches more than `most` nets, getting past those counts as one. */
  private detection(fault: StuckFault, most: number): { goal: number; whole: boolean } {
    const { netlist, faulty, carries, inCone } = this;
    const { faninStart, fanins } = netlist;
    const { start, sinks } = fanoutsOf(netlist);
    const { aig } = this.solver;
    const { nets, open } = this.good;
    const site = siteOf(netlist, fault);
    const excited = nets[site.net] ^ fault.value;
    if (site.at === "output") return { goal: aig.and(excited, open[site.output] ^ 1), whole: true };

    const root = site.at === "pin" ? site.sink : site.net;
    const { cone, whole } = this.markCone(root, most);
    for (const net of cone) {
      const pins: number[] = [];
      for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
        const driver = fanins[pin];
        pins.push(site.at === "pin" && site.pin === pin ? fault.value : inCone[driver] ? faulty[driver] : nets[driver]);
      }
      faulty[net] = net === site.net ? fault.value : gateLiteral(aig, netlist, net, pins);
    }
    for (let i = cone.length - 1; i >= 0; i--) {
      const net = cone[i];
      let onward = this.observed[net];
      for (let at = start[net]; at < start[net + 1] && onward !== TRUE; at++)
        onward = aig.or(onward, inCone[sinks[at]] ? carries[sinks[at]] : TRUE);
      carries[net] = onward === FALSE ? FALSE : aig.and(aig.xor(nets[net], faulty[net]), onward);
    }
    for (const net of cone) inCone[net] = 0;
    return { goal: aig.and(excited, carries[root]), whole };
  }

  /** The first `most` nets, ascending, of all that `root` reaches. No path leaves them and comes back. */
  private markCone(root: number, most: number): { cone: Int32Array; whole: boolean } {
    const { inCone } = this;
    const { start, sinks } = fanoutsOf(this.netlist);
    const reached = [root];
    inCone[root] = 1;
    for (const net of reached) {
      for (let at = start[net]; at < start[net + 1]; at++) {
        if (!inCone[sinks[at]]) reached.push(sinks[at]);
        inCone[sinks[at]] = 1;
      }
    }
    const sorted = Int32Array.from(reached).sort();
    for (let i = most; i < sorted.length; i++) inCone[sorted[i]] = 0;
    return { cone: sorted.subarray(0, most), whole: sorted.length <= most };
  }

  private renewGraph(): void {
    const aig = new Aig();
    this.good = lowerCycle(aig, this.circuit, aig.inputs(this.netlist.inputCount));
    this.observed = new Int32Array(this.netlist.names.length);
    this.netlist.outputs.forEach((net, i) => (this.observed[net] = aig.or(this.observed[net], this.good.open[i] ^ 1)));
    this.solver = new AigSolver(aig);
    this.goodSize = aig.size;
    this.firstSize = 0;
  }
}
