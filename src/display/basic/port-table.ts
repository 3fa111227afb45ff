// A table with a row for each cycle and a column for each port.
import { busValue } from "../../circuit/buses.js";
import { stateText } from "../../circuit/start.js";
import { vectorText } from "../../circuit/vectors.js";
import { distinctlyNamed } from "../../simulate/rows.js";
import type { Simulation } from "../../simulate/simulate.js";
import { listed } from "../../support/words.js";
import type { Table } from "../view.js";
import {
  bitsOf,
  differingText,
  everChanges,
  PRIME,
  type Role,
  shownValue,
  sideNames,
  type Signal,
  signalLabel,
  signalsOf,
  unitOf,
} from "./traces.js";

/** In characters. */
const [TABLE_WIDTH, WIDEST_CELL, WIDTH_OF_DIFFERS] = [130, 60, 16];
/** More single bits than this share a column. */
export const MOST_SINGLE_BITS = 10;
const MOST_BITS_OF_A_STATE = 16;

export interface Field {
  readonly name: string;
  readonly valueAt: (cycle: number) => number | string;
}

/** Columns that are shown or left out together. Lower ranks are kept first. */
interface Group {
  readonly label: string;
  readonly fields: readonly Field[];
  readonly width: number;
  readonly rank: number;
}

/** Each row is made when it is first read, since a display reads only a few of millions. */
function lazyRows(count: number, rowAt: (index: number) => object): readonly object[] {
  const isIndex = (key: string | symbol): boolean =>
    typeof key === "string" && /^\d+$/.test(key) && Number(key) < count;
  return new Proxy([], {
    get: (target, key) =>
      key === "length" ? count : isIndex(key) ? rowAt(Number(key)) : (Reflect.get(target, key) as unknown),
    has: (target, key) => isIndex(key) || Reflect.has(target, key),
  });
}

/** The heading of a column of bits, one for each name. */
export const bitsHeading = (names: readonly string[]): string =>
  names.length > 4 ? `${names[0]}…${names.at(-1)}` : names.join(" ");

function fieldsOf(signal: Signal, name: string, valueOf: (bits: string) => number | string, paired: boolean): Field[] {
  const { twin } = signal;
  const own = { name, valueAt: (cycle: number) => valueOf(bitsOf(signal, cycle)) };
  return twin && paired ? [own, { name: name + PRIME, valueAt: (cycle) => valueOf(bitsOf(twin, cycle)) }] : [own];
}

function groupOf(signal: Signal, label: string, asBits: boolean, differing: ReadonlySet<Signal>): Group {
  const { role, places } = signal;
  const differs = differing.has(signal);
  const fields = fieldsOf(signal, label, asBits ? (bits) => bits : shownValue, differs);
  const cell = Math.min(WIDEST_CELL, asBits ? places.length : 2 + Math.ceil(places.length / 4));
  const rank =
    role === "probe" ? 0 : differs && role === "output" ? 1 : !everChanges(signal) ? 5 : role === "input" ? 2 : 3;
  return { label, fields, rank, width: fields.reduce((sum, { name }) => sum + Math.max(name.length, cell) + 2, 0) };
}

function groupsOf(simulation: Simulation, cycles: readonly number[]): Group[] {
  const signals = signalsOf(simulation);
  const differing = new Set(signals.filter((signal) => cycles.some((cycle) => differingText([signal], cycle) !== "")));
  const ofRole = (role: Role): Group[] => {
    const all = signals.filter((signal) => signal.role === role);
    const apart = all.map((signal) => groupOf(signal, signalLabel(signal), false, differing));
    // The ports of a benchmark are dozens of single bits, which read best as one row of them.
    if (role === "probe" || all.length <= MOST_SINGLE_BITS || all.some(({ places }) => places.length > 1)) return apart;
    const places = all.map((signal) => signal.places[0]);
    const { twin } = all[0];
    const joined = {
      ...all[0],
      places,
      twin: twin && { vectors: twin.vectors, places: all.flatMap((signal) => signal.twin?.places ?? []) },
    };
    return [
      groupOf(
        joined,
        bitsHeading(all.map(signalLabel)),
        true,
        new Set(all.some((signal) => differing.has(signal)) ? [joined] : []),
      ),
    ];
  };
  const state = stateField(simulation);
  const states = state ? [{ label: "state", fields: [state], width: MOST_BITS_OF_A_STATE, rank: 2 }] : [];
  return [...ofRole("input"), ...states, ...ofRole("probe"), ...ofRole("output")];
}

