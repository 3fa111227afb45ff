import { faninsOf, isTie, type Netlist } from "../../circuit/netlist.js";
import { memoized } from "../../support/memo.js";
import { constantNets, type Edits } from "../edits.js";

type Lists = readonly (readonly number[])[];

interface Sorting {
  /** The model's nets, each after its drivers. Those on or behind a loop are missing. */
  readonly order: readonly number[];
  /** By net: its place in `order`. */
  readonly position: readonly number[];
}

function sorted(drivers: Lists, readers: Lists): Sorting {
  const nets = drivers.length;
  const [order, position, waiting]: number[][] = [[], drivers.map(() => 0), drivers.map(() => 0)];
  for (let net = 0; net < nets; net++) {
    for (const driver of drivers[net]) if (driver < nets) waiting[net]++;
    if (waiting[net] === 0) order.push(net);
  }
  for (let at = 0; at < order.length; at++) {
    position[order[at]] = at;
    for (const reader of readers[order[at]]) if (--waiting[reader] === 0) order.push(reader);
  }
  return { order, position };
}

/** Who drives whom in an edited model. Nets keep the model's numbers, so `order` says which come first. */
export class Wiring implements Sorting {
  readonly order: readonly number[];
  readonly position: readonly number[];

  constructor(
    readonly model: Netlist,
    /** By net: what drives each of its pins. */
    readonly drivers: Lists,
    /** By net: the macros that it drives, once for each pin. */
    readonly readers: Lists,
    /** By output: its net. */
    readonly outputs: readonly number[],
    /** By net: the outputs that it drives. */
    readonly ports: Lists,
    sorting: Sorting = sorted(drivers, readers),
  ) {
    this.order = sorting.order;
    this.position = sorting.position;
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
    const sources: number[] = constantNets(model);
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

const ownWiring = memoized((model: Netlist) => {
  const drivers = model.names.map((_, net) => Array.from(faninsOf(model, net)));
  const [readers, ports] = [0, 1].map(() => Array.from({ length: drivers.length + 2 }, (): number[] => []));
  drivers.forEach((pins, net) => pins.forEach((driver) => readers[driver].push(net)));
  model.outputs.forEach((net, output) => ports[net].push(output));
  return new Wiring(model, drivers, readers, Array.from(model.outputs), ports);
});

function move(lists: (readonly number[])[], item: number, from: number, to: number): void {
  lists[from] = lists[from].toSpliced(lists[from].indexOf(item), 1);
  lists[to] = [...lists[to], item];
}

/** Shares with the model's own wiring whatever the edits leave alone. */
export function wiringOf(model: Netlist, edits: Edits): Wiring {
  const own = ownWiring(model);
  if (edits.every((edit) => edit.at === "row" || edit.at === "stem")) return own;
  const [drivers, readers, outputs, ports] = [
    own.drivers.slice(),
    own.readers.slice(),
    own.outputs.slice(),
    own.ports.slice(),
  ];
  let inOrder = true;
  for (const edit of edits) {
    if (edit.at === "pin") {
      move(readers, edit.net, drivers[edit.net][edit.pin], edit.source);
      drivers[edit.net] = drivers[edit.net].with(edit.pin, edit.source);
      inOrder &&= edit.source >= drivers.length || own.position[edit.source] < own.position[edit.net];
    } else if (edit.at === "output") {
      move(ports, edit.output, outputs[edit.output], edit.source);
      outputs[edit.output] = edit.source;
    }
  }
  return new Wiring(model, drivers, readers, outputs, ports, inOrder ? own : undefined);
}
