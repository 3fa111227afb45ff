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
  count: number = 0;
  private readonly lengths: number[] = [];
  private readonly outcomes: Outcome[] = [];

  add(length: number, outcome: Outcome): void {
    const { lengths, outcomes } = this;
    this.count += length;
    if (outcomes.at(-1) === outcome) {
      length += lengths.pop() as number;
      outcomes.pop();
    }
    for (; length > 0; length -= LONGEST_RUN) {
      lengths.push(Math.min(length, LONGEST_RUN));
      outcomes.push(outcome);
    }
  }

  append({ lengths, outcomes }: Runs): void {
    for (let run = 0; run < lengths.length; run++) this.add(lengths[run], outcomes[run]);
  }

  build(): Runs {
    return { lengths: Int32Array.from(this.lengths), outcomes: Int32Array.from(this.outcomes) };
  }
}
