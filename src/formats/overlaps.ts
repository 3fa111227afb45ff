import { type Cube, cubesMeet } from "../circuit/cube.js";

const FEW_ROWS = 16;

/** Two halves that hold fewer pairs than `rows` does; a row with `-` in the chosen column goes into both. */
function split<Row extends { readonly input: Cube }>(rows: readonly Row[]): Row[][] | undefined {
  if (rows.length <= FEW_ROWS) return undefined;
  let [best, fewestPairs] = [-1, 0.99 * rows.length ** 2];
  for (let column = 0; column < rows[0].input.length; column++) {
    let [low, high] = [0, 0];
    for (const { input } of rows) {
      if (input[column] !== "1") low++;
      if (input[column] !== "0") high++;
    }
    if (low ** 2 + high ** 2 < fewestPairs) [best, fewestPairs] = [column, low ** 2 + high ** 2];
  }
  return best < 0 ? undefined : ["0", "1"].map((other) => rows.filter(({ input }) => input[best] !== other));
}

/** Two rows, in their order, whose inputs meet and that `disagree`. A table of minterms needs no search of all pairs. */
export function findClash<Row extends { readonly input: Cube }>(
  rows: readonly Row[],
  disagree: (first: Row, second: Row) => boolean,
): [Row, Row] | undefined {
  const pending = [rows];
  for (let part = pending.pop(); part; part = pending.pop()) {
    const halves = split(part);
    if (halves) {
      pending.push(...halves);
      continue;
    }
    for (let second = 1; second < part.length; second++) {
      for (let first = 0; first < second; first++)
        if (cubesMeet(part[first].input, part[second].input) && disagree(part[first], part[second]))
          return [part[first], part[second]];
    }
  }
  return undefined;
}
