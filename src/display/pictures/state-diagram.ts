import { applyFaults } from "../../circuit/apply.js";
import { type Circuit, startState, stateText } from "../../circuit/circuit.js";
import { asCube, cubesMeet, intersectCubes } from "../../circuit/cube.js";
import type { Fault } from "../../circuit/fault.js";
import { notInjected } from "../../explain/signals.js";
import { originalOf } from "../../inject/origin.js";
import { plural } from "../../support/words.js";
import { PALETTE } from "../theme.js";
import type { Scene } from "../view.js";
import { type GraphEdge, type GraphLayout, layOutGraph, type Point, type Route, type Size } from "./graph-layout.js";
import { legendOf, markedFaults } from "./marks.js";
import type { Picture } from "./picture.js";
import { type Move, type StateGraph, stateGraphOf } from "./state-graph.js";
import { framed, type Mark, MARK_COLORS, MARK_FILLS, rounded, shortened, svgText, textWidth } from "./svg.js";
import { wireStyle } from "./symbols.js";

interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly lines: string[];
  readonly mark?: Mark;
}

interface Look {
  readonly current: boolean;
  readonly reset: boolean;
  readonly unreachable: boolean;
}

const MOST_LINES = 3;
const LINE_HEIGHT = 12;
/** Past this many, labels would cover each other. */
const MOST_LABELLED_ARROWS = 60;

function arrowSvg({ mark, lines }: Arrow, { path, end, tip = end, label }: Route): string {
  const color = mark === "former" ? "#888888" : mark ? MARK_COLORS[mark] : "#555555";
  const [dx, dy] = [0.4 * (tip.y - end.y), 0.4 * (end.x - tip.x)];
  const head = [
    [tip.x, tip.y],
    [end.x + dx, end.y + dy],
    [end.x - dx, end.y - dy],
  ]
    .map((point) => point.map(rounded).join(","))
    .join(" ");
  const texts = label
    ? lines.map((line, i) =>
        svgText(label.x, label.y + LINE_HEIGHT * (i - (lines.length - 1) / 2), line, {
          size: 10,
          color: mark && color,
        }),
      )
    : [];
  return `<path d="${path}" ${wireStyle(mark)}${mark === "former" ? ' stroke-dasharray="3 3"' : ""}/><polygon points="${head}" fill="${color}"/>${texts.join("")}`;
}

function bubbleSvg(state: string, { x, y }: Point, { width, height }: Size, look: Look): string {
  const paint = look.current
    ? `fill="${MARK_FILLS.active}" stroke="${MARK_COLORS.active}" stroke-width="2"`
    : `fill="#f7f7f7" stroke="${PALETTE.ink}"${look.unreachable ? ' stroke-dasharray="4 3"' : ""}`;
  const ring = (inset: number): string =>
    `<ellipse cx="${rounded(x)}" cy="${rounded(y)}" rx="${rounded(width / 2 - inset)}" ry="${height / 2 - inset}" ${paint}/>`;
  return ring(0) + (look.reset ? ring(3) : "") + svgText(x, y, shortened(state), { size: 12 });
}

/** The moves of up to `limit` states, breadth first from `seeds`. */
function explore(graph: StateGraph, seeds: readonly string[], limit: number): Map<string, readonly Move[]> {
  const moves = new Map<string, readonly Move[]>();
  const waiting = new Set(seeds);
  for (const state of waiting) {
    if (moves.size >= limit) break;
    moves.set(state, graph.movesFrom(state));
    for (const { to } of moves.get(state) ?? []) waiting.add(to);
  }
  return moves;
}

/** A move is marked for a fault on it, or for being the one that the scene's pattern takes. */
function markOf(scene: Scene, state: string, { input }: Move, current?: string): Mark | undefined {
  const hits = (fault: Fault): boolean =>
    fault.kind === "transition" && fault.state === state && cubesMeet(fault.input, input);
  const taken = state === current && scene.pattern !== undefined && cubesMeet(asCube(scene.pattern), input);
  return markedFaults(scene).findLast(([, faults]) => faults.some(hits))?.[0] ?? (taken ? "active" : undefined);
}

