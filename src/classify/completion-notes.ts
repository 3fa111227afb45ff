import type { Circuit } from "../circuit/circuit.js";
import { coversEverything } from "../circuit/cube.js";
import { rowsByState, type StateTable } from "../circuit/state-table.js";
import { listed } from "../support/words.js";

function hasGaps(table: StateTable): boolean {
  return rowsByState(table).some(
    (rows) => !coversEverything(rows.filter(({ to }) => to !== undefined).map(({ input }) => input)),
  );
}

/** Says what had to be filled in before the circuits could be treated as machines. */
export function completionNotes(circuits: readonly Circuit[]): string[] {
  const notes = circuits.flatMap(({ name, open, table }) => {
    const filled = [
      ...(table && hasGaps(table) ? ["where no next state is given it stays"] : []),
      ...(open ? ["open outputs are 0"] : []),
    ];
    const replay = open ? " To replay a test, load it with complete = true." : "";
    return filled.length === 0 ? [] : `${name} is incomplete, and was completed: ${listed(filled)}.${replay}`;
  });
  return [...new Set(notes)];
}
