import type { Progress } from "../support/budget.js";
import { grouped } from "../support/words.js";

const BAR_WIDTH = 20;

export function progressText({ task, done, total }: Progress): string {
  if (!total) return `${task}: ${grouped(done)}`;
  const filled = Math.round(BAR_WIDTH * Math.min(1, done / total));
  return `[${"#".repeat(filled).padEnd(BAR_WIDTH, ".")}] ${task}: ${grouped(done)} of ${grouped(total)}`;
}
