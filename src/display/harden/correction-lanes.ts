import { type Circuit, type Protection, stateText } from "../../circuit/circuit.js";
import { ternaryLogic } from "../../circuit/lower.js";
import { matchedOutputs } from "../../circuit/ports.js";
import { corrects } from "../../circuit/protection.js";
import { findNet } from "../../circuit/netlist.js";
import { packVectors, vectorText } from "../../circuit/vectors.js";
import { differ } from "../../explain/signals.js";
import { originalOf } from "../../inject/origin.js";
import { simulateNets } from "../../simulate/packed.js";
import { plainTrace } from "../../simulate/plain/simulate.js";
import type { Run, Simulation } from "../../simulate/simulate.js";
import { upsetsByCycle } from "../../simulate/trace.js";
import { finish } from "../../support/steps.js";

/** One row of the picture: a value for each cycle shown, and the cycles (by place) in which it deserves attention. */
export interface Lane {
  readonly signal: string;
  /** Drawn as a line; else as boxes that hold text. */
  readonly wire: boolean;
  readonly values: readonly string[];
  readonly marked?: readonly boolean[];
}

export interface Window {
  readonly circuit: Circuit;
  /** From 1. */
  readonly cycles: readonly number[];
  readonly lanes: readonly Lane[];
  /** Whether there was anything to compare the outputs with. */
  readonly judged: boolean;
}

const MOST_CYCLES = 12;
const CYCLES_BEFORE_AN_UPSET = 3;
const MOST_FLIPFLOPS = 12;

/** The run of a hardened circuit; of two, the one with faults. */
export function hardenedRun({ runs }: Simulation): Run | undefined {
  const hardened = runs.filter(({ circuit }) => circuit.protection);
  return hardened.find(({ circuit }) => circuit.faults.length > 0) ?? hardened[0];
}

/** The flip-flops as the logic sees them, the faulty ones first where there is no room for all. */
function registerLanes({ flipflops, faults }: Circuit, cycles: readonly number[], states: readonly string[]): Lane[] {
  const lanes = flipflops.map((signal, bit) => {
    const stuck = faults.find(
      (fault) => fault.kind === "stuck" && fault.net === signal && !fault.sink && !fault.output,
    );
    const values = states.map((state) => (stuck?.kind === "stuck" ? String(stuck.value) : state[bit]));
    const struck = (cycle: number): boolean =>
      faults.some((fault) => fault.kind === "upset" && fault.flipflop === signal && fault.cycle === cycle);
    return {
      signal,
      wire: true,
      values,
      marked: cycles.map((cycle, i) => struck(cycle) || values[i] !== states[i][bit]),
    };
  });
  const isMarked = ({ marked }: Lane): number => Number(marked?.includes(true));
  const shown = new Set(lanes.toSorted((a, b) => isMarked(b) - isMarked(a)).slice(0, MOST_FLIPFLOPS));
  return lanes.filter((lane) => shown.has(lane));
}

/** The cycles up to `last` with a wrong output. With no other side, the circuit before its faults is the judge. */
function failingCycles({ failing }: Simulation, run: Run, last: number): readonly number[] | undefined {
  const { circuit, inputs, states, outputs } = run;
  const good = originalOf(circuit);
  if (failing || good === circuit || circuit.faults.some(({ kind }) => kind === "powerup")) return failing;
  const start = [...vectorText(states, 0)];
  for (const bit of upsetsByCycle(circuit).get(0) ?? []) start[bit] = ternaryLogic.not(start[bit]);
  const expected = finish(plainTrace(good, { ...inputs, count: last }, start.join(""))).outputs;
  const compared = matchedOutputs(circuit).length;
  return Array.from({ length: last }, (_, i) => i + 1).filter((cycle) => {
    const [right, given] = [expected, outputs].map((side) => vectorText(side, cycle - 1).slice(0, compared));
    return [...right].some((bit, i) => differ(bit, given[i]));
  });
}

/** The cycles around the first upset or error, from the register through the correction to the outputs. */
export function correctionWindow(simulation: Simulation, run: Run, protection: Protection): Window {
  const { circuit, inputs, states, outputs } = run;
  const { netlist } = circuit;
  const { stages, machine, errorOutput, scheme } = protection;
  const strikes = circuit.faults.flatMap((fault) =>
    fault.kind === "upset" && fault.cycle <= inputs.count ? [fault.cycle] : [],
  );
  const focus = strikes.length > 0 ? strikes.reduce((a, b) => Math.min(a, b)) : (simulation.failing?.[0] ?? 1);
  const first = Math.max(1, Math.min(inputs.count - MOST_CYCLES + 1, focus - CYCLES_BEFORE_AN_UPSET));
  const cycles = Array.from({ length: Math.min(MOST_CYCLES, inputs.count) }, (_, i) => first + i);
  const [applied, stored, given] = [inputs, states, outputs].map((vectors) =>
    cycles.map((cycle) => vectorText(vectors, cycle - 1)),
  );
  const sources = packVectors(
    applied.map((input, i) => input + stored[i]),
    inputs.width + states.width,
  );
  const values = simulateNets(netlist, sources);
  const rows = cycles.map((_, i) => vectorText(values, i));
  /** Nothing where mapping has dissolved those nets. */
  const read = (names: readonly string[]): string[] | undefined => {
    const nets = names.flatMap((name) => findNet(netlist, name) ?? []);
    return nets.length > 0 && nets.length === names.length
      ? rows.map((row) => nets.map((net) => row[net]).join(""))
      : undefined;
  };

  const lanes: Lane[] = inputs.width > 0 ? [{ signal: "inputs", wire: false, values: applied }] : [];
  lanes.push(...registerLanes(circuit, cycles, stored));
  const [position, state] = [read(stages.position), read(stages.state)];
  if (position)
    lanes.push({
      signal: "position number",
      wire: false,
      values: position,
      marked: position.map((bits) => bits.includes("1")),
    });
  if (state)
    lanes.push({
      signal: corrects(scheme) ? "corrected state" : "state",
      wire: false,
      values: state.map((bits) => stateText(machine, bits)),
    });
  const wrong = failingCycles(simulation, run, cycles[cycles.length - 1]);
  const failing = new Set(wrong);
  const ordinary = given.map((bits) => bits.slice(0, matchedOutputs(circuit).length));
  lanes.push({ signal: "outputs", wire: false, values: ordinary, marked: cycles.map((cycle) => failing.has(cycle)) });
  const flag = given.map((bits) => bits.slice(-1));
  if (errorOutput)
    lanes.push({ signal: "error flag", wire: true, values: flag, marked: flag.map((bit) => bit === "1") });
  return { circuit, cycles, lanes, judged: wrong !== undefined };
}
