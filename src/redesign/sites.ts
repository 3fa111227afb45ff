import type { StuckFault } from "../circuit/fault.js";
import { faninsOf, findNet, isTie, type Netlist } from "../circuit/netlist.js";

/** Whether a fault that was found on an earlier form of the netlist still names one of its lines. */
export function hasSite(netlist: Netlist, { net: name, sink, pin, output }: StuckFault): boolean {
  const [net, gate] = [findNet(netlist, name), sink === undefined ? undefined : findNet(netlist, sink)];
  if (net === undefined || isTie(netlist, net)) return false;
  if (sink === undefined && !output) return true;
  const drivers = gate !== undefined ? faninsOf(netlist, gate) : output ? netlist.outputs : new Int32Array();
  if (pin !== undefined) return drivers[pin - 1] === net;
  return drivers.includes(net) && drivers.indexOf(net) === drivers.lastIndexOf(net);
}
