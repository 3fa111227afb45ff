import { listed } from "../../support/words.js";
import { gateOf } from "../../synthesize/cells.js";
import type { Bit, Cell, YosysModule } from "../../synthesize/yosys.js";
import type { Control, Module } from "../design/module.js";
import { danglingGates } from "./dangling.js";
import { PULL_CELLS } from "./dialect.js";
import type { SourceFiles } from "./files.js";
import { type CellFlipflop, flipflopOf } from "./flipflops.js";
import { withThreeStates } from "./floating.js";
import { BitNets } from "./nets.js";
import { plain } from "./rtlil.js";
import { bitsOf, initialValues, rangeOf, type WireBit, wireBits } from "./wires.js";

export interface ModuleOptions {
  readonly files: SourceFiles;
  /** Whether the variable of that name starts at 0 by its type. */
  isTwoState(name: string): boolean;
  /** The names of the bits of instances' ports. */
  readonly innerPorts: ReadonlySet<string>;
  /** Whether even a gate that nothing reads stays. */
  readonly isNetlist: boolean;
}

/** Fills `module` from a flat one of Yosys's. Cells that are not Yosys's simplest stay instances. */
export class ModuleReader {
  readonly nets: BitNets;
  readonly wires: readonly WireBit[];
  private readonly cells: readonly [string, Cell][];
  /** The bits that an input, a gate or a flip-flop always drives. */
  private readonly driven: Set<Bit> = new Set();

  constructor(
    private readonly module: Module,
    private readonly yosys: YosysModule,
    private readonly options: ModuleOptions,
  ) {
    this.nets = new BitNets(module, options.files);
    this.wires = wireBits(yosys);
    const pulled = Object.values(yosys.cells).flatMap(({ type, connections }) =>
      PULL_CELLS.includes(type) ? Object.values(connections).flat() : [],
    );
    this.cells = withThreeStates(yosys, new Set(pulled));
    const gates = this.cells.map(([, cell]) => gateOf(cell));
    const flipflops = this.cells.flatMap(([, cell]) => flipflopOf(cell) ?? []);
    for (const part of [...gates, ...flipflops]) if (part) this.driven.add(part.output);
    this.nameNets();
    this.addFlipflops(flipflops);
    const dangling = danglingGates(yosys, options.isNetlist ? [] : this.cells.map(([, cell]) => cell));
    this.cells.forEach(([name, cell], i) => {
      const gate = gates[i];
      if (!gate) return flipflopOf(cell) || this.addOther(name, cell);
      const inputs = gate.pins.map((pin) => this.nets.net(pin));
      return module.gates.push({
        output: this.nets.net(gate.output),
        logic: gate.logic,
        inputs,
        wiring: dangling.has(cell),
        line: this.nets.line(cell.attributes.src),
      });
    });
    this.addPorts();
    this.tieUndriven();
  }

  private portBits(direction: string): ReturnType<typeof bitsOf> {
    const { ports, netnames } = this.yosys;
    return Object.keys(ports).flatMap((name) =>
      ports[name].direction === direction ? bitsOf(name, netnames[name]) : [],
    );
  }

  private nameNets(): void {
    const { module, nets, driven } = this;
    const [inputs, pads, outputs] = ["input", "inout", "output"].map((direction) => this.portBits(direction));
    for (const { bit } of inputs) driven.add(bit);
    // A pad that is always driven is a net apart from what drives it.
    const isApart = ({ bit }: { bit: Bit }): boolean => typeof bit === "string" || driven.has(bit);
    for (const { name } of pads.filter(isApart)) module.net(name);
    for (const { bit, name, src } of [...inputs, ...pads.filter((pad) => !isApart(pad))]) {
      nets.offer(bit, name);
      if (nets.name(bit) !== name)
        throw module.error(`the inputs ${nets.name(bit)} and ${name} drive one net`, nets.line(src));
    }
    for (const { bit, name } of [this.wires.filter(({ register }) => register), outputs, this.wires].flat())
      nets.offer(bit, name);
    for (const { name } of outputs) module.net(name);
  }

  private addFlipflops(flipflops: CellFlipflop[]): void {
    const { module, nets } = this;
    const registers = this.wires.filter(({ register }) => register);
    const ranks = new Map([...registers.entries()].reverse().map(([rank, { bit }]) => [bit, rank]));
    const rankOf = ({ output }: CellFlipflop): number => ranks.get(output) ?? registers.length;
    const initial = initialValues(this.yosys);
    const floating = new Set(
      this.cells.flatMap(([, { type, connections }]) => (type === "$_TBUF_" ? connections.Y : [])),
    );
    const pads = new Set(this.portBits("inout").map(({ bit }) => bit));
    for (const { cell, output, next, clock, falling, controls } of flipflops.sort((a, b) => rankOf(a) - rankOf(b))) {
      const [name, line] = [nets.name(output), nets.line(cell.attributes.src)];
      if (pads.has(output) && (floating.has(next) || [next, ...controls.map(({ value }) => value)].includes("z")))
        throw module.error(`the register ${name} stores a z`, line, {
          hint: "keep the value and its enable in two registers: assign pad = enable ? value : 1'bz",
        });
      const valueOf = (value: Bit): Control["value"] =>
        typeof value === "number" ? nets.net(value) : value === "1" ? "1" : "0";
      module.flipflops.push({
        output: nets.net(output),
        next: nets.net(next),
        clock: nets.net(clock),
        falling,
        powerup: initial.get(output) ?? (this.options.isTwoState(name) ? "0" : "x"),
        controls: controls.map(({ signal, active, value }) => ({
          signal: nets.net(signal),
          active,
          value: valueOf(value),
        })),
        line,
      });
    }
  }

