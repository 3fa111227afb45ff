import type { Budget } from "../../support/budget.js";
import type { Steps } from "../../support/steps.js";
import { FALSE } from "../aig.js";
import { atMost, race, slowed } from "../race.js";
import { unrolling } from "./bounded.js";
import { correspondingSignals } from "./correspondence.js";
import { listingStates } from "./explicit.js";
import { findingInvariant } from "./pdr.js";
import { simulating } from "./runs.js";
import { reduced, SAFE, type Safety, type System } from "./system.js";

export interface SafetyOptions {
  /** Gives up after this many steps of about a millisecond, at the same point on every machine. */
  readonly effort?: number;
}

export type SafetyResult = Safety | { readonly verdict: "unknown" };

const CORRESPONDENCE_CONFLICTS = 1000;
/** Listing states mostly ends soon or never, so later it gets a smaller share. */
const STEPS_AT_EVEN_SHARES = 200;
const STEPS_FOR_SHORTENING = 30;

function* onOwnGraph(system: System, engine: (system: System) => Steps<Safety>): Steps<Safety> {
  const own = reduced(system);
  return own.system.bad === FALSE ? SAFE : own.restore(yield* engine(own.system));
}

/** Merges the signals that induction shows to be equal, and searches for an invariant of what is left. */
function* proving(system: System): Steps<Safety> {
  const classes = yield* correspondingSignals(system, CORRESPONDENCE_CONFLICTS);
  const merged = reduced(system, (node) => classes.candidate(node));
  return merged.restore(yield* onOwnGraph(merged.system, findingInvariant));
}

function* searching(system: System): Steps<Safety | undefined> {
  const shortest = unrolling(system);
  const result = yield* race([slowed(3, simulating(system)), slowed(2, shortest), proving(system)]);
  return result?.verdict === "unsafe" ? ((yield* atMost(STEPS_FOR_SHORTENING, shortest)) ?? result) : result;
}

/** The engines take turns by counted work, so the same one wins on every machine. */
function* deciding(system: System): Steps<Safety> {
  const [listing, search] = [listingStates(system), searching(system)];
  const early = yield* atMost(STEPS_AT_EVEN_SHARES, race([listing, search]));
  return early ?? ((yield* race([slowed(4, listing), search])) as Safety);
}

/** `proveSafety` in steps. */
export function decidingSafety(system: System): Steps<Safety> {
  return onOwnGraph(system, deciding);
}

/** Can `bad` ever be 1? Gives a proof's verdict, or a trace that is as short as a little more search can make it. */
export async function proveSafety(system: System, budget: Budget, options: SafetyOptions = {}): Promise<SafetyResult> {
  const steps = atMost(options.effort ?? Infinity, decidingSafety(system));
  return (await budget.run(steps)) ?? { verdict: "unknown" };
}