const clash = (a: Move, b: Move): boolean => cubesMeet(a.input, b.input) && (a.to !== b.to || a.output !== b.output);

/** A state's moves with their marks. Those of `former` that it no longer makes come too, in the place that they had. */
function markedMoves(
  own: readonly Move[],
  former: readonly Move[],
  markFor: (move: Move) => Mark | undefined,
): (Move & { readonly mark?: Mark })[] {
  const kept = own.map((move) => ({
    ...move,
    mark: former.some((other) => clash(move, other)) ? ("fault" as const) : markFor(move),
  }));
  const lost = former.flatMap((move) =>
    own
      .filter((other) => clash(move, other))
      .map(({ input }) => ({ ...move, input: intersectCubes(move.input, input) })),
  );
  const placeOf = ({ input }: Move): number => former.findIndex((move) => cubesMeet(move.input, input));
  return [...lost.map((move) => ({ ...move, mark: "former" as const })), ...kept].sort(
    (a, b) => placeOf(a) - placeOf(b),
  );
}

/** One arrow for all moves between two drawn states that have the same mark. */
function arrowsOf(
  moves: ReadonlyMap<string, readonly Move[]>,
  former: StateGraph | undefined,
  scene: Scene,
  current?: string,
): (Arrow & GraphEdge)[] {
  const states = [...moves.keys()];
  const arrows = new Map<string, Arrow>();
  states.forEach((state, from) => {
    const before = former?.states.includes(state) ? former.movesFrom(state) : [];
    for (const move of markedMoves(moves.get(state) ?? [], before, (move) => markOf(scene, state, move, current))) {
      const [to, { mark }] = [states.indexOf(move.to), move];
      const arrow = arrows.get(`${from} ${to} ${mark}`) ?? { from, to, mark, lines: [] };
      arrow.lines.push(`${shortened(move.input, 16)}/${shortened(move.output, 16)}`);
      if (to >= 0) arrows.set(`${from} ${to} ${mark}`, arrow);
    }
  });
  return Array.from(arrows.values(), (arrow) => {
    if (arrows.size > MOST_LABELLED_ARROWS && !arrow.mark) return { ...arrow, lines: [] };
    const extra = arrow.lines.length - MOST_LINES + 1;
    const lines = extra > 1 ? [...arrow.lines.slice(0, -extra), `+${extra} more`] : arrow.lines;
    const width = 6 + Math.max(...lines.map((line) => textWidth(line, 10)));
    return { ...arrow, lines, label: { width, height: 4 + LINE_HEIGHT * lines.length } };
  });
}

/** Where two machines overlap, the states keep the order from left to right that the good one gives them. */
async function layOutStates(nodes: readonly Size[], arrows: readonly (Arrow & GraphEdge)[]): Promise<GraphLayout> {
  const gap = { width: 30, height: 22 };
  if (!arrows.some(({ mark }) => mark === "former")) return layOutGraph(nodes, arrows, gap);
  const { centres } = await layOutGraph(
    nodes,
    arrows.filter(({ mark }) => mark !== "fault"),
    gap,
  );
  const directed = arrows.map((arrow) => {
    const [from, to] = [centres[arrow.from], centres[arrow.to]];
    const leftward = (Math.round(to.x - from.x) || to.y - from.y) < 0;
    const looped = arrows.some((other) => other !== arrow && other.from === arrow.from && other.to === arrow.from);
    return { ...arrow, leftward, below: from === to && looped && arrow.mark !== undefined && arrow.mark !== "former" };
  });
  return layOutGraph(nodes, directed, gap);
}

