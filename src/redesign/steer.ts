// The search for little test logic that leaves no stuck-at fault partial.
import type { Circuit } from "../circuit/circuit.js";
import type { StuckFault } from "../circuit/fault.js";
import { faninCone, findNet, nextStateNets } from "../circuit/netlist.js";
import { type RedesignProblem, CUT_SHORT, proofIn, type Redesigned } from "./problem.js";
import { insertScan } from "./scan.js";
import { Suspects } from "./suspects.js";
import { fullChain, type Plan, SERIAL_INPUT, type Steering, TestLogic } from "./test-logic.js";
import { Estimator } from "./estimator.js";

const PORTS = { enable: "test_mode", input: "test_in", output: "test_out" };
const NOTHING: Plan = { steered: new Map(), observed: [] };
/** Of the time that is left. */
const SHARE_OF_A_PROOF = 0.9;
/** Of the whole budget: a plan that is not proved is worth nothing, so pruning leaves this much. */
const SHARE_KEPT_FOR_PROOF = 0.35;
/** For one step: the flip-flops that are tried, and the inputs and the flip-flops that each may take its value from. */
const MOST = { flipflops: 32, loads: 2, shifts: 2, ties: 12 };

const keyOf = ({ steered, observed }: Plan): string => JSON.stringify([[...steered].sort(), observed]);

/** In gates. A pin is dearer than any of them. */
function costOf({ steered, observed }: Plan): number {
  return [...steered.values()].reduce((sum, how) => sum + ("from" in how ? 3 : 1), 10 * observed.length);
}

/** The plan with one flip-flop left alone. What shifted from it now takes what it took. */
function without({ steered, observed }: Plan, dropped: number): Plan {
  const rest = [...steered].flatMap(([bit, how]): [number, Steering][] => {
    if (bit === dropped) return [];
    const before = steered.get(dropped) as Steering;
    return [[bit, how.kind === "shift" && how.from === dropped && "from" in before ? before : how]];
  });
  return { steered: new Map(rest), observed };
}

class Search {
  private readonly logic: TestLogic;
  private readonly estimator: Estimator;
  /** The inputs that are free to carry data in test mode. */
  private readonly dataInputs: readonly number[];
  private readonly suspects: Suspects;
  private readonly reserve: number;
  private readonly tried: Set<string> = new Set();

  constructor(private readonly problem: RedesignProblem) {
    const { circuit, held } = problem;
    this.logic = new TestLogic(circuit, held, PORTS);
    this.reserve = SHARE_KEPT_FOR_PROOF * problem.budget.secondsLeft;
    this.estimator = new Estimator(problem);
    this.suspects = new Suspects(problem);
    const special = new Set([...circuit.resets, ...(circuit.design?.edges ?? [])].map(({ input }) => input));
    for (const name of [...(circuit.design?.asynchronousInputs ?? []), ...(circuit.added ?? [])]) special.add(name);
    this.dataInputs = [...circuit.inputs.keys()].filter((i) => !held.has(i) && !special.has(circuit.inputs[i]));
  }

  async run(): Promise<Redesigned | undefined> {
    const { problem, suspects } = this;
    await suspects.guess();
    for (let plan = NOTHING; !problem.budget.spent;) {
      plan = await this.pruned(await this.grown(plan));
      if (problem.budget.spent) break;
      const { circuit, changes } = this.logic.build(plan);
      const notes = problem.cutShort && changes.length > 0 ? [CUT_SHORT] : [];
      const classes = await problem.classify(circuit, "stuck", SHARE_OF_A_PROOF);
      const proof = proofIn(classes);
      if (proof) return { circuit, changes, proof, kept: [], notes };
      if (!suspects.learn(classes)) break;
    }
    return undefined;
  }

  private left(plan: Plan): Promise<StuckFault[]> {
    return this.suspects.leftIn(this.logic.build(plan).circuit);
  }

  /** Takes the best step until no suspect is left. Where none helps, the full chain does. */
  private async grown(plan: Plan): Promise<Plan> {
    const { circuit, budget } = this.problem;
    for (let steps = 0; !budget.spent; steps++) {
      const left = await this.left(plan);
      if (left.length === 0) break;
      const next = steps < 2 * circuit.flipflops.length + 2 ? await this.bestStep(plan, left) : undefined;
      if (next) plan = next;
      else if (!this.suspects.lookCloser(left)) return fullChain(circuit, this.dataInputs[0] ?? SERIAL_INPUT);
    }
    return plan;
  }

