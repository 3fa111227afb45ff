import { InputError, type InputErrorDetails, type Place } from "../support/errors.js";
import { checkLimit } from "../support/limits.js";
import { NameTable } from "../support/name-table.js";
import { didYouMean, listed } from "../support/words.js";
import type { Cover } from "./cover.js";
import { faninCone, faninsOf, logicOf, type Netlist, nextStateNets, Op, sourceCount } from "./netlist.js";

const UNDRIVEN = -1;
const [UNSEEN, ON_PATH] = [-1, -2];

/** A combinational loop. Each of `nets` drives the next. */
export class LoopError extends InputError {
  constructor(
    readonly nets: readonly string[],
    details: InputErrorDetails,
  ) {
    super(`combinational loop through ${listed(nets)}`, details);
  }
}

/**
 * Collects nets in any order and checks them: one driver each, no combinational loop. Methods take and give
 * handles, which `build` renumbers. `line` is where the file says it, for errors.
 */
export class NetlistBuilder {
  /** Filled by `build`. */
  readonly warnings: string[] = [];
  private readonly suffixes: Map<string, number> = new Map();
  private readonly names: string[] = [];
  private readonly handles: NameTable = new NameTable(this.names);
  private readonly ops: number[] = [];
  private readonly lines: number[] = [];
  private readonly firstPin: number[] = [];
  private readonly pinCount: number[] = [];
  private readonly covers: (Cover | undefined)[] = [];
  private readonly pins: number[] = [];
  private readonly inputs: number[] = [];
  private readonly flipflops: number[] = [];
  private readonly gates: number[] = [];
  private readonly powerup: string[] = [];
  private readonly outputs: number[] = [];
  private readonly outputNames: string[] = [];

  constructor(
    readonly name: string,
    private readonly placeOfLine?: (line: number, word: string) => Place,
  ) {}

  has(name: string): boolean {
    return this.handles.find(name) !== undefined;
  }

  nameOf(handle: number): string {
    return this.names[handle];
  }

  /** The net of that name, which may be defined later. */
  net(name: string, line: number = 0): number {
    const handle = this.handles.intern(name);
    if (handle === this.ops.length) {
      this.ops.push(UNDRIVEN);
      this.lines.push(line);
      this.firstPin.push(0);
      this.pinCount.push(0);
      this.covers.push(undefined);
    }
    return handle;
  }

  /** `stem`, or `stem_2` and so on: a name that no net has so far. */
  freshName(stem: string): string {
    let name = stem;
    while (this.has(name)) {
      const suffix = (this.suffixes.get(stem) ?? 1) + 1;
      this.suffixes.set(stem, suffix);
      name = `${stem}_${suffix}`;
    }
    return name;
  }

  input(name: string, line: number = 0): number {
    return this.define(name, Op.Input, [], line, this.inputs);
  }

  /** `powerup` is `0`, `1` or `x`. */
  flipflop(name: string, next: number, powerup: string = "x", line: number = 0): number {
    this.powerup.push(powerup);
    return this.define(name, Op.FlipFlop, [next], line, this.flipflops);
  }

  gate(name: string, logic: Op | Cover, fanins: ArrayLike<number>, line: number = 0): number {
    checkLimit("gates", this.gates.length + 1);
    if (typeof logic === "number") return this.define(name, logic, fanins, line, this.gates);
    const handle = this.define(name, Op.Cover, fanins, line, this.gates);
    this.covers[handle] = logic;
    return handle;
  }

  output(name: string, net: number = this.net(name)): void {
    this.outputs.push(net);
    this.outputNames.push(name);
  }

  /** Adds the gates of `netlist` on the given sources, under the names that `rename` gives. Returns every net's handle. */
  copyGates(netlist: Netlist, sources: readonly number[], rename: (name: string) => string = (name) => name): number[] {
    const handles = [...sources];
    for (let net = sourceCount(netlist); net < netlist.names.length; net++) {
      const fanins = Array.from(faninsOf(netlist, net), (fanin) => handles[fanin]);
      handles.push(this.gate(rename(netlist.names[net]), logicOf(netlist, net), fanins));
    }
    return handles;
  }

  /** Adds the flip-flops of `netlist`, given every net's handle. */
  copyFlipflops(netlist: Netlist, handles: readonly number[]): void {
    nextStateNets(netlist).forEach((next, bit) =>
      this.flipflop(netlist.names[netlist.inputCount + bit], handles[next], netlist.powerup[bit]),
    );
  }

