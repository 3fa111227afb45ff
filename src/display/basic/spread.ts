// How the error of an upset or a glitch spreads through the registers.
import type { TopLevelSpec } from "vega-lite";
import { isTransient, type TransientFault } from "../../circuit/fault.js";
import type { Simulation } from "../../simulate/simulate.js";
import { lowestBit } from "../../support/bits.js";
import { memoized } from "../../support/memo.js";
import { grouped, listed, plural } from "../../support/words.js";
import { differences, type Signal, signalLabel, signalsOf } from "./traces.js";

const [MOST_ROWS, MOST_COLUMNS, CYCLES_AFTER_THE_END] = [16, 190, 4];

/** The first strike within the run that only one side suffers; or, with no other side, any. */
export function strikeOf({ runs }: Simulation): TransientFault | undefined {
  const [own, other = []] = runs.map(({ circuit }) => circuit.faults.filter(isTransient));
  const onlyIn = (these: TransientFault[], those: TransientFault[]): TransientFault[] =>
    these.filter((fault) => !those.includes(fault));
  return [...onlyIn(own, other), ...onlyIn(other, own)]
    .filter(({ cycle }) => cycle <= runs[0].inputs.count)
    .sort((a, b) => a.cycle - b.cycle)[0];
}

/** Calls `found` for each cycle, from 0, and each bit of the signal that differs in it. */
function eachDifference(signal: Signal, found: (cycle: number) => void): void {
  for (let bit = 0; bit < signal.places.length; bit++) {
    for (let word = (signal.firstDifference ?? Infinity) >>> 5; word < signal.vectors.words; word++)
      for (let cycles = differences(signal, bit, word); cycles !== 0; cycles &= cycles - 1)
        found(32 * word + lowestBit(cycles));
  }
}

interface Spread {
  readonly strike: TransientFault;
  /** In the order in which the error reaches them. */
  readonly registers: readonly Signal[];
  /** How many flip-flops differ in each cycle. */
  readonly wrong: Uint32Array;
  /** The last cycle in which one does, from 1; else 0. */
  readonly last: number;
}

/** Nothing unless a strike tells two circuits with the same registers apart. */
export const spreadOf = memoized((simulation: Simulation): Spread | undefined => {
  const strike = strikeOf(simulation);
  const all = signalsOf(simulation).filter(({ role }) => role === "flip-flop");
  if (!strike || all.length === 0 || !all.every(({ twin }) => twin)) return undefined;
  const registers = all
    .filter(({ firstDifference }) => firstDifference !== undefined)
    .sort((a, b) => (a.firstDifference ?? 0) - (b.firstDifference ?? 0));
  const wrong = new Uint32Array(simulation.runs[0].inputs.count);
  let last = 0;
  for (const register of registers) {
    eachDifference(register, (cycle) => {
      wrong[cycle]++;
      last = Math.max(last, cycle + 1);
    });
  }
  return { strike, registers, wrong, last };
});

export function spreadText({ strike, registers, wrong, last }: Spread): string {
  const subject = `The ${strike.kind} of cycle ${grouped(strike.cycle)}`;
  if (registers.length === 0) return `${subject} changes no flip-flop whose value is known.`;
  const end =
    last === wrong.length
      ? `${plural(wrong[last - 1], "flip-flop")} still differ${wrong[last - 1] === 1 ? "s" : ""} in the last cycle`
      : `from cycle ${grouped(last + 1)} on no flip-flop differs`;
  return `${subject} reaches ${listed(registers.map(signalLabel), "and", 4)}; ${end}.`;
}

/** A map of register against cycle, from the strike until the error is gone or the run ends. */
export function spreadMap(
  simulation: Simulation,
  { strike, registers, wrong, last }: Spread,
  width: number,
): TopLevelSpec {
  const outputs = signalsOf(simulation).filter(
    ({ role, firstDifference }) => role === "output" && firstDifference !== undefined,
  );
  const own = registers.length > MOST_ROWS ? MOST_ROWS - 1 : MOST_ROWS;
  const rows = [
    ...registers.slice(0, own).map((register) => ({ name: signalLabel(register), signals: [register] })),
    ...(registers.length > own
      ? [{ name: `${grouped(registers.length - own)} more registers`, signals: registers.slice(own) }]
      : []),
    { name: "the outputs", signals: outputs },
  ];
  const first = Math.max(1, strike.cycle - 1);
  const end = Math.min(
    wrong.length,
    Math.max(last, strike.cycle, simulation.failing?.at(-1) ?? 0) + CYCLES_AFTER_THE_END,
  );
  const step = Math.ceil((end - first + 1) / MOST_COLUMNS);
  const values = rows.flatMap(({ name, signals }) => {
    const counts = new Uint32Array(wrong.length);
    for (const signal of signals) eachDifference(signal, (cycle) => counts[cycle]++);
    const cells: { register: string; from: number; to: number; cycle: number; bits: number }[] = [];
    for (let cycle = first; cycle <= end; cycle += step) {
      const to = Math.min(end + 1, cycle + step) - 0.5;
      const bits = counts.subarray(cycle - 1, to - 0.5).reduce((most, count) => Math.max(most, count), 0);
      const before = cells.at(-1);
      if (before?.bits === bits && before.to === cycle - 0.5) before.to = to;
      else if (bits > 0) cells.push({ register: name, from: cycle - 0.5, to, cycle, bits });
    }
    return cells;
  });
  const most = values.reduce((top, { bits }) => Math.max(top, bits), 2);
  return {
    title: {
      text: "How the error spreads",
      fontSize: 12,
      subtitle: [
        spreadText({ strike, registers, wrong, last }),
        ...(step > 1 ? [`A column is the worst of ${grouped(step)} cycles.`] : []),
      ],
    },
    width,
    height: 16 * rows.length,
    data: { values },
    mark: { type: "rect", height: { band: 0.85 } },
    encoding: {
      x: {
        field: "from",
        type: "quantitative",
        title: "cycle",
        scale: { domain: [first - 0.5, end + 0.5], nice: false, zero: false },
        axis: { tickMinStep: 1, grid: false, format: "d", tickCount: Math.min(12, end - first + 1) },
      },
      x2: { field: "to" },
      y: {
        field: "register",
        type: "nominal",
        title: null,
        scale: { domain: rows.map(({ name }) => name) },
        axis: { ticks: false, labelPadding: 6, labelLimit: 420 },
      },
      color: {
        field: "bits",
        type: "quantitative",
        title: "bits that differ",
        scale: { domain: [1, most], range: ["#f0a875", "#7a2e00"], interpolate: "rgb" },
        legend: { format: "d", tickMinStep: 1, gradientLength: 60 },
      },
      tooltip: [{ field: "register" }, { field: "cycle", title: "from cycle" }, { field: "bits" }],
    },
  };
}
