import { faninsOf, isTie, type Netlist } from "../../circuit/netlist.js";
import { memoized } from "../../support/memo.js";
import { constantNet, type Edits } from "../edits.js";

type Lists = readonly (readonly number[])[];

/** Who drives whom in an edited model. Nets keep the model's numbers, so `order` says which come first. */
export class Wiring {
  /** By net: the macros that it drives, once for each pin. */
  readonly readers: Lists;
  /** By net: the outputs that it drives. */
  readonly ports: Lists;
  /** The model's nets, each after its drivers. Those on or behind a loop are missing. */
  readonly order: readonly number[];
  /** By net: its place in `order`. */
  readonly position: readonly number[];

  constructor(
    readonly model: Netlist,
    readonly drivers: Lists,
    readonly outputs: readonly number[],
  ) {
    const nets = model.names.length;
    const [readers, ports]: number[][][] = [[], []];
    for (let net = 0; net < nets + 2; net++) [readers[net], ports[net]] = [[], []];
    const [order, position, waiting]: number[][] = [[], drivers.map(() => 0), drivers.map(() => 0)];
    for (let net = 0; net < nets; net++) {
      for (const driver of drivers[net]) {
        readers[driver].push(net);
        if (driver < nets) waiting[net]++;
      }
      if (waiting[net] === 0) order.push(net);
    }
    for (let at = 0; at < order.length; at++) {
      position[order[at]] = at;
      for (const reader of readers[order[at]]) if (--waiting[reader] === 0) order.push(reader);
    }
    outputs.forEach((net, output) => ports[net].push(output));
    [this.readers, this.ports, this.order, this.position] = [readers, ports, order, position];
  }

  get hasLoop(): boolean {
    return this.order.length < this.drivers.length;
  }

  /** The nets that reach one of `roots`, these included, each marked with 1. */
  coneOf(roots: readonly number[]): number[] {
    return this.spread(roots, this.drivers);
  }

  /**
   * What could drive a pin of `sink` without closing a loop, or with no sink an output: the constants, the
   * sink's own drivers, then all other nets.
   */
  sourcesFor(sink?: number): number[] {
    const { model } = this;
    const taken = this.spread(sink === undefined ? [] : [sink], this.readers);
    const sources = [constantNet(model, 0), constantNet(model, 1)];
    for (const nets of [sink === undefined ? [] : this.drivers[sink], this.order]) {
      for (const net of nets) {
        if (taken[net] !== 0 || isTie(model, net)) continue;
        sources.push(net);
        taken[net] = 1;
      }
    }
    return sources;
  }

  /** Constants are outside the array, and so are never marked or followed. */
  private spread(roots: readonly number[], neighbours: Lists): number[] {
    const marks = this.position.slice().fill(0);
    const pending = roots.slice();
    for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
      if (net >= marks.length || marks[net] === 1) continue;
      marks[net] = 1;
      for (const neighbour of neighbours[net]) pending.push(neighbour);
    }
    return marks;
  }
}

const ownWiring = memoized(
  (model: Netlist) =>
    new Wiring(
      model,
      model.names.map((_, net) => Array.from(faninsOf(model, net))),
      Array.from(model.outputs),
    ),
);

export function wiringOf(model: Netlist, edits: Edits): Wiring {
  const own = ownWiring(model);
  if (edits.every((edit) => edit.at === "row" || edit.at === "stem")) return own;
  const [drivers, outputs] = [own.drivers.slice(), own.outputs.slice()];
  for (const edit of edits) {
    if (edit.at === "pin") drivers[edit.net] = drivers[edit.net].with(edit.pin, edit.source);
    if (edit.at === "output") outputs[edit.output] = edit.source;
  }
  return new Wiring(model, drivers, outputs);
}
