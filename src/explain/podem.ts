// Goel's PODEM, written to be watched: it decides inputs only, and records each decision. classify uses SAT instead.
import { type Circuit, completed } from "../circuit/circuit.js";
import { cubesMeet } from "../circuit/cube.js";
import { type Fault, faultText, type StuckFault } from "../circuit/fault.js";
import { lowerGate, lowerNetlist, ternaryLogic } from "../circuit/lower.js";
import { faninsOf, type Netlist } from "../circuit/netlist.js";
import { type Site, siteOf } from "../circuit/sites.js";
import { completionNotes } from "../classify/completion-notes.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import type { Steps } from "../support/steps.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import { listed } from "../support/words.js";
import { gateCubes } from "./gate-functions.js";
import { differ } from "./signals.js";
import { cheapest, type Controllability, controllability, type Literal, observability } from "./testability.js";

export interface SearchStep {
  readonly step: number;
  /** What the decision is for, or that it takes an earlier one back. */
  readonly goal: string;
  readonly decision: string;
  /** The inputs after it. */
  readonly pattern: string;
  /** The gates with an error on a pin and an output that is still open. */
  readonly frontier: readonly string[];
  readonly outcome: string;
}

export interface TestSearch extends Tagged<"TestSearch"> {
  readonly circuit: Circuit;
  readonly fault: StuckFault;
  readonly class: "detectable" | "redundant" | "unknown";
  /** Any value will do for an `x`. */
  readonly test: string | null;
  readonly backtracks: number;
  readonly steps: readonly SearchStep[];
  readonly notes: readonly string[];
}

const MOST_SEARCH_STEPS = 10_000;

/** What the inputs decided so far imply, in the good circuit and the faulty one. */
class Implication {
  readonly good: readonly string[];
  readonly faulty: string[] = [];
  readonly frontier: number[] = [];
  /** By net: whether nets that are still open lead from it to an output. */
  readonly hasWayOut: Uint8Array;
  /** The output that shows the fault, or -1. */
  readonly shownAt: number;

  constructor(
    private readonly netlist: Netlist,
    private readonly site: Site,
    private readonly stuck: string,
    pattern: string,
  ) {
    this.good = lowerNetlist(ternaryLogic, netlist, pattern);
    this.good.forEach((good, net) => {
      const pins = this.faultyPins(net);
      const driven = net < netlist.inputCount ? good : lowerGate(ternaryLogic, netlist, net, pins);
      this.faulty.push(site.at === "stem" && site.net === net ? stuck : driven);
      if (this.isOpen(net) && this.wrongPin(net) >= 0) this.frontier.push(net);
    });
    this.shownAt = netlist.outputs.findIndex((net, output) =>
      differ(this.good[net], site.at === "output" && site.output === output ? stuck : this.faulty[net]),
    );
    this.hasWayOut = new Uint8Array(netlist.names.length);
    for (const net of netlist.outputs) this.hasWayOut[net] = Number(this.isOpen(net));
    for (let net = netlist.names.length - 1; net >= 0; net--) {
      if (this.hasWayOut[net]) for (const pin of faninsOf(netlist, net)) this.hasWayOut[pin] = Number(this.isOpen(pin));
    }
  }

  isOpen(net: number): boolean {
    return this.good[net] === "x" || this.faulty[net] === "x";
  }

  wrongPin(gate: number): number {
    const pins = faninsOf(this.netlist, gate);
    return this.faultyPins(gate).findIndex((value, pin) => differ(this.good[pins[pin]], value));
  }

  /** Why no values for the open inputs can make a test, if that is plain already. */
  get deadEnd(): string | undefined {
    const { site, good, hasWayOut, netlist } = this;
    if (good[site.net] === this.stuck) return `dead end: ${netlist.names[site.net]} is ${this.stuck}`;
    const starts = good[site.net] !== "x" ? this.frontier : [site.at === "pin" ? site.sink : site.net];
    return starts.some((net) => hasWayOut[net]) ? undefined : "dead end: every path is blocked";
  }

  private faultyPins(gate: number): string[] {
    const { site, netlist } = this;
    return Array.from(faninsOf(netlist, gate), (net, pin) =>
      site.at === "pin" && site.pin === netlist.faninStart[gate] + pin ? this.stuck : this.faulty[net],
    );
  }
}

