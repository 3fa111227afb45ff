import { Op } from "../../circuit/netlist.js";
import { memoized } from "../../support/memo.js";
import { didYouMean, listed, plural } from "../../support/words.js";
import type { FindCell } from "./hierarchy.js";
import { type Instance, isSupply, Module, type Port } from "./module.js";

/** One copy of a module in the flat design. */
interface Copy {
  readonly module: Module;
  readonly prefix: string;
  /** The flat net of each of the module's nets, where it has one yet. */
  readonly nets: (number | undefined)[];
  /** For a cell of another file, the line of the design that uses it. */
  readonly line?: number;
}

const portsByName = memoized((module: Module) => {
  const ports = new Map<string, Port[]>();
  for (const port of module.ports) ports.set(port.name, [...(ports.get(port.name) ?? []), port]);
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

/** The port of `cell` that each connection goes to. */
function connectedPorts(parent: Module, { connections, line }: Instance, cell: Module): Port[] {
  if (!cell.orderedPorts && connections.some(({ port }) => port === undefined))
    throw parent.source.error(
      `the ports of ${cell.name} are connected in order, and its library gives them none`,
      line,
      {
        hint: "connect them by name, or use the Verilog form of the library",
      },
    );
  const taken = new Set<Port>();
  return connections.map(({ port: name }, i) => {
    const candidates = name === undefined ? cell.ports.slice(i, i + 1) : portsByName(cell).get(name);
    const port = candidates?.find((candidate) => !taken.has(candidate));
    if (port) return taken.add(port) && port;
    // A netlist may connect power pins that the library's model leaves out.
    if (!candidates && name !== undefined && isSupply(name)) return { name, direction: "input", nets: [], line };
    if (name === undefined)
      throw parent.source.error(
        `${cell.name} has ${plural(cell.ports.length, "port")}, not ${connections.length}`,
        line,
      );
    if (candidates) throw parent.source.error(`port ${name} of ${cell.name} is connected twice`, line, { word: name });
    const names = cell.ports.map((other) => other.name);
    const hint = didYouMean(name, names) ?? `its ports are ${listed(names)}`;
    throw parent.source.error(`${cell.name} has no port ${name}`, line, { word: name, hint });
  });
}

/** `top` with every instance replaced by its contents. A net inside instance `u1` is called `u1.net`. */
export function flatten(top: Module, findCell: FindCell): Module {
  if (top.instances.length === 0) return top;
  const flat = new Module(top.name, top.source, top.line);
  flat.orderedPorts = top.orderedPorts;
  const topNets = top.names.map((name, net) => (top.inner[net] ? flat.innerNet(name) : flat.net(name)));
  for (const port of top.ports) flat.ports.push(port);
  const pending: Copy[] = [{ module: top, prefix: "", nets: topNets }];
  for (let copy = pending.pop(); copy; copy = pending.pop()) {
    const { module, prefix, nets, line: useLine } = copy;
    const flatNet = (net: number): number => (nets[net] ??= flat.innerNet(prefix + module.names[net]));
    for (const gate of module.gates)
      flat.gates.push({
        ...gate,
        output: flatNet(gate.output),
        inputs: gate.inputs.map(flatNet),
        line: useLine ?? gate.line,
      });
    for (const { output, next, clock, line, ...rest } of module.flipflops) {
      const pins = {
        output: flatNet(output),
        next: flatNet(next),
        clock: clock === undefined ? clock : flatNet(clock),
      };
      flat.flipflops.push({ ...rest, ...pins, line: useLine ?? line });
    }
    for (const clock of module.clocks) flat.clocks.push(flatNet(clock));
    const children = module.instances.map((instance): Copy => {
      const cell = findCell(instance.cell) as Module;
      const line = useLine ?? instance.line;
      const bound: (number | undefined)[] = [];
      const ports = connectedPorts(module, instance, cell);
      // Inputs come first, since a cell may hand one straight to an output.
      for (const direction of ["input", "output"]) {
        ports.forEach((port, i) => {
          if (port.direction === direction) bind(flat, port, instance.connections[i].nets.map(flatNet), bound, line);
        });
      }
      return {
        module: cell,
        prefix: `${prefix}${instance.name}.`,
        nets: bound,
        line: cell.source === top.source ? useLine : line,
      };
    });
    for (const child of children.reverse()) pending.push(child);
  }
  return flat;
}

/** Joins a port to the nets outside it. As in Verilog, unequal widths meet at the right and are filled with zeros. */
function bind(flat: Module, port: Port, outside: readonly number[], bound: (number | undefined)[], line: number): void {
  if (outside.length === 0) return;
  const tieLow = (output: number): number => {
    flat.gates.push({ output, logic: Op.Const0, inputs: [], line, wiring: true });
    return output;
  };
  for (let bit = 1; bit <= Math.max(port.nets.length, outside.length); bit++) {
    const [inner, outer] = [port.nets.at(-bit), outside.at(-bit)];
    if (inner === undefined) {
      if (port.direction === "output") tieLow(outer as number);
    } else if (outer === undefined) {
      if (port.direction === "input") bound[inner] = tieLow(flat.innerNet("zero"));
    } else if (bound[inner] === undefined) bound[inner] = outer;
    else flat.wire(outer, bound[inner], line);
  }
}
