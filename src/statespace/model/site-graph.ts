import type { Circuit } from "../../circuit/circuit.js";
import { type Logic, lowerGate, lowerNetlist } from "../../circuit/lower.js";
import { fanoutsOf, type Netlist, Op, sourceCount } from "../../circuit/netlist.js";
import type { Site } from "../../circuit/sites.js";

const [FALSE, TRUE] = [0, 1];

/**
 * A circuit's cycle as two-input ANDs, in which every stem and branch has a node of its own, so that a stuck-at
 * fault is one forced node. A literal is twice a node's number, plus 1 for its complement. Node 0 is false;
 * then come the inputs and flip-flops.
 */
export class SiteGraph implements Logic<number> {
  readonly zero: number = FALSE;
  readonly inputs: number;
  readonly flipflops: number;
  readonly outputs: number;
  /** The literals of the outputs, then of the next state, then, if any output can be open, of where each is. */
  readonly roots: Int32Array;
  /** The literals that node n joins are at 2n and 2n + 1. */
  readonly operands: number[];
  /** The nodes that read node n are `readers[readerStart[n]]` up to `readers[readerStart[n + 1]]`. */
  readonly readerStart: Int32Array;
  readonly readers: Int32Array;
  readonly isRoot: Uint8Array;
  private readonly stems: number[] = [];
  private readonly branches: Int32Array;

  constructor({ netlist, open }: Pick<Circuit, "netlist" | "open">) {
    [this.inputs, this.flipflops, this.outputs] = [netlist.inputCount, netlist.flipflopCount, netlist.outputs.length];
    this.operands = new Array<number>(2 * this.firstAnd).fill(FALSE);
    this.branches = new Int32Array(netlist.fanins.length);
    const sources = Array.from({ length: sourceCount(netlist) }, (_, net) => 2 * (net + 1));
    const next = this.addGates(netlist, sources);
    const outputs = Array.from(netlist.outputs, (net) => this.and(this.stems[net], TRUE));
    const openNets = open ? lowerNetlist(this, open, sources) : [];
    this.roots = Int32Array.from([...outputs, ...next, ...Array.from(open?.outputs ?? [], (net) => openNets[net])]);

    this.isRoot = new Uint8Array(this.size);
    for (const root of this.roots) this.isRoot[root >> 1] = 1;
    this.readerStart = new Int32Array(this.size + 1);
    for (const literal of this.operands) this.readerStart[(literal >> 1) + 1]++;
    for (let node = 0; node < this.size; node++) this.readerStart[node + 1] += this.readerStart[node];
    const free = this.readerStart.slice();
    this.readers = new Int32Array(this.operands.length);
    this.operands.forEach((literal, at) => (this.readers[free[literal >> 1]++] = at >> 1));
  }

  get size(): number {
    return this.operands.length / 2;
  }

  get firstAnd(): number {
    return 1 + this.inputs + this.flipflops;
  }

  get hasOpenOutputs(): boolean {
    return this.roots.length > this.outputs + this.flipflops;
  }

  not(a: number): number {
    return a ^ 1;
  }

  and(a: number, b: number): number {
    return this.operands.push(a, b) - 2;
  }

  literalAt(site: Site): number {
    if (site.at === "stem") return this.stems[site.net];
    return site.at === "pin" ? this.branches[site.pin] : this.roots[site.output];
  }

  /** Returns the literals of the next state. */
  private addGates(netlist: Netlist, sources: readonly number[]): number[] {
    const { start } = fanoutsOf(netlist);
    const observed = new Set(netlist.outputs);
    const branch = (pin: number): number => {
      const net = netlist.fanins[pin];
      const alone = start[net + 1] - start[net] === 1 && !observed.has(net);
      return (this.branches[pin] = alone ? this.stems[net] : this.and(this.stems[net], TRUE));
    };
    for (const source of sources) this.stems.push(this.and(source, TRUE));
    for (let net = sources.length; net < netlist.names.length; net++) {
      const [pins, firstOwn]: [number[], number] = [[], this.size];
      for (let pin = netlist.faninStart[net]; pin < netlist.faninStart[net + 1]; pin++) pins.push(branch(pin));
      const literal = lowerGate(this, netlist, net, this.paired(netlist.ops[net], pins));
      this.stems.push(literal >> 1 >= firstOwn ? literal : this.and(literal, TRUE));
    }
    return Array.from({ length: this.flipflops }, (_, pin) => branch(pin));
  }

  /** Joins the pins of a wide gate as a tree, so that a change on one of them has few nodes to pass. */
  private paired(op: number, pins: number[]): number[] {
    if (op < Op.And || op > Op.Nor) return pins;
    const invert = op >= Op.Or ? 1 : 0;
    let first = 0;
    for (; pins.length - first > 2; first += 2)
      pins.push(this.and(pins[first] ^ invert, pins[first + 1] ^ invert) ^ invert);
    return pins.slice(first);
  }
}