  /** Adds all of `netlist`, with each pin and output on the handle that `read` gives for its driver. */
  copyRewired(netlist: Netlist, read: (driver: number) => number): void {
    netlist.names.forEach((name, net) => {
      const pins = Array.from(faninsOf(netlist, net), read);
      if (net < netlist.inputCount) this.input(name);
      else if (net < sourceCount(netlist)) this.flipflop(name, pins[0], netlist.powerup[net - netlist.inputCount]);
      else this.gate(name, logicOf(netlist, net), pins);
    });
    netlist.outputNames.forEach((name, i) => this.output(name, read(netlist.outputs[i])));
  }

  build(): Netlist {
    const undriven: number[] = [];
    this.ops.forEach((op, handle) => op === UNDRIVEN && undriven.push(handle));
    const { order, numbers } = this.sort();
    const faninStart = new Int32Array(order.length + 1);
    const fanins = new Int32Array(this.pins.length);
    const ops = new Uint8Array(order.length);
    order.forEach((handle, net) => {
      ops[net] = this.ops[handle] === UNDRIVEN ? Op.Const0 : this.ops[handle];
      faninStart[net + 1] = faninStart[net] + this.pinCount[handle];
      for (let i = 0; i < this.pinCount[handle]; i++)
        fanins[faninStart[net] + i] = numbers[this.pins[this.firstPin[handle] + i]];
    });
    const netlist: Netlist = {
      name: this.name,
      names: order.map((handle) => this.names[handle]),
      inputCount: this.inputs.length,
      flipflopCount: this.flipflops.length,
      ops,
      faninStart,
      fanins,
      covers: order.map((handle) => this.covers[handle]),
      outputs: Int32Array.from(this.outputs, (handle) => numbers[handle]),
      outputNames: this.outputNames,
      powerup: this.powerup.join(""),
    };
    if (undriven.length > 0) this.checkUndriven(netlist, undriven, numbers);
    return netlist;
  }

  private define(name: string, op: Op, fanins: ArrayLike<number>, line: number, group: number[]): number {
    const handle = this.net(name, line);
    if (this.ops[handle] !== UNDRIVEN) {
      const hint = this.lines[handle] ? `its first driver is on line ${this.lines[handle]}` : undefined;
      throw new InputError(`net ${name} has two drivers`, this.details(name, line, hint));
    }
    this.ops[handle] = op;
    this.lines[handle] = line;
    this.firstPin[handle] = this.pins.length;
    this.pinCount[handle] = fanins.length;
    for (let i = 0; i < fanins.length; i++) this.pins.push(fanins[i]);
    group.push(handle);
    return handle;
  }

  /** Depth first with a stack of its own. Gates that already follow their fan-ins keep their order. */
  private sort(): { order: number[]; numbers: Int32Array } {
    const order = [...this.inputs, ...this.flipflops];
    const numbers = new Int32Array(this.names.length).fill(UNSEEN);
    order.forEach((handle, net) => (numbers[handle] = net));
    const pinsDone = new Int32Array(this.names.length);
    const path: number[] = [];
    const visit = (root: number): void => {
      if (numbers[root] === UNSEEN) path.push(root);
      while (path.length > 0) {
        const handle = path[path.length - 1];
        numbers[handle] = ON_PATH;
        if (pinsDone[handle] === this.pinCount[handle]) {
          numbers[handle] = order.push(handle) - 1;
          path.pop();
          continue;
        }
        const fanin = this.pins[this.firstPin[handle] + pinsDone[handle]++];
        if (numbers[fanin] === ON_PATH) throw this.loopError(path.slice(path.indexOf(fanin)));
        if (numbers[fanin] === UNSEEN) path.push(fanin);
      }
    };
    for (const roots of [this.gates, this.outputs, this.pins]) roots.forEach(visit);
    return { order, numbers };
  }

  private loopError(loop: readonly number[]): LoopError {
    const names = loop.map((handle) => this.names[handle]).reverse();
    const line = this.lines[loop[loop.length - 1]];
    return new LoopError(names, this.details(names[0], line, "every loop needs a flip-flop"));
  }

  private checkUndriven(netlist: Netlist, undriven: readonly number[], numbers: Int32Array): void {
    const live = faninCone(netlist, [...netlist.outputs, ...nextStateNets(netlist)]);
    for (const handle of undriven.filter((used) => numbers[used] >= 0)) {
      const [name, line] = [this.names[handle], this.lines[handle]];
      if (live[numbers[handle]])
        throw new InputError(`nothing drives net ${name}`, this.details(name, line, didYouMean(name, this.names)));
      this.warnings.push(
        `nothing drives net ${name}${line ? ` (line ${line})` : ""}; it reaches no output, and is held at 0`,
      );
    }
  }

  private details(subject: string, line: number, hint?: string): InputErrorDetails {
    return { subject, hint, place: line ? this.placeOfLine?.(line, subject) : undefined };
  }
}
