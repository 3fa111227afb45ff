import type { TopLevelSpec } from "vega-lite";
import { type Vectors, vectorText } from "../../circuit/vectors.js";
import type { Simulation } from "../../simulate/simulate.js";
import { InputError } from "../../support/errors.js";
import { grouped } from "../../support/words.js";
import { circuitLabel } from "../inline.js";
import { differ } from "../pictures/signals.js";
import { CHART_WIDTH, PALETTE } from "../theme.js";

const MOST_CYCLES = 40;
const MOST_SIGNALS_OF_A_ROLE = 10;
const CYCLES_BEFORE_AN_ERROR = 8;
const ROLE_COLORS = {
  input: PALETTE.ink,
  "flip-flop": PALETTE.green,
  output: PALETTE.blue,
  "other circuit": PALETTE.vermilion,
};

interface Lane {
  readonly signal: string;
  readonly role: keyof typeof ROLE_COLORS;
  readonly bits: readonly string[];
}

/** Each lane with its twin of the other circuit where the two differ; those that differ come first. */
function paired(own: readonly Lane[], theirs: readonly Lane[]): Lane[] {
  const twins = new Map(theirs.map((lane) => [lane.signal, lane]));
  const groups = own.map((lane) => {
    const twin = twins.get(lane.signal);
    return twin?.bits.some((bit, at) => differ(bit, lane.bits[at]))
      ? [lane, { ...twin, signal: `${twin.signal}'` }]
      : [lane];
  });
  return groups.sort((a, b) => b.length - a.length).flat();
}

/** Inputs, flip-flops and outputs in the given cycles, counted from 0. */
function laneGroups({ runs: [own, other], otherOutputs }: Simulation, cycles: readonly number[]): Lane[][] {
  const { circuit } = own;
  const rowsOf = (vectors: Vectors): string[] => cycles.map((cycle) => vectorText(vectors, cycle));
  const lanesOf = (names: readonly string[], role: Lane["role"], rows: readonly string[]): Lane[] =>
    names.map((signal, bit) => ({ signal, role, bits: rows.map((row) => row[bit] ?? "x") }));
  const theirStates = other ? lanesOf(other.circuit.flipflops, "other circuit", rowsOf(other.states)) : [];
  const theirOutputs = otherOutputs
    ? lanesOf(
        circuit.outputs,
        "other circuit",
        cycles.map((cycle) => otherOutputs[cycle]),
      )
    : [];
  return [
    lanesOf(circuit.inputs, "input", rowsOf(own.inputs)),
    paired(lanesOf(circuit.flipflops, "flip-flop", rowsOf(own.states)), theirStates),
    paired(lanesOf(circuit.outputs, "output", rowsOf(own.outputs)), theirOutputs),
  ];
}

/** The signals over a window of cycles, which is placed around the first error. */
export function waveform(simulation: Simulation): TopLevelSpec {
  const [{ circuit, inputs }, other] = simulation.runs;
  if (inputs.count === 0) throw new InputError("this simulation has no patterns to plot");
  const failing = simulation.failing ?? [];
  const first = Math.max(0, Math.min(inputs.count - MOST_CYCLES, (failing[0] ?? 0) - CYCLES_BEFORE_AN_ERROR));
  const cycles = Array.from({ length: Math.min(MOST_CYCLES, inputs.count) }, (_, i) => first + i);
  const groups = laneGroups(simulation, cycles);
  const lanes = groups.flatMap((group) => group.slice(0, MOST_SIGNALS_OF_A_ROLE));

  const unit = circuit.flipflops.length > 0 ? "cycle" : "pattern";
  const samples = lanes.flatMap(({ signal, role, bits }, lane) =>
    [...bits, bits[bits.length - 1]].map((value, i) => ({
      lane,
      signal,
      role,
      value,
      cycle: first + Math.min(i + 1, bits.length),
      from: first + i + 0.5,
      level: lane + { "0": 0.3, "1": -0.3, x: 0 }[value as "0" | "1" | "x"],
    })),
  );
  const roles = Object.entries(ROLE_COLORS).filter(([role]) => lanes.some((lane) => lane.role === role));
  const x = {
    type: "quantitative" as const,
    title: unit,
    scale: { domain: [first + 0.5, first + cycles.length + 0.5], nice: false },
    axis: { tickMinStep: 1, grid: false, format: "d" },
  };
  const y = {
    type: "quantitative" as const,
    title: "signal",
    scale: { domain: [lanes.length - 0.4, -0.6], nice: false },
    axis: { values: lanes.map((_, i) => i), labelExpr: "signals[datum.value]", grid: false },
  };
  const remarks = [
    cycles.length < inputs.count && `${unit}s ${first + 1} to ${first + cycles.length} of ${grouped(inputs.count)}`,
    lanes.length < groups.flat().length && `the first ${MOST_SIGNALS_OF_A_ROLE} signals of each kind`,
    failing.length > 0 && "shaded where the outputs differ",
    samples.some(({ value }) => value === "x") && "half height is unknown",
  ];
  return {
    title: {
      text: other
        ? `${circuitLabel(circuit)} against ${circuitLabel(other.circuit)}`
        : `Waveform of ${circuitLabel(circuit)}`,
      subtitle: remarks.filter(Boolean).join("; "),
    },
    width: CHART_WIDTH,
    height: 22 * lanes.length,
    params: [{ name: "signals", value: lanes.map(({ signal }) => signal) }],
    layer: [
      {
        data: {
          values: failing
            .filter((cycle) => cycle > first && cycle <= first + cycles.length)
            .map((cycle) => ({ from: cycle - 0.5, to: cycle + 0.5 })),
        },
        mark: { type: "rect", color: PALETTE.vermilion, opacity: 0.15 },
        encoding: { x: { field: "from", ...x }, x2: { field: "to" } },
      },
      {
        data: { values: samples },
        mark: { type: "line", interpolate: "step-after", strokeWidth: 1.5 },
        encoding: {
          x: { field: "from", ...x },
          y: { field: "level", ...y },
          detail: { field: "lane", type: "nominal" },
          color: {
            field: "role",
            type: "nominal",
            title: null,
            scale: { domain: roles.map(([role]) => role), range: roles.map(([, color]) => color) },
          },
          tooltip: [{ field: "signal" }, { field: "cycle", title: unit }, { field: "value" }],
        },
      },
    ],
  };
}
