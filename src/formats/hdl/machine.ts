import type { StateCode } from "../../circuit/circuit.js";
import { stateCubes } from "../../circuit/encode.js";
import { rowsByState, type StateTable } from "../../circuit/state-table.js";
import { product } from "./expressions.js";
import type { Scope } from "./scope.js";

export interface Branch {
  /** Left out where the row holds on every input. */
  readonly condition?: string;
  /** The constant of the next state. */
  readonly to?: string;
  /** The outputs that the row sets to 1. */
  readonly raises: readonly string[];
}

export interface StateCase {
  readonly constant: string;
  readonly code: string;
  /** The word that a protected register holds for it. */
  readonly stored?: string;
  /** The test by which the state is recognised. */
  readonly condition: string;
  readonly branches: readonly Branch[];
}

/** A state table as one process. On unused codes too it acts exactly as the circuit's gates do. */
export interface Machine {
  /** The buses of the present and the next state. */
  readonly state: string;
  readonly next: string;
  readonly width: number;
  /** Set where states are told by a few bits, so that several may answer at once: each gathers its next state here. */
  readonly target?: string;
  readonly outputs: readonly string[];
  readonly cases: readonly StateCase[];
}

export interface MachineParts {
  readonly table: StateTable;
  readonly codes: readonly StateCode[];
  readonly stored?: readonly StateCode[];
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

/** The bits of a bus that is declared from `width - 1` down to 0. */
export function busBits(scope: Scope, bus: string, width: number): string[] {
  return Array.from({ length: width }, (_, i) => scope.dialect.index(bus, width - 1 - i));
}

export function machineOf({ table, codes, stored, inputs, outputs }: MachineParts, scope: Scope): Machine {
  const { dialect } = scope;
  const [state, next, width] = [scope.like("state"), scope.like("next_state"), codes[0].code.length];
  const cubes = stateCubes(codes.map(({ code }) => code));
  const target = cubes.some((cube) => cube.includes("-")) ? scope.like("target") : undefined;
  const constants = table.states.map((name) => scope.like(name, "S"));
  const stateBits = busBits(scope, state, width);
  const cases = rowsByState(table).map((rows, from) => ({
    constant: constants[from],
    code: codes[from].code,
    stored: stored?.[from].code === codes[from].code ? undefined : stored?.[from].code,
    condition: product(dialect, cubes[from], stateBits) as string,
    branches: rows
      .map(({ input, to, output }) => ({
        condition: product(dialect, input, inputs),
        to: to === undefined || to === from ? undefined : constants[to],
        raises: outputs.filter((_, bit) => output[bit] === "1"),
      }))
      .filter(({ to, raises }) => to !== undefined || raises.length > 0),
  }));
  return { state, next, width, target, outputs, cases };
}
