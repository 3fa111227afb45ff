import { busesOf } from "../../circuit/buses.js";
import type { Circuit } from "../../circuit/circuit.js";
import type { Vectors } from "../../circuit/vectors.js";
import type { PortValues, Workload } from "../../circuit/workload.js";
import { InputError } from "../../support/errors.js";
import { finish, type Steps } from "../../support/steps.js";
import { tagged, withHidden } from "../../support/tag.js";
import { grouped, listed } from "../../support/words.js";
import { type Source, stemOf } from "../source.js";
import { readChanges } from "./changes.js";
import { type ByteStream, type Header, readHeader } from "./header.js";
import { type Plan, planOf, Sampler } from "./sampler.js";
import { type Binding, chooseScope, findClock, isOwnDump, scopesNamed } from "./scope.js";
import { CYCLE } from "./write.js";

export interface WorkloadOptions {
  /** Of a VCD file: the instance that is the circuit, such as `tb.dut`. Default: the one that has its ports. */
  readonly scope?: string;
  /** Of a VCD file: the signal before whose rising edges it is sampled, for a circuit that names no clock. */
  readonly clock?: string;
}

const UNITS = ["fs", "ps", "ns", "us", "ms", "s"];

function timeText({ timescale }: Header, time: number): string {
  if (!timescale) return `time ${grouped(time)}`;
  let [value, unit] = [time * timescale.factor, UNITS.indexOf(timescale.unit)];
  for (; unit >= 0 && unit < UNITS.length - 1 && value > 0 && value % 1000 === 0; unit++) value /= 1000;
  return `${grouped(value)} ${UNITS[unit] ?? timescale.unit}`;
}

function* sampleChanges(stream: ByteStream, header: Header, plan: Plan): Steps<PortValues> {
  const { file } = stream;
  const sampler = new Sampler(plan, file);
  const { time, cut } = yield* readChanges(stream, header, plan.watched, sampler);
  sampler.end(time);
  const { began, pausedAt, racedAt, missedReset: reset } = sampler;
  const at = (when: number): string => timeText(header, when);
  const notes = [
    began && `The dump begins at ${at(began)}; what the design did before is not replayed.`,
    pausedAt !== undefined && `The dump is turned off at ${at(pausedAt)}, and the workload ends there.`,
    cut && `Its file ends in the middle of a change, at ${at(time)}.`,
    reset &&
      `The reset ${reset.input} comes at ${at(reset.time)} and goes before the edge of cycle ${grouped(reset.cycle)}, so no cycle holds it${reset.cycle === 1 ? '; start = "reset" stands for it' : ""}.`,
  ];
  const doubts =
    racedAt === undefined
      ? []
      : [
          `Inputs change at the time of a clock edge, first at ${at(racedAt)}, and their old values are taken. If the design saw the new ones, let the test bench change them between edges.`,
        ];
  const [inputs, outputs] = [sampler.inputs.vectors(), sampler.outputs.vectors()];
  return { inputs, outputs, notes: notes.filter((note) => typeof note === "string"), doubts };
}

function whenSampled({ edges }: Binding, { period }: Plan): string {
  if (period !== undefined) return `every ${period} ns`;
  if (edges.length === 0) return "before each change of its inputs";
  return `just before each ${listed(edges.map(({ clock, falling }) => `${falling ? "falling" : "rising"} edge of ${clock}`))}`;
}

function unknownInputs(circuit: Circuit, { unknown, words }: Vectors, held: ReadonlyMap<number, unknown>): string[] {
  const isUnknown = (place: number): boolean =>
    !held.has(place) && !!unknown?.subarray(place * words, (place + 1) * words).some((word) => word !== 0);
  const names = busesOf(circuit.inputs).flatMap(({ name, places }) => (places.some(isUnknown) ? [name] : []));
  return names.length === 0 ? [] : [`It has x or z on ${listed(names)} at times.`];
}

/** A workload over the declarations of a file. Its changes are read once for each set of ports that is asked for. */
export function workloadOf(
  stream: ByteStream,
  header: Header,
  { scope, clock }: WorkloadOptions,
  known: Map<string, PortValues> = new Map(),
): Workload {
  const { file } = stream;
  if (scope !== undefined) scopesNamed(header, scope, file);

  function* sample(circuit: Circuit, held: ReadonlyMap<number, unknown>): Steps<PortValues> {
    let binding = chooseScope(header, circuit, held, { file, scope });
    const period = isOwnDump(header) ? CYCLE : undefined;
    const named = binding.edges.map((edge) => edge.clock);
    if (clock !== undefined && named.length > 0 && !named.includes(clock))
      throw new InputError(
        `clock is for a circuit that names none, and ${circuit.name} has ${listed([...new Set(named)])}`,
      );
    if (named.length === 0 && !period && (circuit.flipflops.length > 0 || clock !== undefined))
      binding = { ...binding, edges: [findClock(header, binding.scope, circuit, file, clock)] };
    const plan = planOf(circuit, binding, { period, edgesFromUnknown: !/\b(?:ghdl|nvc)\b/i.test(header.version) });
    const key = JSON.stringify(plan);
    const values = known.get(key) ?? (yield* sampleChanges(stream, header, plan));
    known.set(key, values);
    const when = whenSampled(binding, plan);
    if (values.inputs.count === 0)
      throw new InputError(`${file} gives no pattern: ${binding.scope} is sampled ${when}, and there is none`);
    const notes = [
      `The workload is sampled in ${binding.scope || "its top scope"}, ${when}.`,
      ...unknownInputs(circuit, values.inputs, held),
      ...values.notes,
    ];
    return { ...values, notes };
  }

  const within = (chosen: string): Workload => workloadOf(stream, header, { scope: chosen, clock }, known);
  return tagged("Workload", withHidden({ name: stemOf(file), scopes: [...header.scopes.keys()] }, { sample, within }));
}

/** A dump that is short enough to be held in memory. */
export function readVcd({ file, text }: Source, options: WorkloadOptions): Workload {
  const bytes = new TextEncoder().encode(text);
  const read = (buffer: Uint8Array, position: number): number => {
    const part = bytes.subarray(position, position + buffer.length);
    buffer.set(part);
    return part.length;
  };
  const stream = { file, size: bytes.length, read };
  return workloadOf(stream, finish(readHeader(stream)), options);
}
