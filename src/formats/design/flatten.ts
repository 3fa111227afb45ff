import type { FindCell } from "./hierarchy.js";
import { type Connection, type Instance, Module, type Port } from "./module.js";
import { connectedPorts } from "./ports.js";
import { supplyLevel } from "./supplies.js";

/** One copy of a module in the flat design. */
interface Copy {
  readonly module: Module;
  readonly prefix: string;
  /** The flat net of each of the module's nets, where it has one yet. */
  readonly nets: (number | undefined)[];
  /** For a library's cell, the line of the design that uses it. */
  readonly line?: number;
}

type Renumber = (old: number) => number;

function copyParts(flat: Module, module: Module, net: Renumber, at: Renumber): void {
  for (const gate of module.gates)
    flat.gates.push({ ...gate, output: net(gate.output), inputs: gate.inputs.map(net), line: at(gate.line) });
  for (const { output, next, clock, controls, line, ...rest } of module.flipflops)
    flat.flipflops.push({
      ...rest,
      output: net(output),
      next: net(next),
      clock: clock === undefined ? clock : net(clock),
      controls: controls?.map(({ signal, active, value }) => ({
        signal: net(signal),
        active,
        value: typeof value === "number" ? net(value) : value,
      })),
      line: at(line),
    });
  for (const { output, data, enable, active, line } of module.latches)
    flat.latches.push({ output: net(output), data: net(data), enable: net(enable), active, line: at(line) });
  for (const { output, data, enable, line } of module.threeStates)
    flat.threeStates.push({ output: net(output), data: net(data), enable: net(enable), line: at(line) });
  for (const { output, level, line } of module.pulls) flat.pulls.push({ output: net(output), level, line: at(line) });
  for (const [declared, value] of module.powerups) flat.powerups.set(net(declared), value);
  for (const [joined, logic] of module.wired) flat.wired.set(net(joined), logic);
  for (const clock of module.clocks) flat.clocks.push(net(clock));
  for (const [supply, level] of module.supplies) flat.markSupply(net(supply), level);
}

/** In an array of instances, a connection as wide as the port goes to each, and a wider one is shared out. */
function shareOf(
  parent: Module,
  { element, cell, line }: Instance,
  nets: readonly number[],
  port?: Port,
): readonly number[] {
  const width = port?.nets.length;
  if (!element || !port || !width || nets.length === 0 || nets.length === width) return nets;
  const { place, count } = element;
  if (nets.length === count * width) return nets.slice(place * width, (place + 1) * width);
  const message = `port ${port.name} of ${count} instances of ${cell} takes ${width} or ${count * width} bits, not ${nets.length}`;
  throw parent.error(message, line, { word: port.name });
}

/** Joins a port to the nets outside it. As in Verilog, unequal widths meet at the right, and the narrower is extended. */
function bind(
  flat: Module,
  port: Port,
  { nets: outside, signed }: Connection,
  bound: Copy["nets"],
  line: number,
): void {
  if (outside.length === 0) return;
  const tieLow = (output: number): number => flat.tie(output, 0, line);
  for (let bit = 1; bit <= Math.max(port.nets.length, outside.length); bit++) {
    const [inner, outer] = [port.nets.at(-bit), outside.at(-bit)];
    if (inner === undefined) {
      if (port.direction !== "output") continue;
      if (port.signed) flat.wire(outer as number, outside.at(-port.nets.length) as number, line);
      else tieLow(outer as number);
    } else if (outer === undefined) {
      if (port.direction === "input") bound[inner] = signed ? outside[0] : tieLow(flat.innerNet("zero"));
    } else if (bound[inner] === undefined) bound[inner] = outer;
    else flat.wire(outer, bound[inner], line);
  }
}

/** The flat nets on the ports of one instance. */
function bindPorts(
  flat: Module,
  parent: Module,
  instance: Instance,
  cell: Module,
  net: Renumber,
  line: number,
): Copy["nets"] {
  const bound: Copy["nets"] = [];
  const ports = connectedPorts(parent, instance, cell);
  // Inputs come first, since a cell may hand one straight to an output.
  for (const outputs of [false, true]) {
    ports.forEach((port, i) => {
      if ((port?.direction === "output") !== outputs) return;
      const { port: name = "", signed } = instance.connections[i];
      const nets = shareOf(parent, instance, instance.connections[i].nets, port).map(net);
      if (port) bind(flat, port, { nets, signed }, bound, line);
      else for (const supply of nets) flat.markSupply(supply, supplyLevel(name));
    });
  }
  for (const { whenOpen, nets } of cell.ports) {
    if (!whenOpen) continue;
    nets.forEach((pin, i) => {
      const level = whenOpen[i] === "1" ? 1 : 0;
      bound[pin] ??= flat.tie(flat.innerNet(level ? "one" : "zero"), level, line);
    });
  }
  return bound;
}

/**
 * `top` with every instance replaced by its contents, but for those of cells that are not defined. A net inside
 * instance `u1` is called `u1.net`.
 */
export function flatten(top: Module, findCell: FindCell): Module {
  if (top.instances.length === 0) return top;
  const flat = new Module(top.name, top.source, top.line);
  [flat.orderedPorts, flat.isConfigured] = [top.orderedPorts, top.isConfigured];
  const topNets = top.names.map((name, net) => (top.inner[net] ? flat.innerNet(name) : flat.net(name)));
  const places = new Map<Module, Map<number, number>>();
  const lineIn = (module: Module, line: number): number => {
    if (module.source === top.source && line > 0) return line;
    const lines = places.get(module) ?? new Map<number, number>();
    places.set(module, lines);
    if (!lines.has(line))
      lines.set(
        line,
        flat.lineAt(() => module.place(line)),
      );
    return lines.get(line) as number;
  };
  for (const port of top.ports) flat.ports.push({ ...port, line: lineIn(top, port.line) });
  const pending: Copy[] = [{ module: top, prefix: "", nets: topNets }];
  for (let copy = pending.pop(); copy; copy = pending.pop()) {
    const { module, prefix, nets, line: useLine } = copy;
    const flatNet: Renumber = (net) => (nets[net] ??= flat.innerNet(prefix + module.names[net]));
    const flatLine: Renumber = (line) => useLine ?? lineIn(module, line);
    copyParts(flat, module, flatNet, flatLine);
    const children: Copy[] = [];
    for (const instance of module.instances) {
      const [cell, line] = [findCell(instance, module), flatLine(instance.line)];
      if (cell) {
        const bound = bindPorts(flat, module, instance, cell, flatNet, line);
        children.push({
          module: cell,
          prefix: `${prefix}${instance.name}.`,
          nets: bound,
          line: cell.isCell ? line : useLine,
        });
      } else if (!instance.element?.place) {
        const connections = instance.connections.map((each) => ({ ...each, nets: each.nets.map(flatNet) }));
        flat.instances.push({ ...instance, connections, line });
      }
    }
    for (const child of children.reverse()) pending.push(child);
  }
  return flat;
}
