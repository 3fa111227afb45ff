// What is left of a circuit once stuck-at faults are built in: constants are carried forward, and unread logic goes.
import { editNetlist } from "../circuit/apply.js";
import { NetlistBuilder } from "../circuit/builder.js";
import { type Circuit, makeCircuit } from "../circuit/circuit.js";
import type { Cover } from "../circuit/cover.js";
import type { Design } from "../circuit/design.js";
import { designIn } from "../circuit/edited-design.js";
import type { StuckFault } from "../circuit/fault.js";
import { lowerGate, ternaryLogic } from "../circuit/lower.js";
import { faninsOf, findNet, isTie, type Netlist, netNamed, Op, sourceCount } from "../circuit/netlist.js";

interface Gate {
  readonly logic: Op | Cover;
  readonly pins: readonly number[];
}

const INVERTING: readonly Op[] = [Op.Not, Op.Nand, Op.Nor, Op.Xnor];

/** The gate without its constant pins, given that they do not settle it. One with a single pin left keeps its name. */
function narrowed(netlist: Netlist, net: number, values: readonly string[]): Gate {
  const [all, op, cover] = [[...faninsOf(netlist, net)], netlist.ops[net] as Op, netlist.covers[net]];
  const pins = all.filter((pin) => values[pin] === "x");
  if (pins.length === all.length) return { logic: cover ?? op, pins };
  if (cover) {
    const cubes = cover.cubes
      .filter((cube) => all.every((pin, i) => cube[i] === "-" || values[pin] === "x" || values[pin] === cube[i]))
      .map((cube) => [...cube].filter((_, i) => values[all[i]] === "x").join(""));
    return { logic: { width: pins.length, cubes: [...new Set(cubes)], value: cover.value }, pins };
  }
  const isParity = op === Op.Xor || op === Op.Xnor;
  const inverts = INVERTING.includes(op) !== (isParity && all.filter((pin) => values[pin] === "1").length % 2 === 1);
  if (pins.length === 1) return { logic: inverts ? Op.Not : Op.Buf, pins };
  return { logic: isParity ? (inverts ? Op.Xnor : Op.Xor) : op, pins };
}

/** A constant that an output or a flip-flop still needs is a tie, which is no fault site. */
function swept(netlist: Netlist): Netlist {
  const { names, inputCount } = netlist;
  const values = names.map(() => "x");
  const gates = names.map((_, net): Gate => {
    const pins = [...faninsOf(netlist, net)];
    if (net < sourceCount(netlist)) return { logic: netlist.ops[net] as Op, pins };
    values[net] = lowerGate(
      ternaryLogic,
      netlist,
      net,
      pins.map((pin) => values[pin]),
    );
    if (values[net] === "x") return narrowed(netlist, net, values);
    return { logic: values[net] === "1" ? Op.Tie1 : Op.Tie0, pins: [] };
  });
  const live = new Set(netlist.outputs);
  for (const net of live) for (const pin of gates[net].pins) live.add(pin);
  const builder = new NetlistBuilder(netlist.name);
  const handleOf = (net: number): number => builder.net(names[net]);
  gates.forEach(({ logic, pins }, net) => {
    if (net < inputCount) builder.input(names[net]);
    else if (!live.has(net)) return;
    else if (net < sourceCount(netlist))
      builder.flipflop(names[net], handleOf(pins[0]), netlist.powerup[net - inputCount]);
    else builder.gate(names[net], logic, pins.map(handleOf));
  });
  netlist.outputs.forEach((net, i) => builder.output(netlist.outputNames[i], handleOf(net)));
  return builder.build();
}

/** The nets and their readers that can be faulty. */
export function lineCount(netlist: Netlist): number {
  const isLine = (net: number): boolean => !isTie(netlist, net);
  return [[...netlist.names.keys()], netlist.fanins, netlist.outputs].reduce(
    (sum, nets) => sum + nets.filter(isLine).length,
    0,
  );
}

/** Whether the gates from the nets named `ends` to those named `roots` are the same in both netlists. */
function sameGates(before: Netlist, after: Netlist, roots: readonly string[], ends: readonly unknown[]): boolean {
  const pinNames = (netlist: Netlist, net: number): string[] =>
    Array.from(faninsOf(netlist, net), (pin) => netlist.names[pin]);
  const pending = new Set(roots);
  for (const name of pending) {
    const [old, net] = [netNamed(before, name), findNet(after, name)];
    if (net === undefined || before.ops[old] !== after.ops[net]) return false;
    const pins = pinNames(before, old);
    if (JSON.stringify(pins) !== JSON.stringify(pinNames(after, net))) return false;
    for (const pin of pins) if (!ends.includes(pin) && netNamed(before, pin) >= sourceCount(before)) pending.add(pin);
  }
  return true;
}

function designAfter(design: Design, before: Netlist, after: Netlist): Design {
  const entries = new Map(design.flipflops.map((entry) => [entry.flipflop, entry]));
  const settled = new Map(design.asynchronous.map(({ flipflop, settled }) => [flipflop, settled]));
  // Gates do not say which instance they came from, so an export must take none from its source.
  const instances = design.instances?.map((instance) => ({ ...instance, changed: true }));
  return designIn({ ...design, instances }, after, (flipflop) => {
    const entry = entries.get(flipflop);
    if (!entry) return false;
    const ends = [entry.data, entry.gate, ...entry.controls.flatMap(({ signal, value }) => [signal, value])];
    return sameGates(before, after, [flipflop, settled.get(flipflop) ?? flipflop], ends);
  });
}

/** The bits of a state of `before` that belong to flip-flops that `after` still has. */
export function projected(bits: string, before: Netlist, after: Netlist): string {
  const names = after.names.slice(after.inputCount, sourceCount(after));
  return names.map((name) => bits[netNamed(before, name) - before.inputCount]).join("");
}

/** The circuit with the faults built in and the logic that they leave idle taken out. Its ports stay. */
export function simplified(circuit: Circuit, faults: readonly StuckFault[]): Circuit {
  const before = circuit.netlist;
  const netlist = swept(editNetlist(before, faults));
  const codes = circuit.codes?.map(({ state, code }) => ({ state, code: projected(code, before, netlist) }));
  return makeCircuit({
    ...circuit,
    netlist,
    table: undefined,
    codes: new Set(codes?.map(({ code }) => code)).size === codes?.length ? codes : undefined,
    reset: projected(circuit.reset, before, netlist),
    resets: netlist.flipflopCount > 0 ? circuit.resets : [],
    design: circuit.design && designAfter(circuit.design, before, netlist),
  });
}
