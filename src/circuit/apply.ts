import { InputError } from "../support/errors.js";
import { plural } from "../support/words.js";
import { withBridges } from "./bridge.js";
import { NetlistBuilder } from "./builder.js";
import { type Circuit, makeCircuit, tableParts } from "./circuit.js";
import { asCube, withBit } from "./cube.js";
import { editedFanins, editsOf, tieMark } from "./edits.js";
import {
  type Fault,
  faultText,
  isNetlistEdit,
  isTransient,
  type NetlistEdit,
  type TransientFault,
  type TransitionFault,
} from "./fault.js";
import { type Netlist, netNamed, Op, sourceCount } from "./netlist.js";
import { flipflopNamed } from "./sites.js";
import { overrideTransition, stateNamed, type StateTable } from "./state-table.js";

export function withTransition(table: StateTable, fault: TransitionFault): StateTable {
  const cube = (text: string, width: number, port: string): string => {
    if (/^[01x-]*$/.test(text) && text.length === width) return asCube(text);
    throw new InputError(`${table.name} has ${plural(width, port)}, so "${text}" does not fit`, { subject: text });
  };
  const change =
    fault.to === undefined
      ? { output: cube(fault.gives ?? "", table.outputs.length, "output") }
      : { to: stateNamed(table, fault.to) };
  return overrideTransition(
    table,
    stateNamed(table, fault.state),
    cube(fault.input, table.inputs.length, "input"),
    change,
  );
}

function applyTransitions(circuit: Circuit, faults: readonly TransitionFault[]): Circuit {
  if (faults.length === 0) return circuit;
  if (!circuit.table || !circuit.codes) {
    const hint = circuit.codes ? "inject it before any fault of the netlist, and before hardening" : undefined;
    throw new InputError(`${faultText(faults[0])} needs a state table, and ${circuit.name} is a netlist`, { hint });
  }
  const parts = tableParts(
    faults.reduce(withTransition, circuit.table),
    circuit.codes.map(({ code }) => code),
  );
  return makeCircuit({
    ...circuit,
    ...parts,
    netlist: { ...parts.netlist, powerup: circuit.netlist.powerup },
    reset: circuit.reset,
  });
}

/** Sorts the gates again, which finds any loop, and adds the ties. */
function rebuild(edited: Netlist): Netlist {
  const builder = new NetlistBuilder(edited.name);
  const handles = edited.names.map((name) => builder.net(name));
  const ties = [Op.Tie0, Op.Tie1].map((op) => edited.ops.indexOf(op));
  const handleOf = (net: number): number => {
    if (net >= 0) return handles[net];
    const value = tieMark(net);
    if (ties[value] < 0) ties[value] = builder.gate(builder.freshName(`tie${value}`), value ? Op.Tie1 : Op.Tie0, []);
    return ties[value];
  };
  builder.copyRewired(edited, handleOf);
  return builder.build();
}

/** The netlist with the faults built in, all at once. Nets keep their numbers if there are only flips. */
export function editNetlist(netlist: Netlist, faults: readonly NetlistEdit[]): Netlist {
  const edits = editsOf(netlist, faults);
  const [ops, covers, outputs] = [netlist.ops.slice(), [...netlist.covers], netlist.outputs.slice()];
  const fanins = editedFanins(netlist, edits);
  const edited: Netlist = { ...netlist, ops, covers, fanins, outputs };
  for (const [net, { cover }] of edits.flips) [ops[net], covers[net]] = [Op.Cover, cover];
  for (const [output, driver] of edits.outputs) outputs[output] = driver;
  const bridges = faults.filter((fault) => fault.kind === "bridge");
  const stuckAndBridged = new Map<string, 0 | 1>();
  for (const [net, value] of edits.stuckStems) {
    const name = netlist.names[net];
    if (net >= sourceCount(netlist)) [ops[net], covers[net]] = [value ? Op.Const1 : Op.Const0, undefined];
    else if (bridges.some((bridge) => bridge.net === name || bridge.other === name)) stuckAndBridged.set(name, value);
    else
      for (const drivers of [fanins, outputs])
        drivers.forEach((driver, i) => driver === net && (drivers[i] = tieMark(value)));
  }
  const rebuilt = faults.every(({ kind }) => kind === "flip" || kind === "bridge") ? edited : rebuild(edited);
  return bridges.length === 0 ? rebuilt : withBridges(rebuilt, bridges, stuckAndBridged);
}

/** The net that an upset or a glitch complements. */
export function struckNet(netlist: Netlist, fault: TransientFault): number {
  const net =
    fault.kind === "upset" ? netlist.inputCount + flipflopNamed(netlist, fault.flipflop) : netNamed(netlist, fault.net);
  if (Number.isSafeInteger(fault.cycle) && fault.cycle >= 1) return net;
  throw new InputError(`cycles count from 1, so there is no cycle ${fault.cycle}`, { subject: String(fault.cycle) });
}

/** A new circuit with `faults` in it, all at once. */
export function applyFaults(original: Circuit, faults: readonly Fault[]): Circuit {
  const circuit = applyTransitions(
    original,
    faults.filter((fault) => fault.kind === "transition"),
  );
  const edits = faults.filter(isNetlistEdit);
  let netlist = edits.length === 0 ? circuit.netlist : editNetlist(circuit.netlist, edits);
  let { reset } = circuit;
  // With no declared value the default start is unknown, and a power-up fault leaves it so.
  const declaresValues = /[01]/.test(netlist.powerup);
  for (const fault of faults) {
    if (isTransient(fault)) struckNet(netlist, fault);
    if (fault.kind !== "powerup") continue;
    const bit = flipflopNamed(netlist, fault.flipflop);
    if (declaresValues) netlist = { ...netlist, powerup: withBit(netlist.powerup, bit, fault.value) };
    reset = withBit(reset, bit, fault.value);
  }
  const table = edits.length === 0 ? circuit.table : undefined;
  return makeCircuit({ ...circuit, netlist, reset, table, faults: [...circuit.faults, ...faults] });
}
