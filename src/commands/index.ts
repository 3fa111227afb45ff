import type { Verb } from "../language/verb.js";
import { injectVerb } from "./inject.js";
import { loadVerb } from "./load.js";
import { plotVerb } from "./plot.js";
import { showVerb } from "./show.js";
import { simulateVerb } from "./simulate.js";

/** In the order in which help lists them. */
export const VERBS: readonly Verb[] = [loadVerb, injectVerb, simulateVerb, plotVerb, showVerb];
