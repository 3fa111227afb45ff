import { basicViews } from "./basic/views.js";
import { campaignViews } from "./campaign/views.js";
import { classifyViews } from "./classify/views.js";
import { compareViews } from "./compare/views.js";
import { diagnoseViews } from "./diagnose/views.js";
import { explainViews } from "./explain/views.js";
import { hardenViews } from "./harden/views.js";
import { locateViews } from "./locate/views.js";
import type { View } from "./view.js";

/** One view for each type of result. */
export const VIEWS: readonly View[] = [
  ...basicViews,
  ...campaignViews,
  ...classifyViews,
  ...compareViews,
  ...diagnoseViews,
  ...explainViews,
  ...hardenViews,
  ...locateViews,
];
