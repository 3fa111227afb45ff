import type { View } from "../view.js";
import { classificationView, verdictView } from "./classification.js";
import { explanationView } from "./explanation.js";
import { faultSimulationView } from "./fault-simulation.js";

export const classifyViews: readonly View[] = [classificationView, verdictView, faultSimulationView, explanationView];
