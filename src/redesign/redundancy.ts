// Removing one redundancy can make another detectable, so each is proved again on the circuit that the last one left.
import { generateTests, REDUNDANT, UNKNOWN } from "../atpg/generate.js";
import type { Circuit } from "../circuit/circuit.js";
import { faultText, type StuckFault } from "../circuit/fault.js";
import { holding } from "../circuit/held-circuit.js";
import type { Change, KeptFault, Operation } from "../circuit/redesign.js";
import { exactStart, startState, startsUnknown } from "../circuit/start.js";
import { stuckFaults } from "../circuit/stuck-faults.js";
import { compare } from "../compare/compare.js";
import { forcedState } from "../statespace/reset/find-resets.js";
import type { Steps } from "../support/steps.js";
import { plural } from "../support/words.js";
import type { RedesignProblem, Redesigned } from "./problem.js";
import { lineCount, projected, simplified } from "./simplify.js";
import { hasSite } from "./sites.js";

/** Of the time that is left: a pass must leave some for the removals. */
const SHARE_OF_A_PASS = 0.8;
/** Where there are more redundant faults than this, several are tried together. */
const MOST_GROUPS = 64;

type Verdict = "redundant" | "needed" | "unknown";
/** Of each multiple fault, on the circuit as it now is. */
type RedundancyCheck = (faults: readonly (readonly StuckFault[])[]) => Promise<Verdict[]>;

function forcedByReset(circuit: Circuit): Steps<string> {
  const levels = circuit.resets.map(({ input, active }) => [circuit.inputs.indexOf(input), active] as const);
  return forcedState(circuit, new Map(levels));
}

class Removal {
  circuit: Circuit;
  operation: Operation;
  readonly changes: Change[] = [];
  /** As the last pass found them. */
  kept: KeptFault[] = [];
  unknown: number = 0;
  /** Some removal changed next states or outputs, though no response in the mode. */
  sequential: boolean = false;

  constructor(private readonly problem: RedesignProblem) {
    this.circuit = problem.circuit;
    this.operation = problem.operation;
  }

  async run(): Promise<void> {
    // What is redundant even under scan is quickly found, and is so in every mode.
    while ((await this.pass(this.underScan)) || (this.circuit.flipflops.length > 0 && (await this.pass(this.inMode))));
  }

  private readonly underScan: RedundancyCheck = async (faults) => {
    const { budget, held } = this.problem;
    const { netlist, open } = holding(this.circuit, held);
    const share = budget.within(SHARE_OF_A_PASS * budget.secondsLeft);
    const { verdicts } = await generateTests(netlist, faults, share, { open, compact: false });
    return Array.from(verdicts, (found) =>
      found === REDUNDANT ? "redundant" : found === UNKNOWN ? "unknown" : "needed",
    );
  };

  private readonly inMode: RedundancyCheck = async (faults) => {
    const entries = faults.map((parts) => (parts.length === 1 ? parts[0] : parts));
    const classes = await this.problem.classify(this.circuit, entries, SHARE_OF_A_PASS, this.operation);
    return classes.faults.map((row) => (row.class === "redundant" || row.class === "unknown" ? row.class : "needed"));
  };

  /** Checks every fault, and removes what it can. Says whether that was anything. */
  private async pass(check: RedundancyCheck): Promise<boolean> {
    const faults = stuckFaults(this.circuit.netlist, { collapsed: true });
    const verdicts = await check(faults.map((fault) => [fault]));
    // Last first: a removal near the outputs takes the logic before it along.
    const redundant = faults.filter((_, i) => verdicts[i] === "redundant").reverse();
    const [before, size] = [this.circuit, Math.ceil(redundant.length / MOST_GROUPS)];
    this.kept = [];
    this.unknown = verdicts.filter((verdict) => verdict === "unknown").length;
    for (let at = 0; at < redundant.length; at += size)
      await this.remove(redundant.slice(at, at + size), check, before);
    return this.circuit !== before;
  }

