import { countOnThreads } from "../simulate/sensitize/counts.js";
import type { Budget } from "../support/budget.js";
import { lazy } from "../support/memo.js";
import { awaiting, type Steps } from "../support/steps.js";
import { type Tally, tallyOf } from "./counts.js";
import { type Edit, type Edits, type Scope, withEdits } from "./edits.js";
import { bestRewire, type Match, onePin, oneRow, severalPins, severalRows } from "./paper-rules.js";
import { edited, isVerified, type Problem } from "./problem.js";
import { Effects } from "./search/effects.js";
import { Sample, Trial } from "./search/trial.js";

/** The section of the paper that a candidate comes from. */
export type Rule = "3.2" | "3.3" | "3.4" | "4.2" | "4.3" | "4.4";

export interface PaperOptions {
  readonly scope: Scope;
  /** The most rounds of the greedy procedure. */
  readonly limit: number;
}

export interface PaperCandidate extends Match {
  readonly rule: Rule;
  readonly verified: boolean;
}

export interface PaperOutcome {
  /** The verified ones first, and of those the smallest. */
  readonly candidates: readonly PaperCandidate[];
  /** The choices of the greedy procedure, if it ran. */
  readonly rounds?: Edits;
  readonly cutOff: boolean;
}

const MOST_CHOICES_OF_A_SITE = 2;

function nameOf(site: Tally["rows" | "pins"][number]): string {
  return "row" in site ? `${site.net}[${site.row}]` : `${site.net}:${site.pin}`;
}

class PaperSearch {
  private readonly candidates: PaperCandidate[] = [];
  private rounds?: Edit[];
  private readonly sample: () => Sample = lazy(() => new Sample(this.problem.model.netlist, this.problem.evidence));

  constructor(
    private readonly problem: Problem,
    private readonly options: PaperOptions,
    private readonly budget: Budget,
  ) {}

  async run(): Promise<PaperOutcome> {
    const cutOff = !(await this.budget.run(this.cascade()));
    const candidates = this.candidates.toSorted(
      (a, b) => Number(b.verified) - Number(a.verified) || a.edits.length - b.edits.length,
    );
    return { candidates, rounds: this.rounds, cutOff };
  }

  /** Section 3.5. The counts admit candidates that repair nothing, so only a verified one ends the cascade. */
  private *cascade(): Steps<true> {
    const { rows, wires } = this.options.scope;
    const tally = yield* this.tally([]);
    const effects = lazy(() => this.effects([]));
    const rules: [Rule, boolean, () => Iterable<Match>][] = [
      ["3.2", rows, () => oneRow(tally)],
      ["4.2", wires, () => onePin(tally, effects())],
      ["3.3", rows, () => severalRows(tally)],
      ["4.3", wires, () => severalPins(tally, effects())],
    ];
    for (const [rule, applies, matches] of rules) {
      for (const match of applies ? matches() : []) {
        this.candidates.push({ ...match, rule, verified: yield* isVerified(this.problem, match.edits) });
      }
      if (this.candidates.some(({ verified }) => verified)) return true;
    }
    yield* this.greedy(tally);
    return true;
  }

  /** Procedure 2, and its form for rows and pins together. */
  private *greedy(tally: Tally): Steps<void> {
    const { scope, limit } = this.options;
    const timesChosen = new Map<string, number>();
    let edits: Edits = [];
    for (this.rounds = []; tally.errors > 0; tally = yield* this.tally(edits)) {
      const open = [...(scope.rows ? tally.rows : []), ...(scope.wires ? tally.pins : [])].filter(
        (site) => timesChosen.get(nameOf(site)) !== MOST_CHOICES_OF_A_SITE,
      );
      if (open.length === 0 || this.rounds.length >= limit) return;
      const site = open.reduce((a, b) => ((b.against - a.against || a.es - b.es) < 0 ? b : a));
      timesChosen.set(nameOf(site), (timesChosen.get(nameOf(site)) ?? 0) + 1);
      const edit: Edit =
        "row" in site
          ? { at: "row", net: site.net, row: site.row }
          : bestRewire(this.effects(edits), site.net, site.pin);
      this.rounds.push(edit);
      edits = withEdits(this.problem.model.netlist, edits, [edit]);
    }
    this.candidates.push({
      edits,
      rule: scope.wires ? "4.4" : "3.4",
      verified: yield* isVerified(this.problem, edits),
    });
  }

  /** Procedures 1 and 3. */
  private *tally(edits: Edits): Steps<Tally> {
    const { netlist } = edited(this.problem.model, edits);
    const { inputs, expected } = this.problem.evidence;
    for (;;) {
      // There are no counts only once the budget is spent, and then the work ends here.
      yield;
      const counts = yield* awaiting(countOnThreads(netlist, inputs, expected, this.budget));
      if (counts) return tallyOf(this.problem.model.netlist, netlist, counts);
    }
  }

  private effects(edits: Edits): Effects {
    return new Effects(new Trial(this.sample(), edits));
  }
}

/** The method of Pomeranz and Reddy, on evidence with at least one failing pattern. */
export function locateByCounts(problem: Problem, options: PaperOptions, budget: Budget): Promise<PaperOutcome> {
  return new PaperSearch(problem, options, budget).run();
}