/** A state that has a name, or is short enough to be typed as a start. A design's registers are shown by `probe`. */
function stateField({ runs: [{ circuit, states }] }: Simulation, whole: boolean = false): Field | undefined {
  const isShort = (whole || states.width <= MOST_BITS_OF_A_STATE) && !circuit.design;
  if (states.width === 0 || !(circuit.codes || isShort)) return undefined;
  return { name: "state", valueAt: (cycle) => stateText(circuit, vectorText(states, cycle)) };
}

export function tableOver(fields: readonly Field[], count: number, cycleAt: (row: number) => number): Table {
  const columns = distinctlyNamed(fields, []);
  const rowAt = (row: number): object =>
    Object.fromEntries(columns.map(({ name, valueAt }) => [name, valueAt(cycleAt(row))]));
  return { rows: lazyRows(count, rowAt), columns: columns.map(({ name }) => name) };
}

/** The rows that a display shows decide which columns it has. */
const ROWS_SHOWN = 50;

/** The given cycles, from 1, or all. As many ports as fit are shown, and all are saved. */
export function portTable(simulation: Simulation, only?: readonly number[]): Table {
  const count = only?.length ?? simulation.runs[0].inputs.count;
  const cycleAt = (row: number): number => (only ? only[row] - 1 : row);
  const signals = signalsOf(simulation).filter(({ role }) => role !== "flip-flop");
  const outputs = signals.filter(({ role }) => role === "output");
  const number: Field = { name: unitOf(simulation), valueAt: (cycle) => cycle + 1 };
  const differs: Field[] = simulation.compared
    ? [{ name: "differs", valueAt: (cycle) => differingText(outputs, cycle) }]
    : [];

  const watched = (simulation.failing ?? []).slice(0, ROWS_SHOWN).map((cycle) => cycle - 1);
  const groups = groupsOf(simulation, watched);
  let room = TABLE_WIDTH - number.name.length - differs.length * WIDTH_OF_DIFFERS;
  const kept = new Set<Group>();
  for (const group of [...groups].sort((a, b) => a.rank - b.rank)) {
    if (group.width > room && group.rank > 0 && kept.size > 0) continue;
    kept.add(group);
    room -= group.width;
  }
  const shown = groups.flatMap((group) => (kept.has(group) ? group.fields : []));
  const hidden = groups.flatMap((group) => (kept.has(group) ? [] : [group.label]));
  const [first, second] = sideNames(simulation);
  const title = [
    shown.some(({ name }) => name.endsWith(PRIME)) && second && `Plain columns: ${first}. With ${PRIME}: ${second}.`,
    hidden.length > 0 && `Not shown: ${listed(hidden, "and", 3)}.`,
  ].filter(Boolean);

  const saved = (roles: readonly Role[]): Field[] =>
    signals
      .filter(({ role }) => roles.includes(role))
      .flatMap((signal) => fieldsOf(signal, signal.name, busValue, true));
  const state = stateField(simulation, true);
  const all = [number, ...saved(["input"]), ...saved(["probe", "output"]), ...(state ? [state] : []), ...differs];
  return {
    ...tableOver([number, ...shown, ...differs], count, cycleAt),
    title: title.join(" ") || undefined,
    whole: tableOver(all, count, cycleAt),
  };
}
