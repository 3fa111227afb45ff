import { lazy } from "../../support/memo.js";
import { rounded } from "./svg.js";

// Graphviz only places boxes and routes wires. It is given numbers and sizes, never a user's text.

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface GraphNode extends Size {
  /** Evenly spaced down the left side. A node without is an ellipse. */
  readonly pins?: number;
  readonly column?: "first" | "last";
}

export interface GraphEdge {
  readonly from: number;
  readonly to: number;
  readonly pin?: number;
  readonly label?: Size;
  /** Its head is to lie left of its tail. */
  readonly leftward?: boolean;
  /** A loop that hangs below its node. */
  readonly below?: boolean;
}

export interface Route {
  /** SVG path data. */
  readonly path: string;
  readonly end: Point;
  /** Where an arrowhead that starts at `end` points. */
  readonly tip?: Point;
  readonly label?: Point;
}

export interface GraphLayout extends Size {
  readonly centres: readonly Point[];
  readonly routes: readonly Route[];
}

interface GraphvizJson {
  readonly bb: string;
  readonly objects?: readonly { readonly name: string; readonly pos?: string }[];
  readonly edges?: readonly { readonly id: string; readonly pos: string; readonly lp?: string }[];
}

const graphviz = lazy(async () => (await import("@hpcc-js/wasm-graphviz")).Graphviz.load());
const POINTS_PER_INCH = 72;

function nodeDot({ width, height, pins }: GraphNode, id: number): string {
  const fields = Array.from({ length: pins || 1 }, (_, pin) => `<p${pin}>`).join("|");
  const shape = pins === undefined ? 'shape=ellipse, label=""' : `shape=record, label="{{${fields}}|<out>}"`;
  return `n${id} [${shape}, width=${width / POINTS_PER_INCH}, height=${height / POINTS_PER_INCH}]`;
}

function edgeDot({ from, to, pin, label, leftward, below }: GraphEdge, id: number): string {
  if (pin !== undefined) return `n${from}:out:e -> n${to}:p${pin}:w [id=${id}, arrowhead=none]`;
  const box =
    label &&
    `, label=<<table border="0" fixedsize="true" width="${Math.ceil(label.width)}" height="${Math.ceil(label.height)}"><tr><td></td></tr></table>>`;
  const ends = below ? `n${from}:sw -> n${to}:se` : leftward ? `n${to} -> n${from}` : `n${from} -> n${to}`;
  return `${ends} [id=${id}, arrowsize=0.8${leftward ? ", dir=back" : ""}${box ?? ""}]`;
}

/** Lays a graph out from left to right. */
export async function layOutGraph(
  nodes: readonly GraphNode[],
  edges: readonly GraphEdge[],
  gap: Size,
): Promise<GraphLayout> {
  const column = (which: GraphNode["column"], rank: string): string =>
    `{ rank=${rank}; ${nodes.map((node, id) => (node.column === which ? `n${id};` : "")).join("")} }`;
  const dot = [
    `digraph { rankdir=LR; ranksep=${gap.width / POINTS_PER_INCH}; nodesep=${gap.height / POINTS_PER_INCH}; node [fixedsize=true, fontsize=1, margin=0]`,
    ...nodes.map(nodeDot),
    ...edges.map(edgeDot),
    column("first", "min"),
    column("last", "max"),
    "}",
  ].join("\n");
  const placed = JSON.parse((await graphviz()).layout(dot, "json", "dot")) as GraphvizJson;
  const [, , width, height] = placed.bb.split(",").map(Number);
  const point = (text: string): Point => {
    const [x, y] = text.split(",").slice(-2).map(Number);
    return { x, y: height - y };
  };
  const centres: Point[] = [];
  for (const { name, pos } of placed.objects ?? []) if (pos) centres[Number(name.slice(1))] = point(pos);
  const routes: Route[] = [];
  for (const { id, pos, lp } of placed.edges ?? []) {
    const stops = pos.split(" ");
    const tip = /^[es],/.test(pos) ? point(stops.shift() as string) : undefined;
    const curve = (pos.startsWith("s,") ? stops.reverse() : stops).map(point);
    const path = curve.map(({ x, y }, i) => `${["M", "C"][i] ?? " "}${rounded(x)},${rounded(y)}`).join("");
    routes[Number(id)] = { path, end: curve[curve.length - 1], tip, label: lp === undefined ? undefined : point(lp) };
  }
  return { width, height, centres, routes };
}
