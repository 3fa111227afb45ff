import { withRoom } from "../solve/arrays.js";

/** By the number that an outcome holds. */
export const CAMPAIGN_CLASSES = ["unknown", "masked", "latent", "flagged", "silent"] as const;
export type CampaignClass = (typeof CAMPAIGN_CLASSES)[number];
export const [UNKNOWN, MASKED, LATENT, FLAGGED, SILENT] = CAMPAIGN_CLASSES.keys();

/** A class in the low three bits, and above them the cycle (from 1) of the first wrong output or alarm, or 0. */
export type Outcome = number;

export const shownIn = (cycle: number, kind: number): Outcome => ((cycle + 1) << 3) | kind;
export const classOf = (outcome: Outcome): number => outcome & 7;
export const firstOf = (outcome: Outcome): number => outcome >> 3;

/** The outcomes of consecutive strikes. Neighbours mostly share one, so each is kept once, with a count. */
export interface Runs {
  readonly lengths: Int32Array;
  readonly outcomes: Int32Array;
}

const LONGEST_RUN = 2 ** 30;

export class RunsBuilder {
  /** Of strikes. */
  count: number = 0;
  private size: number = 0;
  private lengths: Int32Array = new Int32Array(16);
  private outcomes: Int32Array = new Int32Array(16);

  add(length: number, outcome: Outcome): void {
    this.count += length;
    if (this.size > 0 && this.outcomes[this.size - 1] === outcome) length += this.lengths[--this.size];
    for (; length > 0; length -= LONGEST_RUN) {
      (this.lengths = withRoom(this.lengths, this.size + 1))[this.size] = Math.min(length, LONGEST_RUN);
      (this.outcomes = withRoom(this.outcomes, this.size + 1))[this.size++] = outcome;
    }
  }

  append({ lengths, outcomes }: Runs): void {
    for (let run = 0; run < lengths.length; run++) this.add(lengths[run], outcomes[run]);
  }

  build(): Runs {
    return { lengths: this.lengths.slice(0, this.size), outcomes: this.outcomes.slice(0, this.size) };
  }
}
