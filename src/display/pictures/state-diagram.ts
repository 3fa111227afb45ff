import { applyFaults } from "../../circuit/apply.js";
import { startState, stateText } from "../../circuit/circuit.js";
import { cubesMeet } from "../../circuit/cube.js";
import { plural } from "../../support/words.js";
import { PALETTE } from "../theme.js";
import type { Scene } from "../view.js";
import { layOutGraph, type Route } from "./graph-layout.js";
import { legendOf, markedFaults } from "./marks.js";
import type { Picture } from "./picture.js";
import { type Move, stateGraphOf } from "./state-graph.js";
import { framed, type Mark, MARK_COLORS, MARK_FILLS, rounded, shortened, svgText, textWidth } from "./svg.js";
import { wireStyle } from "./symbols.js";

interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly lines: string[];
  readonly mark?: Mark;
}

const MOST_LINES = 3;
const LINE_HEIGHT = 12;
/** Past this many, labels would cover each other. */
const MOST_LABELLED_ARROWS = 60;

function arrowSvg({ mark, lines }: Arrow, { path, end, tip = end, label }: Route): string {
  const color = mark ? MARK_COLORS[mark] : "#555555";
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
  return `<path d="${path}" ${wireStyle(mark)}/><polygon points="${head}" fill="${color}"/>${texts.join("")}`;
}

export async function stateDiagram(scene: Scene, around: readonly string[], limit: number): Promise<Picture> {
  const marked = markedFaults(scene).reverse();
  const supposed = (scene.faults ?? []).filter((fault) => !scene.circuit.faults.includes(fault));
  const circuit = supposed.length > 0 ? applyFaults(scene.circuit, supposed) : scene.circuit;
  const graph = stateGraphOf(circuit);
  const named = (start: string): string => stateText(circuit, startState(circuit, start));
  const current =
    scene.state === undefined || (named(scene.state).includes("x") && !graph.states.includes(named(scene.state)))
      ? undefined
      : named(scene.state);
  const hit = marked.flatMap(([, faults]) =>
    faults.flatMap((fault) => (fault.kind === "transition" ? [fault.state] : [])),
  );
  const reset = circuit.reset.includes("x") ? undefined : named("reset");
  const markOf = (state: string, { input }: Move): Mark | undefined =>
    marked.find(([, faults]) =>
      faults.some((fault) => fault.kind === "transition" && fault.state === state && cubesMeet(fault.input, input)),
    )?.[0] ??
    (state === current && scene.pattern !== undefined && cubesMeet(scene.pattern.replaceAll("x", "-"), input)
      ? "active"
      : undefined);

  const seeds = [...around.map(named), ...hit, current ?? reset ?? []].flat();
  const moves = new Map<string, readonly Move[]>();
  const waiting = new Set(graph.states.length <= limit ? [...graph.states, ...seeds] : seeds);
  for (const state of waiting) {
    if (moves.size >= limit) break;
    moves.set(state, graph.movesFrom(state));
    for (const { to } of moves.get(state) ?? []) waiting.add(to);
  }
  const states = [...moves.keys()];
  const grouped = new Map<string, Arrow>();
  states.forEach((state, from) => {
    for (const move of moves.get(state) ?? []) {
      const [to, mark] = [states.indexOf(move.to), markOf(state, move)];
      const arrow = grouped.get(`${from} ${to} ${mark}`) ?? { from, to, mark, lines: [] };
      arrow.lines.push(`${shortened(move.input, 16)}/${shortened(move.output, 16)}`);
      if (to >= 0) grouped.set(`${from} ${to} ${mark}`, arrow);
    }
  });
  const labelled = grouped.size <= MOST_LABELLED_ARROWS;
  const arrows = Array.from(grouped.values(), ({ lines, ...arrow }) => {
    const kept =
      !labelled && !arrow.mark
        ? []
        : lines.length > MOST_LINES
          ? [...lines.slice(0, MOST_LINES - 1), `+${lines.length - MOST_LINES + 1} more`]
          : lines;
    return {
      ...arrow,
      lines: kept,
      label:
        kept.length === 0
          ? undefined
          : { width: 6 + Math.max(...kept.map((line) => textWidth(line, 10))), height: 4 + LINE_HEIGHT * kept.length },
    };
  });
  const nodes = states.map((state) => ({ width: Math.max(42, 24 + textWidth(shortened(state), 12)), height: 42 }));
  const { width, height, centres, routes } = await layOutGraph(nodes, arrows, { width: 30, height: 22 });

  const hasReset = !circuit.netlist.powerup.includes("x");
  const bubbles = states.map((state, i) => {
    const paint =
      state === current
        ? `fill="${MARK_FILLS.active}" stroke="${MARK_COLORS.active}" stroke-width="2"`
        : `fill="#f7f7f7" stroke="${PALETTE.ink}"`;
    const ring = (inset: number): string =>
      `<ellipse cx="${rounded(centres[i].x)}" cy="${rounded(centres[i].y)}" rx="${rounded(nodes[i].width / 2 - inset)}" ry="${nodes[i].height / 2 - inset}" ${paint}/>`;
    return (
      ring(0) +
      (hasReset && state === reset ? ring(3) : "") +
      svgText(centres[i].x, centres[i].y, shortened(state), { size: 12 })
    );
  });
  const remarks = [
    [labelled && "An arrow reads input/output.", hasReset && "The double ring is the reset state."]
      .filter(Boolean)
      .join(" "),
    waiting.size > states.length || graph.states.length > states.length
      ? `${plural(states.length, "state")}${graph.states.length > 0 ? ` of ${graph.states.length}` : ""}, nearest to ${shortened(states[0])}.`
      : "",
  ].filter(Boolean);
  const legend = [
    ...legendOf(scene),
    ...(current === undefined ? [] : [["active", `In state ${shortened(current)}`] as const]),
  ];
  const body = [...arrows.map((arrow, i) => arrowSvg(arrow, routes[i])), ...bubbles].join("\n");
  return framed({ width, height, body }, { title: shortened(circuit.name, 60), remarks, legend });
}
