import { groupedBy } from "../../support/multimap.js";
import type { Steps } from "../../support/steps.js";
import { bestPattern, type ResponseTable } from "./responses.js";

/** The rows that are left after some answers. An inner node applies a pattern, and has a branch for each response. */
export interface TreeNode {
  readonly rows: readonly number[];
  /** The response that leads here. */
  readonly response: number;
  pattern?: number;
  branches: readonly TreeNode[];
  /** Some pattern would split it further. */
  open: boolean;
}

/**
 * An adaptive diagnostic tree: each node applies the pattern that leaves the fewest pairs. It grows level by level, for as
 * long as it has at most `mostLeaves` leaves. With `inOrder` the patterns are cycles, and the earliest that splits is taken.
 */
export function* diagnosticTree(table: ResponseTable, mostLeaves: number, inOrder: boolean): Steps<TreeNode> {
  const nodes: TreeNode[] = [{ rows: [...table.keys()], response: 0, branches: [], open: false }];
  let leaves = 1;
  for (const node of nodes) {
    yield;
    const { rows } = node;
    const splits = (_: number, at: number): boolean => rows.some((row) => table[row][at] !== table[rows[0]][at]);
    const pattern = inOrder ? table[rows[0]].findIndex(splits) : (bestPattern(table, rows) ?? -1);
    if (pattern < 0) continue;
    const parts = groupedBy(rows, (row) => table[row][pattern]);
    node.open = leaves > 1 && leaves + parts.length - 1 > mostLeaves;
    if (node.open) continue;
    leaves += parts.length - 1;
    node.pattern = pattern;
    node.branches = parts
      .map((part) => ({ rows: part, response: table[part[0]][pattern], branches: [], open: false }))
      .sort((a, b) => a.response - b.response);
    nodes.push(...node.branches);
  }
  return nodes[0];
}
