// The gates of a drop-in as expressions.
import { truthTable } from "../../../circuit/cover.js";
import { faninCone, faninsOf, type Netlist } from "../../../circuit/netlist.js";
import { gateExpression } from "../expressions.js";
import type { Scope } from "../scope.js";

export interface Wire {
  readonly target: string;
  readonly expression: string;
  /** Whether synthesis must not look through it. */
  readonly isAnchor?: boolean;
}

/** The names of the functions that the expressions call. */
export interface Helpers {
  /** 1 for a 1, and 0 for anything else: how an `if` takes its condition. */
  readonly holds: string;
  /** A multiplexer, where the language has no operator for one. */
  readonly pick: string;
}

export interface LogicPlan {
  readonly logic: Netlist;
  readonly scope: Scope;
  readonly helpers: Helpers;
  /** The nets that are read as an `if` reads them. */
  readonly conditions: ReadonlySet<number>;
  readonly barriers: ReadonlySet<number>;
}

const LONGEST_INLINED = 60;
const MADE_UP = /^n\d+(?:_[bc])?$|_part\d*(?:_\d+)?$/;

/** The places of the select, and of the pins that it passes at 0 and at 1, if the gate is a multiplexer. */
export function multiplexerPins({ covers }: Netlist, net: number): number[] | undefined {
  const cover = covers[net];
  if (cover?.width !== 3) return undefined;
  const table = truthTable(cover);
  const orders = [0, 1, 2].flatMap((select) =>
    [1, 2].map((step) => [select, (select + step) % 3, (select + 3 - step) % 3]),
  );
  const level = (row: number, pin: number): number => (row >> (2 - pin)) & 1;
  return orders.find(([select, low, high]) =>
    table.every((value, row) => value === level(row, level(row, select) ? high : low)),
  );
}

/** Writes gates in their order. One that has a single reader and no name of the user's becomes part of that reader. */
export class LogicWriter {
  readonly wires: Wire[] = [];
  private readonly asConditions: Map<number, string> = new Map();
  /** The nets whose text is more than an identifier. */
  private readonly compound: Set<number> = new Set();

  /** `texts` says how each net is written, and has the sources. */
  constructor(
    private readonly plan: LogicPlan,
    readonly texts: Map<number, string>,
  ) {}

  /** `roots` get identifiers. The gates behind `clocks` do not, so that each clock is one step from its port. */
  write(gates: readonly number[], roots: readonly number[], clocks: readonly number[] = []): void {
    const { logic, conditions, barriers, scope } = this.plan;
    const [readers, named, inClock] = [new Int32Array(logic.names.length), new Set(roots), faninCone(logic, clocks)];
    for (const net of gates) for (const pin of faninsOf(logic, net)) readers[pin]++;
    for (const net of gates) {
      const expression = this.expression(net, !inClock[net]);
      const isShort = readers[net] === 1 && expression.length <= LONGEST_INLINED && MADE_UP.test(logic.names[net]);
      const isConstant = faninsOf(logic, net).length === 0;
      if (isConstant) this.texts.set(net, expression);
      else if (!named.has(net) && !barriers.has(net) && (isShort || inClock[net] || conditions.has(net))) {
        this.texts.set(net, expression);
        this.compound.add(net);
        if (isShort && conditions.has(net)) this.asConditions.set(net, `${this.plan.helpers.holds}(${expression})`);
      } else {
        this.texts.set(net, scope.like(logic.names[net]));
        this.wires.push({ target: this.texts.get(net) as string, expression, isAnchor: barriers.has(net) });
      }
    }
  }

  private operand(net: number, readsConditions: boolean): string {
    const { logic, conditions, scope, helpers } = this.plan;
    const text = this.texts.get(net) as string;
    if (!readsConditions || !conditions.has(net))
      return this.compound.has(net) || /^(~|not )/.test(text) ? `(${text})` : text;
    if (!this.asConditions.has(net)) {
      const target = scope.like(this.compound.has(net) ? logic.names[net] : `${logic.names[net]}_holds`);
      this.wires.push({ target, expression: `${helpers.holds}(${text})` });
      this.asConditions.set(net, target);
    }
    return this.asConditions.get(net) as string;
  }

  private expression(net: number, readsConditions: boolean): string {
    const { logic, scope, helpers } = this.plan;
    const pins = Array.from(faninsOf(logic, net), (pin) => this.operand(pin, readsConditions));
    const [select, low, high] = multiplexerPins(logic, net)?.map((place) => pins[place]) ?? [];
    if (select === undefined) return gateExpression(scope.dialect, logic, net, pins);
    return scope.dialect.choice?.(select, high, low) ?? `${helpers.pick}(${select}, ${high}, ${low})`;
  }
}
