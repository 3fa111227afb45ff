// Turns the changes of a dump into one vector a cycle.
import type { Circuit } from "../../circuit/circuit.js";
import { padsOf } from "../../circuit/pads.js";
import { Level, type Listener, type Watched } from "./changes.js";
import { Recorder } from "./recorder.js";
import type { Binding } from "./scope.js";
import type { Signal } from "./signals.js";

/** What decides the samples: they are the same for all circuits with one plan. Numbers are places in the levels. */
export interface Plan {
  readonly watched: readonly Watched[];
  readonly size: number;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** The place `flag` is 1 in the steps where the edge occurs. */
  readonly edges: readonly { clock: number; level: number; flag: number }[];
  /** The place `enable` is 0 where the wire floats. Nothing else is known of who drives it. */
  readonly pads: readonly { wire: number; enable: number }[];
  /** The resets that act with no clock. */
  readonly resets: readonly { input: string; wire: number; active: number }[];
  /** In place of edges: the time from one sample to the next. With neither, each change of the inputs ends a pattern. */
  readonly period?: number;
  /** In Verilog a clock that leaves x makes an edge, and in VHDL it does not. */
  readonly edgesFromUnknown: boolean;
}

/** The place of a level that stays unknown. */
const ABSENT = 0;

export function planOf(circuit: Circuit, binding: Binding, timing: Pick<Plan, "period" | "edgesFromUnknown">): Plan {
  const watched = new Map<string, Watched>();
  let size = ABSENT + 1;
  const placeOf = (signal?: Signal): number => {
    if (!signal) return ABSENT;
    const { variable, position } = signal;
    const kept = watched.get(variable.code) ?? { code: variable.code, size: variable.size, offset: size };
    if (!watched.has(variable.code)) size += variable.size;
    watched.set(variable.code, kept);
    return kept.offset + position;
  };
  const [inputs, outputs] = [binding.inputs.map(placeOf), binding.outputs.map(placeOf)];
  const edges = binding.edges.map(({ signal, falling, input }) => {
    const edge = { clock: placeOf(signal), level: falling ? Level.Low : Level.High, flag: size++ };
    if (input !== undefined && circuit.inputs.includes(input)) inputs[circuit.inputs.indexOf(input)] = edge.flag;
    return edge;
  });
  const pads = padsOf(circuit)
    .filter(({ enable }) => outputs[enable] === ABSENT)
    .map(({ input, enable }) => ({ wire: inputs[input], enable: (outputs[enable] = size++) }));
  const resets = (circuit.design?.asynchronous.length ? circuit.resets : []).map(({ input, active }) => ({
    input,
    wire: inputs[circuit.inputs.indexOf(input)],
    active,
  }));
  return { watched: [...watched.values()], size, inputs, outputs, edges, pads, resets, ...timing };
}

export class Sampler implements Listener {
  readonly levels: Uint8Array;
  readonly inputs: Recorder;
  readonly outputs: Recorder;
  /** When the dump begins, and when it was turned off. */
  began?: number;
  pausedAt?: number;
  /** The first time at which an input changed together with an edge. */
  racedAt?: number;
  /** The first reset that came and went between two samples. */
  missedReset?: { input: string; time: number; cycle: number };
  /** The levels at the end of the last time. */
  private readonly before: Uint8Array;
  /** For each reset, when it was asserted, if no sample has seen that yet. */
  private readonly unseen: (number | undefined)[] = [];

  constructor(
    private readonly plan: Plan,
    file: string,
  ) {
    this.levels = new Uint8Array(plan.size).fill(Level.Unknown);
    this.before = this.levels.slice();
    [this.inputs, this.outputs] = [plan.inputs, plan.outputs].map((taps) => new Recorder(Int32Array.from(taps), file));
  }

  settled(time: number): void {
    const { plan, levels, before } = this;
    if (this.began === undefined) this.began = time;
    else if (plan.edges.length > 0) this.sampleAtEdges(time);
    else if (plan.period !== undefined || this.inputsChanged()) this.endPattern(time);
    for (let i = 0; i < plan.resets.length; i++) {
      const { input, wire, active } = plan.resets[i];
      const since = this.unseen[i];
      if (levels[wire] === active && (before[wire] !== active || since !== undefined)) this.unseen[i] = since ?? time;
      else if (since !== undefined) this.missedReset ??= { input, time: since, cycle: this.inputs.count + 1 };
    }
    before.set(levels);
  }

  paused(time: number): boolean {
    if (this.inputs.count > 0) this.pausedAt = time;
    else this.began = undefined;
    return this.inputs.count > 0;
  }

  /** The file ends at `time`. */
  end(time: number): void {
    if (this.plan.edges.length === 0 && this.began !== undefined) this.endPattern(time);
  }

  private inputsChanged(): boolean {
    return this.plan.inputs.some((place) => this.before[place] !== this.levels[place]);
  }

  private endPattern(time: number): void {
    const { period, inputs } = this.plan;
    if (period !== undefined) while ((this.inputs.count + 1) * period <= time) this.record();
    else if (this.inputs.count > 0 || inputs.some((place) => this.before[place] <= Level.High)) this.record();
  }

  private sampleAtEdges(time: number): void {
    const { plan, levels, before } = this;
    let any = false;
    for (const { clock, level, flag } of plan.edges) {
      const left = plan.edgesFromUnknown ? before[clock] !== level : before[clock] === 1 - level;
      const occurs = left && levels[clock] === level;
      before[flag] = levels[flag] = occurs ? Level.High : Level.Low;
      any ||= occurs;
    }
    if (!any) return;
    if (this.racedAt === undefined && this.inputsChanged()) this.racedAt = time;
    this.record();
  }

  private record(): void {
    const { plan, before } = this;
    for (const { wire, enable } of plan.pads)
      before[enable] = before[wire] === Level.Floating ? Level.Low : Level.Unknown;
    if (this.unseen.length > 0) this.unseen.fill(undefined);
    this.inputs.add(before);
    this.outputs.add(before);
  }
}
