// What the kernel and the JupyterLab extension (site/extension) say to each other about a schematic.
import type { Click, Target } from "../display/pictures/targets.js";

/** In an output, beside the SVG. */
export const SCHEMATIC_TYPE = "application/vnd.faultlab.schematic+json";

export interface Explorable {
  readonly version: 1;
  readonly id: string;
  readonly targets: readonly Target[];
}

/** A comm is opened to this target with a request, gets one reply, and is closed. */
export const EXPLORE_TARGET = "faultlab.explore";

export interface ExploreRequest {
  readonly id: string;
  /** All of them, since the cell drew the schematic. */
  readonly clicks: readonly Click[];
}

export type ExploreReply =
  | { readonly svg: string; readonly caption: string; readonly targets: readonly Target[]; readonly command: string }
  | { readonly error: string };
