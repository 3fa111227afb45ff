import { basicViews } from "./basic/views.js";
import type { View } from "./view.js";

/** One view for each type of result. */
export const VIEWS: readonly View[] = [...basicViews];
