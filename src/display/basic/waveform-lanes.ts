// Which cycles and signals a waveform shows.
import { hexText, rangeText } from "../../circuit/buses.js";
import { bitsAt } from "../../circuit/vectors.js";
import type { Simulation } from "../../simulate/simulate.js";
import { grouped, listed } from "../../support/words.js";
import { CHART_WIDTH } from "../theme.js";
import { strikeOf } from "./spread.js";
import { bitsOf, differingIndices, PRIME, type Role, type Signal, signalLabel, signalsOf } from "./traces.js";

/** Windows to try, longest first; the first in which the values can be read is taken. */
const WINDOWS = [40, 30, 24, 18, 14];
const [CYCLES_BEFORE_AN_ERROR, CYCLES_BEFORE_AN_EVENT] = [7, 2];
const WIDE_CHART = 760;
export const PIXELS_OF_A_DIGIT = 6;
const MOST_SIGNALS: Readonly<Record<Role, number>> = { input: 8, "flip-flop": 8, probe: Infinity, output: 8 };
/** So many are all shown, whatever their roles. */
const FEW_SIGNALS = 24;

/** A stretch of cycles, counted from 0, in which a lane keeps its value. */
export interface Segment {
  readonly first: number;
  length: number;
  /** A bit, or hexadecimal digits. */
  readonly value: string;
  /** In the other side's lane: the bits that differ, by name. */
  readonly differs: string;
}

export interface Lane {
  readonly label: string;
  readonly role: Role | "other";
  readonly isBus: boolean;
  readonly segments: readonly Segment[];
}

export interface Window {
  readonly cycles: readonly number[];
  readonly lanes: readonly Lane[];
  readonly width: number;
  /** Says how many signals are shown, if not all. */
  readonly remark?: string;
}

function laneOf(signal: Signal, cycles: readonly number[], isTwin: boolean): Lane {
  const isBus = signal.places.length > 1;
  const differing = (some: readonly number[]): string => {
    const indices = isTwin ? differingIndices(signal, some) : [];
    return indices.length === 0 ? "" : rangeText(signal.name, isBus ? indices : signal.indices);
  };
  const segments: Segment[] = [];
  let before: string | undefined;
  for (const cycle of cycles) {
    const [bits, differs] = [bitsOf((isTwin && signal.twin) || signal, cycle), differing([cycle])];
    const value = /[01]/.test(bits) ? hexText(bits).replace(/^0+(?=.)/, "") : "x";
    if (bits + differs === before) segments[segments.length - 1].length++;
    else segments.push({ first: cycle, length: 1, value, differs });
    before = bits + differs;
  }
  const indices = isTwin && isBus ? differingIndices(signal, cycles) : [];
  const which = indices.length === 0 ? "" : rangeText("", indices).slice(1, -1);
  const bits =
    which === ""
      ? ""
      : which.length > 9
        ? ` (${indices.length} bits)`
        : ` (bit${indices.length > 1 ? "s" : ""} ${which})`;
  return {
    label: signalLabel(signal) + (isTwin ? PRIME + bits : ""),
    role: isTwin ? "other" : signal.role,
    isBus,
    segments,
  };
}

/** Of each role: those that differ, in the order in which they come to, then those that change. */
function chosen(simulation: Simulation, cycles: readonly number[]): Pick<Window, "lanes" | "remark"> {
  const all = signalsOf(simulation);
  const named = new Set(all.filter(({ role }) => role === "probe" || role === "output").map(({ name }) => name));
  // A register that is probed, or is an output, has its lane there.
  const signals = all.filter(({ role, name }) => role !== "flip-flop" || !named.has(name));
  const cuts: string[] = [];
  const lanes = Object.entries(MOST_SIGNALS).flatMap(([role, most]) => {
    const candidates = signals
      .filter((signal) => signal.role === role)
      .map((signal) => {
        const differsAt =
          signal.firstDifference === undefined
            ? -1
            : cycles.findIndex((cycle) => differingIndices(signal, [cycle]).length > 0);
        const lane = laneOf(signal, cycles, false);
        return {
          signal,
          lane,
          differsAt: differsAt < 0 ? cycles.length : differsAt,
          changes: lane.segments.filter(({ value }) => value !== "x").length > 1,
        };
      });
    const differing = candidates
      .filter(({ differsAt }) => differsAt < cycles.length)
      .sort((a, b) => a.differsAt - b.differsAt);
    const rest = candidates.filter(({ differsAt }) => differsAt === cycles.length);
    const fits =
      signals.length <= FEW_SIGNALS ||
      role === "probe" ||
      (candidates.length <= most && candidates.every(({ lane }) => !lane.isBus));
    const crowded = role === "flip-flop" && simulation.compared && differing.length > 0;
    const lively = [...differing, ...rest.filter(({ changes }) => changes && !crowded)];
    const shown = fits
      ? [...differing, ...rest]
      : (lively.length > 0 || role !== "output" ? lively : rest).slice(0, most);
    if (shown.length < candidates.length)
      cuts.push(`${shown.length} of ${grouped(candidates.length)} ${role === "flip-flop" ? "register" : role}s`);
    return shown.flatMap(({ signal, lane, differsAt }) =>
      differsAt < cycles.length ? [lane, laneOf(signal, cycles, true)] : [lane],
    );
  });
  return {
    lanes,
    remark:
      cuts.length > 0 ? `${listed(cuts)}: the first that ${simulation.compared ? "differ or " : ""}change` : undefined,
  };
}

/** The first cycle, from 1, in which no reset is active; 0 if there is none. */
function endOfReset({ runs: [{ circuit, inputs }] }: Simulation): number {
  const places = circuit.resets.map(({ input }) => circuit.inputs.indexOf(input));
  const inactive = circuit.resets.map(({ active }) => 1 - active).join("");
  for (let cycle = 0; cycle < inputs.count; cycle++) if (bitsAt(inputs, places, cycle) === inactive) return cycle + 1;
  return 0;
}

/** The window opens just before `cycle`, a strike, the first error, or the end of the reset. */
export function windowOf(simulation: Simulation, cycle?: number): Window {
  const { count } = simulation.runs[0].inputs;
  const [strike, error] = [strikeOf(simulation)?.cycle, simulation.failing?.[0]];
  const event = cycle ?? (strike !== undefined && strike <= (error ?? Infinity) ? strike : undefined);
  const at = (most: number): Window => {
    const opening =
      event === undefined && error !== undefined
        ? error - CYCLES_BEFORE_AN_ERROR - 1
        : (event ?? endOfReset(simulation)) - CYCLES_BEFORE_AN_EVENT - 1;
    const first = Math.max(0, Math.min(count - most, opening));
    const cycles = Array.from({ length: Math.min(most, count) }, (_, i) => first + i);
    const { lanes, remark } = chosen(simulation, cycles);
    return {
      cycles,
      lanes,
      remark,
      width: lanes.some(({ isBus }) => isBus) && cycles.length > 10 ? WIDE_CHART : CHART_WIDTH,
    };
  };
  const isLegible = ({ cycles, lanes, width }: Window): boolean =>
    lanes.every(({ segments }) =>
      segments.every(({ value, length }) => PIXELS_OF_A_DIGIT * (value.length + 1) <= (length * width) / cycles.length),
    );
  for (const most of WINDOWS.slice(0, -1)) {
    const window = at(most);
    if (isLegible(window)) return window;
  }
  return at(WINDOWS[WINDOWS.length - 1]);
}
