import { editNetlist } from "../../circuit/apply.js";
import { findNet, isMacro, type Netlist } from "../../circuit/netlist.js";
import { ConeSimulator } from "../../diagnose/combinational/cone-simulator.js";
import type { Rails } from "../../diagnose/combinational/rails.js";
import { type Tolerance, Tolerances } from "../../diagnose/combinational/tolerance.js";
import { bitOf, type Mask } from "../../simulate/masks.js";
import { constantNets, type Edits, faultsOf } from "../edits.js";
import type { Evidence } from "../evidence.js";
import { type Wiring, wiringOf } from "../search/wiring.js";

/** The model with some edits, simulated in three values. Nets have the model's numbers. The edits must not close a loop. */
export class TernaryTrial {
  readonly wiring: Wiring;
  readonly simulator: ConeSimulator;
  readonly tolerances: Tolerances;
  readonly failing: Mask;
  readonly wrongOutputs: readonly number[];
  private readonly values: Map<number, Rails> = new Map();

  constructor(
    readonly model: Netlist,
    readonly sample: Evidence,
    readonly edits: Edits = [],
  ) {
    this.wiring = wiringOf(model, edits);
    const edited = edits.length === 0 ? model : editNetlist(model, faultsOf(model, edits));
    this.simulator = new ConeSimulator(edited, sample.inputs);
    this.tolerances = new Tolerances(this.simulator, sample.expected);
    this.failing = this.tolerances.failing;
    this.wrongOutputs = [...this.tolerances.wrong.keys()];
    const { zero, not } = this.simulator.logic;
    const constants = [zero, not(zero)];
    constantNets(model).forEach((net, value) => this.values.set(net, constants[value]));
    for (const edit of edits) if (edit.at === "stem") this.values.set(edit.net, constants[edit.value]);
  }

  /** The net's number in the simulator's netlist. */
  edited(net: number): number {
    return findNet(this.simulator.netlist, this.model.names[net]) as number;
  }

  value(net: number): Rails {
    if (!this.values.has(net)) this.values.set(net, this.simulator.value(this.edited(net)));
    return this.values.get(net) as Rails;
  }

  pins(net: number): Rails[] {
    return this.wiring.drivers[net].map((driver) => this.value(driver));
  }

  tolerance(net: number): Tolerance {
    return this.tolerances.ofNet(this.edited(net));
  }

  isStuck(net: number): boolean {
    return this.edits.some((edit) => edit.at === "stem" && edit.net === net);
  }

  isOpenMacro(net: number): boolean {
    return isMacro(this.model, net) && !this.isStuck(net);
  }

  /** The bits that `pattern` puts on the macro's pins: `0`, `1` and `x`. */
  cubeAt(net: number, pattern: number): string {
    return this.pins(net)
      .map(([ones, zeros]) => (bitOf(ones, pattern) ? "1" : bitOf(zeros, pattern) ? "0" : "x"))
      .join("");
  }
}
