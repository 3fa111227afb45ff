// Clocked processes, in both languages.
import { addTo } from "../../support/multimap.js";
import { indented } from "./layout.js";

export type Load = readonly [target: string, value: string];

/** While `signal` is `active`, these are loaded in place of the data. */
export interface Override {
  readonly signal: string;
  readonly active: 0 | 1;
  readonly loads: readonly Load[];
}

export interface Process {
  readonly clock: string;
  readonly falling: boolean;
  /** The first that is active wins. */
  readonly asynchronous: readonly Override[];
  readonly synchronous?: Override;
  readonly loads: readonly Load[];
}

/** A flip-flop in the identifiers and expressions of one language. */
export interface Clocked {
  readonly identifier: string;
  readonly clock: string;
  readonly falling: boolean;
  readonly next: string;
  readonly controls: readonly { readonly signal: string; readonly active: 0 | 1; readonly value: string }[];
}

/** The flip-flops that one process can write. */
export function byProcess<T extends Clocked>(flipflops: readonly T[]): T[][] {
  const groups = new Map<string, T[]>();
  for (const flipflop of flipflops) {
    const { clock, falling, controls } = flipflop;
    const key = JSON.stringify([clock, falling, controls.map(({ signal, active }) => [signal, active])]);
    addTo(groups, key, flipflop);
  }
  return [...groups.values()];
}

export function processOf(group: readonly Clocked[], gather: (loads: Load[]) => Load[] = (loads) => loads): Process {
  const [{ clock, falling, controls }] = group;
  const asynchronous = controls.map(({ signal, active }, k) => {
    return { signal, active, loads: gather(group.map((each) => [each.identifier, each.controls[k].value])) };
  });
  return { clock, falling, asynchronous, loads: gather(group.map(({ identifier, next }) => [identifier, next])) };
}

const statements = (loads: readonly Load[]): string[] =>
  indented(loads.map(([target, value]) => `${target} <= ${value};`));

/** `first` begins the branch that loads the data. */
export function verilogProcess(process: Process, first: readonly string[] = []): string[] {
  const { clock, falling, asynchronous, synchronous, loads } = process;
  const events = [{ signal: clock, active: !falling }, ...asynchronous];
  const overrides = [...asynchronous, synchronous ?? []].flat();
  const branches = overrides.flatMap(({ signal, active, loads }, k) => [
    `${k === 0 ? "" : "end else "}if (${active ? "" : "!"}${signal}) begin`,
    ...statements(loads),
  ]);
  return [
    "(* keep *)",
    `always @(${events.map(({ signal, active }) => `${active ? "pos" : "neg"}edge ${signal}`).join(" or ")})`,
    ...indented([
      ...branches,
      overrides.length > 0 ? "end else begin" : "begin",
      ...indented(first),
      ...statements(loads),
      "end",
    ]),
  ];
}

/** `last` ends every branch that writes. */
export function vhdlProcess(process: Process, last: readonly string[] = []): string[] {
  const { clock, falling, asynchronous, synchronous, loads } = process;
  const test = ({ signal, active }: Override): string => `if ${signal} = '${active}' then`;
  const atEdge = synchronous
    ? indented([test(synchronous), ...statements(synchronous.loads), "else", ...statements(loads), "end if;"])
    : statements(loads);
  const branches = [
    ...asynchronous.map((override) => [test(override), ...statements(override.loads)]),
    [`if ${falling ? "falling" : "rising"}_edge(${clock}) then`, ...atEdge],
  ].flatMap(([head, ...body], k) => [k === 0 ? head : `els${head}`, ...body, ...indented(last)]);
  const loaded = asynchronous.flatMap(({ loads }) => loads.flatMap(([, value]) => value.split(" & ")));
  const read = new Set([
    clock,
    ...asynchronous.map(({ signal }) => signal),
    ...loaded.filter((value) => !/^['"]/.test(value)),
  ]);
  return [`process (${[...read].join(", ")})`, "begin", ...indented([...branches, "end if;"]), "end process;"];
}