  private addOther(name: string, { type, attributes, connections, parameters }: Cell): void {
    const { module, nets } = this;
    const line = nets.line(attributes.src);
    const pin = (port: string): number => nets.net(connections[port][0]);
    if (type === "$_TBUF_") module.threeStates.push({ output: pin("Y"), data: pin("A"), enable: pin("E"), line });
    else if (/^\$_DLATCH_[NP]_$/.test(type))
      module.latches.push({
        output: pin("Q"),
        data: pin("D"),
        enable: pin("E"),
        active: type.endsWith("P_") ? 1 : 0,
        line,
      });
    else if (PULL_CELLS.includes(type)) {
      for (const bit of Object.values(connections).flat())
        if (typeof bit === "number")
          module.pulls.push({ output: nets.net(bit), level: PULL_CELLS.indexOf(type) as 0 | 1, line });
    } else if (type === "$mem_v2")
      throw module.error("this memory is written at two different clock edges, or at none", line);
    else if (/^\$(?!_)/.test(type)) throw module.error(`a cell of type ${type} cannot be made from gates`, line);
    else {
      const values = Object.entries(parameters).map(([key, value]): [string, string] => [
        /^\$\d+$/.test(key) ? `${Number(key.slice(1)) - 1}` : key,
        /^[01xz]+$/.test(value) ? value : `"${value.replace(/(?<=^[01xz]* *) $/, "")}"`,
      ]);
      const ports = Object.entries(connections).map(([port, bits]) => ({
        port: /^\$\d+$/.test(port) ? undefined : port,
        position: Number(port.slice(1)) || 0,
        nets: bits.toReversed().map((bit) => nets.net(bit)),
      }));
      module.instances.push({
        cell: plain(type),
        name: plain(name),
        connections: ports.sort((a, b) => a.position - b.position),
        parameters: values.length > 0 ? new Map(values) : undefined,
        line,
      });
    }
  }

  private addPorts(): void {
    const { module, nets, yosys } = this;
    for (const [name, { direction }] of Object.entries(yosys.ports)) {
      const wire = yosys.netnames[name];
      const [bits, line] = [bitsOf(name, wire), nets.line(wire.attributes.src)];
      const portNets = bits.map(({ bit, name }) => {
        if (direction === "output") return nets.net(bit);
        const own = module.net(name);
        if (own !== nets.find(bit) && bit !== "z")
          module.threeStates.push({ output: own, data: nets.net(bit), enable: nets.net("1"), line });
        return own;
      });
      const names = bits.map((bit) => bit.name);
      module.ports.push({
        name: plain(name),
        direction,
        nets: portNets,
        names,
        range: rangeOf(wire),
        signed: wire.signed ? true : undefined,
        line,
      });
    }
  }

  /**
   * An open port, a spare bit of a bus and a word beyond the end of a memory are 0. A wire with no driver at all is
   * more likely a slip, and stays an error.
   */
  private tieUndriven(): void {
    const { module, nets } = this;
    const hasDriver = new Uint8Array(module.names.length);
    for (const parts of [module.gates, module.flipflops, module.latches, module.threeStates, module.pulls])
      for (const { output } of parts) hasDriver[output] = 1;
    const onInstances = module.instances.flatMap(({ connections }) =>
      connections.flatMap((connection) => connection.nets),
    );
    for (const net of [module.portNets("input"), module.portNets("inout"), onInstances].flat()) hasDriver[net] = 1;
    const isRead = new Set([...module.portNets("output"), ...module.flipflops.map(({ next }) => next)]);
    for (const { inputs, wiring } of module.gates)
      for (const net of inputs) if (!wiring && !hasDriver[net]) isRead.add(net);
    const outputs = this.portBits("output");
    const portBits = new Set(outputs.map(({ name }) => name));
    const open = outputs.flatMap(({ bit, name }) => (bit === "z" ? name : []));
    const isLoose = (bit: Bit): boolean => typeof bit === "number" && !hasDriver[nets.find(bit) ?? -1];
    for (const { bit, name, wire, src } of this.wires) {
      const net = nets.find(bit) as number;
      if (!isLoose(bit) || module.names[net] !== name || !isRead.has(net)) continue;
      if (
        !portBits.has(name) &&
        !this.options.innerPorts.has(name) &&
        !/\]\[\d+\]$/.test(name) &&
        wire.bits.every(isLoose)
      )
        throw module.error(`nothing drives net ${name}`, nets.line(src));
      open.push(name);
    }
    hasDriver.forEach((has, net) => {
      if (!has && (module.inner[net] || isRead.has(net))) module.tie(net, 0, module.line);
    });
    if (open.length > 0) module.source.remarks.warn(`nothing drives ${listed(open)}, taken as 0`);
  }
}