/** Whether the two can be laid over each other: the same numbers of pins, and a state that both name. */
function haveSameStates(a: Circuit, b: Circuit): boolean {
  if (a.inputs.length !== b.inputs.length || a.outputs.length !== b.outputs.length) return false;
  if (a.states && b.states) return a.states.some((state) => b.states?.includes(state));
  return !a.states && !b.states && a.flipflops.length === b.flipflops.length;
}

export async function stateDiagram(scene: Scene, around: readonly string[], limit: number): Promise<Picture> {
  const supposed = notInjected(scene.circuit, scene.faults);
  const circuit = supposed.length > 0 ? applyFaults(scene.circuit, supposed) : scene.circuit;
  const graph = stateGraphOf(circuit);
  const reference = scene.reference ?? (supposed.length > 0 ? scene.circuit : originalOf(circuit));
  const former = reference !== circuit && haveSameStates(reference, circuit) ? stateGraphOf(reference) : undefined;
  const known = (start?: string): string[] => {
    const bits = startState(circuit, start);
    const state = stateText(circuit, bits);
    return bits.includes("x") || (circuit.table && !graph.states.includes(state)) ? [] : [state];
  };
  const [[reset], [current]] = [known(), known(scene.state ?? "unknown")];
  const faultyStates = markedFaults(scene).flatMap(([, faults]) =>
    faults.flatMap((fault) => (fault.kind === "transition" ? [fault.state] : [])),
  );
  const seeds = [around.flatMap(known), faultyStates, current ?? [], known("reset"), graph.states.slice(0, 1)].flat();
  const ordered = [...(former?.states ?? []).filter((state) => graph.states.includes(state)), ...graph.states];
  const moves = explore(graph, graph.states.length <= limit ? [...ordered, ...seeds] : seeds, limit);
  const states = [...moves.keys()];
  const whole = graph.states.length <= limit && [...moves.values()].flat().every(({ to }) => moves.has(to));
  const reachable = whole && reset !== undefined ? explore(graph, [reset], limit) : moves;

  const arrows = arrowsOf(moves, former, scene, current);
  const nodes = states.map((state) => ({ width: Math.max(42, 24 + textWidth(shortened(state), 12)), height: 42 }));
  const { width, height, centres, routes } = await layOutStates(nodes, arrows);
  const bubbles = states.map((state, i) =>
    bubbleSvg(state, centres[i], nodes[i], {
      current: state === current,
      reset: state === reset,
      unreachable: !reachable.has(state),
    }),
  );
  const remarks = [
    arrows.length <= MOST_LABELLED_ARROWS && "An arrow reads input/output.",
    moves.has(reset) &&
      `The double ring is the reset state${reachable.size < moves.size ? ", and a dashed one is never reached from it" : ""}.`,
    scene.reference &&
      !former &&
      `${shortened(scene.reference.name)} has other states or pins, so no difference is marked.`,
    ...(scene.remarks ?? []),
    !whole &&
      `${plural(states.length, "state")}${graph.states.length > limit ? ` of ${graph.states.length}` : ""}, nearest to ${shortened(states[0])}.`,
  ].filter((remark) => typeof remark === "string");
  const changed = arrows.some(({ mark }) => mark === "former");
  const legend = [
    ...legendOf(scene),
    ...(changed && !markedFaults(scene).some(([mark]) => mark === "fault")
      ? [["fault", `In ${shortened(circuit.name, 60)} only`] as const]
      : []),
    ...(changed
      ? [
          [
            "former",
            `In ${reference.name === circuit.name ? "the good machine" : shortened(reference.name, 60)} only`,
          ] as const,
        ]
      : []),
    ...(current === undefined ? [] : [["active", `In state ${shortened(current)}`] as const]),
  ];
  const body = [...arrows.map((arrow, i) => arrowSvg(arrow, routes[i])), ...bubbles].join("\n");
  return framed({ width, height, body }, { title: shortened(circuit.name, 60), remarks, legend });
}
