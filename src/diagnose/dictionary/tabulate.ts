import type { Circuit } from "../../circuit/circuit.js";
import type { FaultEntry } from "../../circuit/fault-models.js";
import { type Vectors, wordMask, zeroVectors } from "../../circuit/vectors.js";
import { setBits } from "../../simulate/trace.js";
import type { Budget } from "../../support/budget.js";
import { checkLimit } from "../../support/limits.js";
import { groupedBy } from "../../support/multimap.js";
import { finish, type Steps } from "../../support/steps.js";
import { type Experiment, experimentOn } from "../experiment.js";
import { forEachSyndrome } from "../syndromes.js";
import { Partition, passFailOf } from "./partition.js";

/** What a dictionary is of, but for its patterns. */
export interface TableSubject {
  readonly circuit: Circuit;
  readonly faults: readonly FaultEntry[];
  readonly passFail: boolean;
  readonly start?: string;
}

/** Which patterns each fault fails, and which faults respond alike. It holds for the patterns done so far. */
export class FaultTable {
  patterns: number = 0;
  complete: boolean = false;
  private readonly partition: Partition;
  /** A bit for each fault and pattern. */
  private readonly fails: Uint32Array;

  constructor(
    readonly experiment: Experiment,
    private readonly faults: readonly FaultEntry[],
    private readonly passFail: boolean,
  ) {
    checkLimit("patternBits", faults.length * experiment.inputs.count, {
      subject: "patterns",
      hint: "a dictionary keeps a bit for each fault and pattern; give fewer of either",
    });
    this.partition = new Partition(faults.length);
    this.fails = new Uint32Array(faults.length * experiment.inputs.words);
  }

  *fill(): Steps<void> {
    const { experiment, partition, fails } = this;
    const { width, words } = experiment.good.outputs;
    yield* forEachSyndrome(
      experiment,
      this.faults,
      (place, syndrome) => {
        const merged = passFailOf(syndrome, width);
        for (let at = 0; at < merged.length; at += 2) fails[place * words + merged[at] / width] = merged[at + 1];
        partition.note(place, this.passFail ? merged : syndrome);
      },
      (patterns) => {
        partition.endBlock();
        this.patterns = patterns;
      },
    );
    this.complete = true;
  }

  /** From 0. */
  failing(place: number): number[] {
    return setBits(this.row(place).map((bits, word) => bits & wordMask(this.patterns, word)));
  }

  detects(place: number): boolean {
    return this.row(place).some((bits) => bits !== 0);
  }

  /** The places of the detected faults, in groups that respond alike. */
  groups(): number[][] {
    const detected = [...this.faults.keys()].filter((place) => this.detects(place));
    return groupedBy(detected, (place) => this.partition.labels[place]);
  }

  private row(place: number): Uint32Array {
    const first = place * this.experiment.inputs.words;
    return this.fails.subarray(first, first + Math.ceil(this.patterns / 32));
  }
}

/** The table of as many of `inputs` as the budget allows. */
export async function tabulate(subject: TableSubject, inputs: Vectors, budget: Budget): Promise<FaultTable> {
  const { circuit, faults, passFail, start } = subject;
  const experiment = await budget.run(experimentOn(circuit, inputs, start));
  const table = new FaultTable(
    experiment ?? finish(experimentOn(circuit, zeroVectors(inputs.width, 0), start)),
    faults,
    passFail,
  );
  if (experiment) await budget.run(table.fill());
  return table;
}
