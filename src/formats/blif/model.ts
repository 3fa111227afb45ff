import { Op } from "../../circuit/netlist.js";
import { Module } from "../design/module.js";
import type { KissReader } from "../kiss/read.js";

const YOSYS_CONSTANTS = ["$false", "$true", "$undef"];

export class Model extends Module {
  table?: KissReader;
  /** The flip-flops that the bits of the table's codes stand for. */
  latchOrder?: readonly string[];
  private readonly inputs: Set<string> = new Set();

  get isOnlyTable(): boolean {
    return this.table !== undefined && this.gates.length + this.flipflops.length + this.instances.length === 0;
  }

  addInput(name: string, line: number): void {
    if (this.inputs.has(name)) return this.source.warn(`input ${name} is declared again, and counts once`, line);
    this.inputs.add(name);
    this.addPort(name, "input");
  }

  addConstant(name: string, one: boolean, line: number): void {
    this.gates.push({
      output: this.net(name),
      logic: one ? Op.Const1 : Op.Const0,
      inputs: [],
      line,
      wiring: YOSYS_CONSTANTS.includes(name),
      warning: name === "$undef" ? `the undefined value $undef is taken as ${Number(one)}` : undefined,
    });
  }

  /** Supplies what the file may leave unsaid. */
  finish(): void {
    const driven = new Uint8Array(this.names.length);
    for (const drivers of [this.gates, this.flipflops]) for (const { output } of drivers) driven[output] = 1;
    // Yosys can be told to leave its constants undefined.
    for (const name of YOSYS_CONSTANTS) {
      const net = this.find(name);
      if (net === undefined || driven[net] || this.inputs.has(name)) continue;
      this.addConstant(name, name === "$true", this.line);
      driven[net] = 1;
    }
    if (this.isOnlyTable)
      this.refusal = () =>
        this.source.error(`${this.name} is only a state table, and cannot be part of a netlist`, this.line);
    else if (this.ports.length === 0 && this.instances.length === 0 && this.names.length > 0) this.inferPorts(driven);
  }

  /** By the format's definition, a model that declares no ports has as such the nets with a loose end. */
  private inferPorts(driven: Uint8Array): void {
    const used = new Set([...this.gates.flatMap(({ inputs }) => inputs), ...this.flipflops.map(({ next }) => next)]);
    this.names.forEach((name, net) => {
      if (!driven[net]) this.addPort(name, "input");
      else if (!used.has(net)) this.addPort(name, "output");
    });
    this.source.remarks.note(
      `${this.name} declares no ports, so they are the nets that nothing drives or nothing uses`,
    );
  }
}