  /** Each of `group` is redundant in `checked`. */
  private async remove(group: readonly StuckFault[], check: RedundancyCheck, checked: Circuit): Promise<void> {
    const { circuit } = this;
    const faults = group.filter((fault) => hasSite(circuit.netlist, fault));
    if (faults.length === 0) return;
    if (this.problem.budget.spent)
      return void this.kept.push(...faults.map((fault) => ({ fault, reason: "budget" as const })));
    const [verdict] = circuit === checked && faults.length === 1 ? ["redundant"] : await check([faults]);
    if (verdict === "redundant") {
      const next = simplified(circuit, faults);
      const reason = await this.reasonToKeep(next, check);
      if (!reason) return this.accept(next, faults, check);
      if (faults.length === 1) this.kept.push({ fault: faults[0], reason });
    }
    if (faults.length === 1) return;
    const half = faults.length >> 1;
    for (const part of [faults.slice(0, half), faults.slice(half)]) await this.remove(part, check, checked);
  }

  /** A mode says nothing of how the real chip gets to its start, so what takes it there must stay. */
  private async reasonToKeep(next: Circuit, check: RedundancyCheck): Promise<KeptFault["reason"] | undefined> {
    const { circuit, operation } = this;
    const { budget, held } = this.problem;
    if (lineCount(next.netlist) === lineCount(circuit.netlist)) return "unread input";
    if (check === this.underScan && held.size === 0) return undefined;
    if (next.resets.length > 0) {
      const [before, after] = [await budget.run(forcedByReset(circuit)), await budget.run(forcedByReset(next))];
      if (before === undefined || after === undefined) return "budget";
      const wanted = projected(before, circuit.netlist, next.netlist);
      if ([...wanted].some((bit, i) => bit !== "x" && bit !== after[i])) return "needed by the reset";
    }
    if (check === this.underScan || operation.start || operation.powerup || !/[01]/.test(circuit.netlist.powerup))
      return undefined;
    const options = { ...budget.options, budget: budget.secondsLeft, start: "reset", hold: operation.hold };
    const { verdict } = await compare(circuit, next, options);
    if (verdict === "equivalent") return undefined;
    return verdict === "different" ? "needed from the declared power-up values" : "budget";
  }

  private accept(next: Circuit, faults: readonly StuckFault[], check: RedundancyCheck): void {
    const { circuit, operation } = this;
    const { start } = operation;
    const lost = circuit.flipflops.length - next.flipflops.length;
    if (lost > 0 && start !== undefined && start !== "reset") {
      const bits = projected(startState(circuit, start), circuit.netlist, next.netlist);
      this.operation = { ...operation, start: exactStart(bits) };
    }
    const gone = [
      plural(circuit.macros.length - next.macros.length, "macro"),
      ...(lost ? [plural(lost, "flip-flop")] : []),
    ];
    faults.forEach((fault, i) => {
      const last = i === faults.length - 1;
      const saving = !last
        ? "goes with the next"
        : circuit.macros.length === next.macros.length && !lost
          ? "frees a pin"
          : `frees ${gone.join(" and ")}`;
      this.changes.push({ kind: "remove", at: fault.net, effect: `${faultText(fault)} ${saving}`, fault });
    });
    this.sequential ||= check === this.inMode;
    this.circuit = next;
  }
}

/** What the result may be trusted for. */
function scopeNote({ circuit, operation: { start, powerup } }: RedesignProblem): string {
  if (start !== undefined && !startsUnknown(circuit, start) && !startState(circuit, start).includes("x"))
    return `The result equals ${circuit.name} from ${start === "reset" ? "the reset state" : start}; from other states it may not.`;
  const when = powerup ? " to a sequence that begins with the power-up sequence" : "";
  return `Every response that the result gives${when} is one that ${circuit.name} can give, though maybe from another state.`;
}

/** The circuit without the logic of the stuck-at faults that are redundant in its mode. */
export async function removeRedundancy(problem: RedesignProblem): Promise<Redesigned> {
  const removal = new Removal(problem);
  await removal.run();
  const { circuit, operation, changes, kept, unknown } = removal;
  const unfinished = kept.filter(({ reason }) => reason === "budget").length;
  const notes = [
    ...(removal.sequential ? [scopeNote(problem)] : []),
    ...(unknown + unfinished > 0
      ? ["The budget ended before every fault was settled, so more may be removable. Each removal so far is proved."]
      : []),
  ];
  return { circuit, operation, changes, kept, notes, proof: unknown + unfinished > 0 ? null : "classification" };
}
