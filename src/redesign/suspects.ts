import type { Circuit } from "../circuit/circuit.js";
import { faultText, type StuckFault } from "../circuit/fault.js";
import type { Faults } from "../circuit/fault-models.js";
import type { Classification, ClassifiedFault } from "../classify/classification.js";
import type { RedesignProblem } from "./problem.js";
import { hasSite } from "./sites.js";

/** Of the time that is left. */
const SHARE = { fromReset: 0.1, exact: 0.35 };

const isOpen = (row: ClassifiedFault): boolean => row.class === "partial" || row.class === "unknown";
const faultsOf = (rows: readonly ClassifiedFault[]): StuckFault[] => rows.map(({ fault }) => fault as StuckFault);

/**
 * The faults that were partial in some variant of a circuit. The search classifies only these until none is left.
 * Most hide in states that the reset state does not lead to, and are redundant from there, which is far quicker to
 * tell. A fault is judged that way until it proves misleading, and exactly from then on.
 */
export class Suspects {
  private readonly byText: Map<string, StuckFault> = new Map();
  private readonly exact: Set<StuckFault> = new Set();

  constructor(private readonly problem: RedesignProblem) {}

  get all(): StuckFault[] {
    return [...this.byText.values()];
  }

  /** Finds most partial faults of the original without classifying them all. */
  async guess(): Promise<void> {
    const { problem } = this;
    const hidden = await this.hiddenFromReset(problem.circuit, "stuck");
    for (const fault of await this.open(problem.circuit, hidden)) this.byText.set(faultText(fault), fault);
  }

  /** Takes in what a whole classification left open. Says whether that was news. */
  learn({ faults }: Classification): boolean {
    const open = faultsOf(faults.filter(isOpen));
    const before = this.byText.size;
    const closer = this.lookCloser(open.flatMap((fault) => this.byText.get(faultText(fault)) ?? []));
    for (const fault of open) if (!this.byText.has(faultText(fault))) this.byText.set(faultText(fault), fault);
    return closer || this.byText.size > before;
  }

  /** Has these judged exactly from now on. Says whether any was not. */
  lookCloser(faults: readonly StuckFault[]): boolean {
    const before = this.exact.size;
    for (const fault of faults) this.exact.add(fault);
    return this.exact.size > before;
  }

  /** Those that seem to be partial in the variant. */
  async leftIn(variant: Circuit): Promise<StuckFault[]> {
    const present = this.all.filter((fault) => hasSite(variant.netlist, fault));
    const [exact, quick] = [true, false].map((how) => present.filter((fault) => this.exact.has(fault) === how));
    const hidden = quick.length > 0 ? await this.hiddenFromReset(variant, quick) : [];
    return hidden.length > 0 ? hidden : this.open(variant, exact);
  }

  private async hiddenFromReset(variant: Circuit, faults: Faults): Promise<StuckFault[]> {
    const operation = { start: "reset", hold: this.problem.operation.hold };
    const classes = await this.problem.classify(variant, faults, SHARE.fromReset, operation);
    return faultsOf(classes.faults.filter((row) => row.class !== "detectable" && row.reason !== "combinational"));
  }

  private async open(variant: Circuit, faults: readonly StuckFault[]): Promise<StuckFault[]> {
    if (faults.length === 0) return [];
    return faultsOf((await this.problem.classify(variant, faults, SHARE.exact)).faults.filter(isOpen));
  }
}
