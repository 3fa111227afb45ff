import { formulaOfGate, literalOf } from "../design/formula.js";
import type { Module } from "../design/module.js";

/** An `nmos`: it passes `data` on while `control` is 1. */
export interface Switch {
  readonly output: number;
  readonly data: number;
  readonly control: number;
}

/**
 * The ISCAS-89 files model their flip-flop in transistors: two switches in a row, with inverters, that open on opposite
 * levels of the clock. If that is all that `module` is, this turns it into a flip-flop.
 */
export function recogniseMasterSlave(module: Module, switches: readonly Switch[]): boolean {
  const [inputs, outputs] = [module.portNets("input"), module.portNets("output")];
  if (switches.length !== 2 || outputs.length !== 1 || module.flipflops.length + module.instances.length > 0)
    return false;
  const drivers = new Map(module.gates.map((gate) => [gate.output, gate]));
  const traced = (net: number): { net: number; inverted: boolean } => {
    let inverted = false;
    for (let [gate, steps] = [drivers.get(net), 0]; gate && steps < drivers.size; gate = drivers.get(net), steps++) {
      const literal = literalOf(formulaOfGate(gate.logic, gate.inputs));
      if (!literal) break;
      [net, inverted] = [literal.net, inverted !== (literal.active === 0)];
    }
    return { net, inverted };
  };
  const stored = traced(outputs[0]);
  const slave = switches.find(({ output }) => output === stored.net);
  const master = switches.find((other) => other !== slave);
  if (!slave || !master) return false;
  const [held, data, clock, otherClock] = [slave.data, master.data, slave.control, master.control].map(traced);
  const sound =
    held.net === master.output &&
    inputs.includes(data.net) &&
    inputs.includes(clock.net) &&
    otherClock.net === clock.net &&
    otherClock.inverted !== clock.inverted &&
    (stored.inverted !== held.inverted) === data.inverted;
  if (!sound) return false;
  module.gates.length = 0;
  const { line } = module;
  module.flipflops.push({
    output: outputs[0],
    next: data.net,
    clock: clock.net,
    falling: clock.inverted,
    powerup: "x",
    line,
  });
  return true;
}
