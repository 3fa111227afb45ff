import type { Verb } from "../language/verb.js";
import { campaignVerb, mergeVerb } from "./campaign.js";
import { classifyVerb } from "./classify.js";
import { compareVerb } from "./compare.js";
import { dictionaryVerb } from "./dictionary.js";
import { explainVerb } from "./explain.js";
import { costVerb, hardenVerb } from "./harden.js";
import { injectVerb } from "./inject.js";
import { loadVerb } from "./load.js";
import { locateVerb } from "./locate.js";
import { plotVerb } from "./plot.js";
import { readVerb } from "./read.js";
import { redesignVerb } from "./redesign.js";
import { repairVerb } from "./repair.js";
import { saveVerb } from "./save.js";
import { sealVerb, takingSealedChips } from "./seal.js";
import { showVerb } from "./show.js";
import { simulateVerb } from "./simulate.js";

/** In the order in which help lists them. A verb imports its engine when it first runs, to keep the start quick. */
export const VERBS: readonly Verb[] = [
  loadVerb,
  readVerb,
  injectVerb,
  sealVerb,
  takingSealedChips(simulateVerb),
  dictionaryVerb,
  locateVerb,
  repairVerb,
  takingSealedChips(compareVerb),
  classifyVerb,
  explainVerb,
  redesignVerb,
  campaignVerb,
  mergeVerb,
  hardenVerb,
  costVerb,
  plotVerb,
  showVerb,
  saveVerb,
];
