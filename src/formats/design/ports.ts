// Which port of a cell each connection of an instance goes to.
import { memoized } from "../../support/memo.js";
import { addTo } from "../../support/multimap.js";
import { didYouMean, listed, plural } from "../../support/words.js";
import type { Instance, Module, Port } from "./module.js";
import { supplyLevel } from "./supplies.js";

const portsByName = memoized((module: Module) => {
  const ports = new Map<string, Port[]>();
  for (const port of module.ports) addTo(ports, port.name, port);
  // BLIF connects a bus bit by bit.
  for (const { direction, nets, line } of module.ports) {
    for (const net of nets) {
      const name = module.names[net];
      if (!ports.has(name)) ports.set(name, [{ name, direction, nets: [net], line }]);
    }
  }
  for (const net of module.clocks) {
    const name = module.names[net];
    if (!ports.has(name)) ports.set(name, [{ name, direction: "input", nets: [net], line: module.line }]);
  }
  return ports;
});

const padsOf = memoized((module: Module) => new Set(module.portNets("inout")));

/** Nothing for a power pin that the cell's model leaves out. */
export function connectedPorts(parent: Module, { connections, line }: Instance, cell: Module): (Port | undefined)[] {
  if (!cell.orderedPorts && connections.some(({ port }) => port === undefined)) {
    const hint = "connect them by name, or use the Verilog form of the library";
    throw parent.error(`the ports of ${cell.name} are connected in order, and its library gives them none`, line, {
      hint,
    });
  }
  const taken = new Set<Port>();
  return connections.map(({ port: name, nets }, i) => {
    const candidates = name === undefined ? cell.ports.slice(i, i + 1) : portsByName(cell).get(name);
    const port = candidates?.find((candidate) => !taken.has(candidate));
    if (port) {
      taken.add(port);
      return port;
    }
    if (name === undefined)
      throw parent.error(`${cell.name} has ${plural(cell.ports.length, "port")}, not ${connections.length}`, line);
    if (candidates) throw parent.error(`port ${name} of ${cell.name} is connected twice`, line, { word: name });
    if (supplyLevel(name) !== undefined || (nets.length > 0 && nets.every((net) => parent.supplies.has(net))))
      return undefined;
    // Under any other name, it is on an inout port, and no pin of the model is missing that it could stand for.
    const isPad = nets.length === 1 && padsOf(parent).has(nets[0]);
    const isConnected = (other: Port): boolean => connections.some((each) => each.port === other.name);
    if (isPad && cell.isCell && cell.ports.every((other) => isConnected(other) || cell.supplies.has(other.nets[0])))
      return undefined;
    const names = cell.ports.map((other) => other.name);
    const hint = didYouMean(name, names) ?? `its ports are ${listed(names)}`;
    throw parent.error(`${cell.name} has no port ${name}`, line, { word: name, hint });
  });
}
