import type { TopLevelSpec } from "vega-lite";
import { vectorText } from "../../circuit/vectors.js";
import type { Dictionary } from "../../diagnose/dictionary/dictionary.js";
import type { TreeNode } from "../../diagnose/dictionary/tree.js";
import { type AnalysisOptions, Budget } from "../../support/budget.js";
import { grouped, listed, plural } from "../../support/words.js";
import { shortText } from "../inline.js";
import { PALETTE } from "../theme.js";
import { type Entries, entriesOf, unitOf } from "./entries.js";

const MOST_LEAVES = 40;
/** Groups times patterns. */
const MOST_RESPONSES = 2 ** 21;
const [LEVEL_WIDTH, ROW_HEIGHT, LETTER_WIDTH] = [44, 20, 6.5];

interface Placed {
  readonly x: number;
  readonly y: number;
  readonly label: string;
  readonly role: "pattern" | "leaf" | "cut";
  /** Where the branch to it begins, and the response that takes it. */
  readonly fromX?: number;
  readonly fromY?: number;
  readonly answer?: string;
  readonly passes?: boolean;
}

/** Row 0 is the good circuit, and the others are the groups. */
function leafText({ groups, total, detected }: Dictionary, { rows }: TreeNode): string {
  const faults = rows.flatMap((row) => groups[row - 1] ?? []);
  const names = faults.length > 3 ? [plural(faults.length, "fault")] : faults.map((fault) => shortText(fault, 60));
  const good = rows.includes(0)
    ? ["no fault", ...(total > detected ? [`${grouped(total - detected)} undetected`] : [])]
    : [];
  return listed([...good, ...names], "or");
}

/** Leaves one under the other, and each pattern level with its first branch, so that passing reads straight across. */
function layOut(dictionary: Dictionary, root: TreeNode, { text }: Entries): Placed[] {
  const { inputs } = dictionary.basis.experiment;
  const placed: Placed[] = [];
  let leaves = 0;
  function place(node: TreeNode, x: number, branch: Partial<Placed>): void {
    const { pattern, branches } = node;
    const y = leaves;
    if (pattern === undefined) {
      leaves++;
      const label = leafText(dictionary, node) + (node.open ? " …" : "");
      placed.push({ ...branch, x, y, label, role: node.open ? "cut" : "leaf" });
      return;
    }
    placed.push({
      ...branch,
      x,
      y,
      role: "pattern",
      label: inputs.width <= 12 && unitOf(dictionary) === "pattern" ? vectorText(inputs, pattern) : `#${pattern + 1}`,
    });
    for (const next of branches)
      place(next, x + 1, { fromX: x, fromY: y, answer: text(pattern, next.response), passes: next.response === 0 });
  }
  place(root, 0, {});
  return placed;
}

/** The diagnostic tree: which pattern to apply next, given the responses so far. */
export async function treeChart(dictionary: Dictionary, options: AnalysisOptions): Promise<TopLevelSpec> {
  const { groups, basis } = dictionary;
  const unit = unitOf(dictionary);
  const patterns = Math.min(basis.patterns, Math.max(32, Math.floor(MOST_RESPONSES / (groups.length + 1))));
  const entries = await entriesOf(
    dictionary,
    groups.map(([first]) => first),
    patterns,
    options,
  );
  const { diagnosticTree } = await import("../../diagnose/dictionary/tree.js");
  const table = [new Int32Array(patterns), ...entries.table];
  const root = await Budget.of(options).finish(diagnosticTree(table, MOST_LEAVES, unit === "cycle"));
  const values = layOut(dictionary, root, entries);
  const most = (measure: (node: Placed) => number): number =>
    values.reduce((top, node) => Math.max(top, measure(node)), 0);
  const [levels, rows] = [most(({ x }) => x), most(({ y }) => y)];
  const patternWidth = LETTER_WIDTH * most(({ role, label }) => (role === "pattern" ? label.length : 0));
  const levelWidth = LEVEL_WIDTH + patternWidth + LETTER_WIDTH * most(({ answer }) => answer?.length ?? 0);
  const [x, y] = [
    [0, levels],
    [rows, 0],
  ].map((domain, i) => ({ field: "xy"[i], type: "quantitative" as const, axis: null, scale: { domain, nice: false } }));
  const only = (test: string): { filter: string }[] => [{ filter: test }];
  const line = { type: "rule", color: PALETTE.grey } as const;
  return {
    title: {
      text: `Diagnostic tree of ${basis.experiment.circuit.name}`,
      subtitle: [
        `${unit === "cycle" ? "Read the cycle" : "Apply the pattern"} in bold, and follow its response; a failing one is red.`,
        ...(values.some(({ role }) => role === "cut") ? ["Where a branch ends in …, further patterns split it."] : []),
        ...(patterns < basis.patterns
          ? [`It uses the first ${grouped(patterns)} of ${plural(basis.patterns, unit)}.`]
          : []),
      ],
      offset: 18,
    },
    width: Math.max(1, levels) * levelWidth,
    height: Math.max(1, rows) * ROW_HEIGHT,
    data: { values },
    layer: [
      {
        transform: only("isValid(datum.fromX)"),
        mark: line,
        encoding: { x: { ...x, field: "fromX" }, y: { ...y, field: "fromY" }, y2: { field: "y" } },
      },
      {
        transform: only("isValid(datum.fromX)"),
        mark: line,
        encoding: { x: { ...x, field: "fromX" }, x2: { field: "x" }, y },
      },
      {
        transform: only("datum.role == 'pattern'"),
        mark: { type: "circle", color: PALETTE.ink, opacity: 1, size: 30 },
        encoding: { x, y },
      },
      {
        transform: only("datum.role == 'pattern'"),
        mark: { type: "text", align: "right", dx: -4, dy: -7, fontWeight: "bold", color: PALETTE.ink },
        encoding: { x, y, text: { field: "label" } },
      },
      {
        transform: only("isValid(datum.fromX)"),
        mark: { type: "text", align: "left", dx: 8, dy: -6, fontSize: 10 },
        encoding: {
          x: { ...x, field: "fromX" },
          y,
          text: { field: "answer" },
          color: { condition: { test: "datum.passes", value: "#555555" }, value: PALETTE.vermilion },
        },
      },
      {
        transform: only("datum.role != 'pattern'"),
        mark: { type: "text", align: "left", dx: 4, color: PALETTE.blue },
        encoding: { x, y, text: { field: "label" } },
      },
    ],
  };
}
