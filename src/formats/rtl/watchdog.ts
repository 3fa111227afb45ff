// A loop in the source can keep Yosys busy without end, where no count of ours can see it.
import type { AnalysisOptions } from "../../support/budget.js";
import { IN_BROWSER } from "../../support/environment.js";
import { InputError, Interrupted, type Place } from "../../support/errors.js";
import { grouped, plural } from "../../support/words.js";
import { fetchYosys } from "../../synthesize/yosys.js";

/** The default `budget` for working out a design's parameters and loops. */
const ELABORATION_SECONDS = 15;
const MOST_MEGABYTES = 1500;
const MILLISECONDS_BETWEEN_LOOKS = 100;

/** Seconds of work and megabytes. Time in which other programs had the processor does not count. */
function usage(): { wall: number; processor: number; megabytes: number } {
  const wall = performance.now() / 1000;
  if (IN_BROWSER) return { wall, processor: wall, megabytes: 0 };
  const { user, system } = process.cpuUsage();
  return { wall, processor: (user + system) / 1e6, megabytes: process.memoryUsage.rss() / 2 ** 20 };
}

/** Runs `work` with a signal that also fires once it has taken `budget` seconds or too much memory, and then refuses. */
export async function withWatchdog<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
  { budget = ELABORATION_SECONDS, signal, onProgress }: AnalysisOptions,
  place: Place,
  inAnotherProcess: boolean = false,
): Promise<Result> {
  if (!inAnotherProcess) await fetchYosys({ signal, onProgress });
  const [stop, start] = [new AbortController(), usage()];
  let refusal: InputError | undefined;
  const timer = setInterval(() => {
    const now = usage();
    const hint = "look for a long loop or a very wide bus";
    if (now.megabytes - start.megabytes > MOST_MEGABYTES)
      refusal = new InputError(
        `the limit is ${grouped(MOST_MEGABYTES)} MB for elaborating a design, and this needs more`,
        { place, hint },
      );
    else if (Math.min(now.wall - start.wall, inAnotherProcess ? Infinity : now.processor - start.processor) > budget)
      refusal = new InputError(
        `the limit is ${plural(budget, "second")} for elaborating a design, and this needs more`,
        { place, hint: `${hint}, or allow more: with budget = ${Math.ceil(8 * budget)}` },
      );
    if (refusal) stop.abort();
  }, MILLISECONDS_BETWEEN_LOOKS);
  try {
    return await work(signal ? AbortSignal.any([signal, stop.signal]) : stop.signal);
  } catch (error) {
    throw error instanceof Interrupted && refusal && !signal?.aborted ? refusal : error;
  } finally {
    clearInterval(timer);
  }
}
