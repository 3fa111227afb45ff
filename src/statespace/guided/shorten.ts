import type { Steps } from "../../support/steps.js";
import { LANES, type PairLanes, UNSHOWN } from "../model/pair-lanes.js";

const MOST_PASSES = 40;

/** The cycles from the first up to the second. */
type Span = readonly [from: number, to: number];

/**
 * Static compaction by omission: a test for the same fault, with as many cycles left out as a bounded search finds.
 * The first `kept` cycles stay. A sequence that three values do not show to be a test comes back as it is.
 */
export function* shortened(lanes: PairLanes, test: readonly string[], kept: number): Steps<readonly string[]> {
  let passes = 0;
  /** Each lane leaves out its spans. Gives the lanes that still show the fault, and the shortest such test. */
  function* tried(variants: readonly (readonly Span[])[]): Steps<{ working: number[]; best: readonly string[] }> {
    const omitted = new Int32Array(test.length).fill(variants.length === LANES ? 0 : -1 << variants.length);
    variants.forEach((spans, lane) => {
      for (const [from, to] of spans) for (let cycle = from; cycle < to; cycle++) omitted[cycle] |= 1 << lane;
    });
    passes++;
    const first = yield* lanes.run(test, omitted);
    const working = [...variants.keys()].filter((lane) => first[lane] !== UNSHOWN);
    const tests = working.map((lane) =>
      test.filter((_, cycle) => cycle < kept || (cycle <= first[lane] && !((omitted[cycle] >>> lane) & 1))),
    );
    return { working, best: tests.reduce<readonly string[]>((a, b) => (b.length < a.length ? b : a), test) };
  }

  // Most of a random sequence comes before the part that matters.
  const tails = Array.from({ length: LANES }, (_, lane) => Math.round((test.length - kept) ** ((lane + 1) / LANES)));
  const whole = yield* tried(tails.map((tail) => [[kept, test.length - tail]]));
  if (whole.working.length === 0) return test;
  test = whole.best;
  for (let width = Math.ceil((test.length - kept) / LANES); width >= 1 && passes < MOST_PASSES;) {
    const before = test.length;
    // From the end, so that an omission does not move the spans that are still to come.
    for (let end = test.length - 1; end > kept && passes < MOST_PASSES;) {
      const spans: Span[] = [];
      for (; spans.length < LANES && end > kept; end -= width) spans.push([Math.max(kept, end - width), end]);
      const { working, best } = yield* tried(spans.map((span) => [span]));
      const needless = working.map((lane) => spans[lane]);
      test = needless.length < 2 ? best : (yield* tried(needless.map((_, i) => needless.slice(0, i + 1)))).best;
      end = Math.min(end, test.length - 1);
    }
    width = test.length < 0.9 * before ? Math.min(width, Math.ceil((test.length - kept) / LANES)) : width >> 1;
  }
  return test;
}
