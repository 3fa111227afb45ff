import { alarmNames } from "../circuit/alarms.js";
import type { Circuit, CircuitParts } from "../circuit/circuit.js";
import { designIn } from "../circuit/edited-design.js";
import { faninsOf, type Netlist, netNamed } from "../circuit/netlist.js";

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
  const fed = (own: Netlist, name: string): string => own.names[faninsOf(own, netNamed(own, name))[0]];
  const direct = new Set(
    flipflops.filter((name, bit) => standIns[bit] === name && fed(netlist, name) === fed(machine.netlist, name)),
  );
  return {
    alarms: added.length > 0 && (machine.alarms || own.length > 0) ? [...own, ...added] : machine.alarms,
    design: design && {
      ...designIn(design, netlist, (flipflop) => direct.has(flipflop)),
      ports: [...design.ports, ...added.map((name) => ({ name, direction: "output" as const, bits: [name] }))],
    },
  };
}