/** The pin to work on, of the cheapest of `cubes` that is still possible: its hardest, since all are needed. */
function pinGoal(
  netlist: Netlist,
  now: Implication,
  costs: Controllability,
  gate: number,
  cubes: readonly string[],
): Literal {
  const pins = Array.from(faninsOf(netlist, gate));
  const held = pins.map((net) => now.good[net].replace("x", "-")).join("");
  const rests = cubes
    .filter((cube) => cubesMeet(cube, held))
    .map((cube) => Array.from(cube, (bit, pin) => (now.isOpen(pins[pin]) ? bit : "-")).join(""))
    .filter((rest) => /[01]/.test(rest));
  const [hardest] = cheapest(netlist, gate, rests, costs).literals.toSorted(
    (a, b) => costs[b.value][b.net] - costs[a.value][a.net],
  );
  // An open gate always has an open pin, and both of its values get their turn.
  return hardest ?? { net: pins.find((net) => now.isOpen(net)) as number, value: 0 };
}

interface Findings {
  readonly steps: SearchStep[];
  class: TestSearch["class"];
  test: string | null;
  backtracks: number;
}

function* search(netlist: Netlist, fault: StuckFault, findings: Findings): Steps<void> {
  const { names } = netlist;
  const { steps } = findings;
  const site = siteOf(netlist, fault);
  const costs = yield* controllability(netlist);
  const exits = yield* observability(netlist, costs);
  const inputs = Array.from({ length: netlist.inputCount }, () => "x");
  const decisions: { readonly net: number; readonly last: boolean }[] = [];
  const imply = (): Implication => new Implication(netlist, site, String(fault.value), inputs.join(""));
  let now = imply();

  const decide = ({ net, value }: Literal, last: boolean, goal: string): void => {
    decisions.push({ net, last });
    inputs[net] = String(value);
    now = imply();
    const frontier = now.frontier.map((gate) => names[gate]);
    const going = now.good[site.net] === "x" ? "not yet activated" : `the error waits at ${listed(frontier, "and", 3)}`;
    const outcome = now.shownAt >= 0 ? `shows at ${netlist.outputNames[now.shownAt]}` : (now.deadEnd ?? going);
    const decision = `${names[net]} = ${value}`;
    steps.push({ step: steps.length + 1, goal, decision, pattern: inputs.join(""), frontier, outcome });
  };

  const advance = (): void => {
    let [goal, purpose] = [{ net: site.net, value: 1 - fault.value } as Literal, "to activate"];
    if (now.good[site.net] !== "x") {
      const [gate] = now.frontier.filter((net) => now.hasWayOut[net]).sort((a, b) => exits[a].cost - exits[b].cost);
      goal = pinGoal(netlist, now, costs, gate, gateCubes(netlist, gate).passing(now.wrongPin(gate)));
      purpose = `to pass ${names[gate]}`;
    }
    const text = `${names[goal.net]} = ${goal.value}, ${purpose}`;
    while (goal.net >= netlist.inputCount)
      goal = pinGoal(netlist, now, costs, goal.net, gateCubes(netlist, goal.net).setting[goal.value]);
    decide(goal, false, text);
  };

  while (now.shownAt < 0) {
    if (steps.length >= MOST_SEARCH_STEPS) return;
    if (now.deadEnd === undefined) advance();
    else {
      let latest = decisions.pop();
      for (; latest?.last; latest = decisions.pop()) inputs[latest.net] = "x";
      if (!latest) return void (findings.class = "redundant");
      findings.backtracks++;
      decide({ net: latest.net, value: inputs[latest.net] === "1" ? 0 : 1 }, true, "backtrack");
    }
    yield { task: "searching for a test", done: steps.length };
  }
  [findings.class, findings.test] = ["detectable", inputs.join("")];
}

/** The search for a test of one stuck-at fault in a combinational circuit, decision by decision. */
export async function explainSearch(given: Circuit, fault: Fault, options: AnalysisOptions = {}): Promise<TestSearch> {
  if (fault.kind !== "stuck")
    throw new InputError(`the search is shown for a stuck-at fault, and not for ${faultText(fault)}`, {
      subject: "fault",
      hint: "classify finds tests for other faults",
    });
  if (given.flipflops.length > 0)
    throw new InputError(`the search is shown for a combinational circuit, and ${given.name} has flip-flops`, {
      subject: "fault",
      hint: "load it with scan = true",
    });
  const circuit = completed(given);
  const findings: Findings = { class: "unknown", test: null, backtracks: 0, steps: [] };
  await Budget.of(options).run(search(circuit.netlist, fault, findings));
  return tagged("TestSearch", withHidden({ fault, ...findings, notes: completionNotes([given]) }, { circuit }));
}
