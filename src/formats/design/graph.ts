import { type Formula, formulaOfGate, isAt, levelOf, ONE } from "./formula.js";
import type { Gate, Module } from "./module.js";

type Step = (net: number) => readonly number[] | undefined;

/** Marks `roots` and every net that `step` leads to from a marked one. */
export function reach(size: number, roots: readonly number[], step: Step): Uint8Array {
  const marks = new Uint8Array(size);
  const pending = [...roots];
  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    if (marks[net]) continue;
    marks[net] = 1;
    for (const next of step(net) ?? []) pending.push(next);
  }
  return marks;
}

/** `roots` and the nets that `step` leads to, each after all that it leads to, except along a loop. */
export function postorder(roots: readonly number[], step: Step): number[] {
  const order: number[] = [];
  const seen = new Set<number>();
  // The complement of a net stands for leaving it.
  const pending = roots.toReversed();
  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    if (net < 0) order.push(~net);
    else if (!seen.has(net)) {
      seen.add(net);
      pending.push(~net);
      for (const next of step(net) ?? []) pending.push(next);
    }
  }
  return order;
}

/** The gates of a flat module by the nets that they drive, also those that are added later. */
export class Graph {
  private readonly drivers: (Gate | undefined)[];
  private readonly levels: Map<number, 0 | 1 | undefined> = new Map();
  private indexed: number = 0;

  constructor(readonly module: Module) {
    this.drivers = new Array<Gate | undefined>(module.names.length).fill(undefined);
  }

  driver(net: number): Gate | undefined {
    const { gates } = this.module;
    for (; this.indexed < gates.length; this.indexed++) this.drivers[gates[this.indexed].output] = gates[this.indexed];
    return this.drivers[net];
  }

  readonly fanins: Step = (net) => this.driver(net)?.inputs;

  /** The value of a net that constants decide. */
  level(net: number): 0 | 1 | undefined {
    const { levels } = this;
    if (levels.has(net)) return levels.get(net);
    for (const each of postorder([net], (other) => (levels.has(other) ? undefined : this.fanins(other)))) {
      if (levels.has(each)) continue;
      const gate = this.driver(each);
      const tied = gate && (gate.inputs.length === 0 || gate.inputs.some((pin) => levels.get(pin) !== undefined));
      levels.set(each, tied ? levelOf(this.withLevels(gate)) : undefined);
    }
    return levels.get(net);
  }

  /** A gate's function of those of its pins that are not constant. */
  formula(gate: Gate): Formula {
    this.level(gate.output);
    return this.withLevels(gate);
  }

  private withLevels({ logic, inputs }: Gate): Formula {
    const pins = inputs.map((net) => {
      const level = this.levels.get(net);
      return level === undefined ? net : isAt(ONE, level);
    });
    return formulaOfGate(logic, pins);
  }
}