  /** Drops each part of the plan that no suspect needs, outputs first. */
  private async pruned(plan: Plan): Promise<Plan> {
    const attempt = async (smaller: Plan): Promise<void> => {
      if (this.problem.budget.secondsLeft < this.reserve) this.problem.cutShort = true;
      else if ((await this.left(smaller)).length === 0) plan = smaller;
    };
    for (const bit of plan.observed)
      await attempt({ ...plan, observed: plan.observed.filter((other) => other !== bit) });
    for (const bit of plan.steered.keys()) await attempt(without(plan, bit));
    return plan;
  }

  private async bestStep(plan: Plan, left: readonly StuckFault[]): Promise<Plan | undefined> {
    const { estimator, logic, tried } = this;
    tried.add(keyOf(plan));
    const weights = new Map(this.suspects.all.map((fault) => [fault, 1]));
    for (const fault of left) weights.set(fault, 2);
    const best = async (
      plans: readonly Plan[],
      measure: (circuit: Circuit) => Promise<number>,
    ): Promise<{ value: number; plans: Plan[] }> => {
      const values: number[] = [];
      for (const each of plans) if (!this.problem.budget.spent) values.push(await measure(logic.build(each).circuit));
      const value = values.reduce((a, b) => Math.max(a, b), -Infinity);
      return { value, plans: plans.filter((_, i) => values[i] === value).sort((a, b) => costOf(a) - costOf(b)) };
    };
    const score = (circuit: Circuit): Promise<number> => estimator.score(circuit, weights);
    const isNew = (each: Plan): boolean => !tried.has(keyOf(each));
    const bits = this.likelyFlipflops(plan, left);
    const now = (await best([plan], score)).value;
    const steps = await best(bits.flatMap((bit) => this.steerings(plan, bit)).filter(isNew), score);
    if (steps.value > now) {
      const cheapest = steps.plans.filter((each) => costOf(each) === costOf(steps.plans[0]));
      return (await best(cheapest.slice(0, MOST.ties), (circuit) => estimator.statesVisited(circuit))).plans[0];
    }
    // No one step shows a fault. One that opens up more states may prepare for another; else an output may be needed.
    const visited = await estimator.statesVisited(logic.build(plan).circuit);
    const wider = await best(steps.plans, (circuit) => estimator.statesVisited(circuit));
    if (wider.value > visited) return wider.plans[0];
    const shown = bits.filter((bit) => !plan.observed.includes(bit));
    const outputs = await best(
      shown.map((bit) => ({ ...plan, observed: [...plan.observed, bit] })).filter(isNew),
      score,
    );
    return outputs.value > now ? outputs.plans[0] : undefined;
  }

  /** The plan with each way to steer one flip-flop. */
  private steerings(plan: Plan, bit: number): Plan[] {
    const loaded = new Set([...plan.steered.values()].map((how) => (how.kind === "load" ? how.from : undefined)));
    const free = this.dataInputs.filter((input) => !loaded.has(input));
    const loads = free
      .slice(0, MOST.loads)
      .map((_, i) => free[(MOST.loads * (bit + this.tried.size) + i) % free.length]);
    const shifts = new Set([...[...plan.steered.keys()].slice(-MOST.shifts), bit]);
    const ways: Steering[] = [
      ...(["invert", "set", "clear"] as const).map((kind) => ({ kind })),
      ...loads.map((from) => ({ kind: "load" as const, from })),
      ...[...shifts].map((from) => ({ kind: "shift" as const, from })),
    ];
    return ways.map((how) => ({ ...plan, steered: new Map(plan.steered).set(bit, how) }));
  }

  /** In a large circuit: the flip-flops that feed the faults' gates, or else the flip-flops that feed those. */
  private likelyFlipflops(plan: Plan, faults: readonly StuckFault[]): number[] {
    const { netlist, flipflops } = this.logic.build(plan).circuit;
    const bits = [...flipflops.keys()];
    if (bits.length <= MOST.flipflops) return bits;
    const near = faninCone(
      netlist,
      faults.map(({ net, sink }) => findNet(netlist, sink ?? net) as number),
    );
    const far = faninCone(
      netlist,
      nextStateNets(netlist).filter((_, bit) => near[netlist.inputCount + bit]),
    );
    const rank = (bit: number): number => 2 * near[netlist.inputCount + bit] + far[netlist.inputCount + bit];
    const weight = (bit: number): number => rank(bit) - (plan.steered.has(bit) ? 2 : 0);
    return bits.sort((a, b) => weight(b) - weight(a)).slice(0, MOST.flipflops);
  }
}

/** Test logic for a netlist, under which no stuck-at fault is partial. */
export async function steerFlipflops(problem: RedesignProblem): Promise<Redesigned> {
  const found = await new Search(problem).run();
  if (found) return found;
  const note = `Nothing smaller was proved within the budget, so this is a full scan chain; a larger budget may find less, or that ${problem.circuit.name} needs no change.`;
  return { ...insertScan(problem), notes: [note] };
}
