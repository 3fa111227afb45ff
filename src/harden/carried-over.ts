import { alarmNames } from "../circuit/alarms.js";
import type { Circuit, CircuitParts } from "../circuit/circuit.js";
import type { Netlist } from "../circuit/netlist.js";

/**
 * The machine's design and alarms, as they read in the `netlist` around it. `standIns` names, for each of the machine's
 * flip-flops, the net that its logic now reads.
 */
export function carriedOver(
  machine: Circuit,
  netlist: Netlist,
  standIns: readonly string[],
): Pick<CircuitParts, "design" | "alarms"> {
  const { design, flipflops, outputs } = machine;
  const added = netlist.outputNames.slice(outputs.length);
  const own = alarmNames(machine);
  // Behind a correction an asynchronous reset still acts at once, but the register itself is written only by the clock.
  const direct = new Set(flipflops.filter((name, bit) => standIns[bit] === name));
  return {
    alarms: added.length > 0 && (machine.alarms || own.length > 0) ? [...own, ...added] : machine.alarms,
    design: design && {
      ...design,
      ports: [...design.ports, ...added.map((name) => ({ name, direction: "output" as const, bits: [name] }))],
      asynchronous: design.asynchronous.filter(({ flipflop }) => direct.has(flipflop)),
    },
  };
}
