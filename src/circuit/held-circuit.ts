// The exact analyses try every input. To hold some, they are given a circuit that does not read those.
import { InputError } from "../support/errors.js";
import { NetlistBuilder } from "./builder.js";
import { type Circuit, makeCircuit } from "./circuit.js";
import { withBit } from "./cube.js";
import { type Fault, faultText, isNetlistEdit } from "./fault.js";
import { type Netlist, Op, sourceCount } from "./netlist.js";

/** The value of each held input, by its place. */
export type Held = ReadonlyMap<number, 0 | 1>;

/** A held input's name goes to a constant gate, so that every fault site survives. An unread input keeps its place. */
function tied(netlist: Netlist, held: Held): Netlist {
  const builder = new NetlistBuilder(netlist.name);
  const sources = netlist.names.map((name) => builder.net(name)).slice(0, sourceCount(netlist));
  netlist.names.slice(0, netlist.inputCount).forEach((name, place) => {
    if (held.has(place)) builder.gate(name, held.get(place) ? Op.Const1 : Op.Const0, []);
    builder.input(held.has(place) ? builder.freshName(`${name}_held`) : name);
  });
  const nets = builder.copyGates(netlist, sources);
  builder.copyFlipflops(netlist, nets);
  netlist.outputs.forEach((net, i) => builder.output(netlist.outputNames[i], nets[net]));
  return builder.build();
}

/** Whether a pattern or cube asks for the other value of some held input. */
export function defies(cube: string, held: Held): boolean {
  return [...held].some(([place, value]) => cube[place] === String(1 - value));
}

function freed(cube: string, held: Held): string {
  return [...held.keys()].reduce((bits, place) => withBit(bits, place, "-"), cube);
}

/** A circuit of the same shape that acts as if the held inputs had their values, whatever it is given there. */
export function holding(circuit: Circuit, held: Held): Circuit {
  if (held.size === 0) return circuit;
  const { netlist, open, table } = circuit;
  const rows = table?.rows.flatMap((row) => (defies(row.input, held) ? [] : { ...row, input: freed(row.input, held) }));
  return makeCircuit({
    ...circuit,
    netlist: tied(netlist, held),
    open: open && tied(open, held),
    table: table && rows && { ...table, rows },
  });
}

/** A multiple fault as it reads in `holding(circuit, held)`. */
export function faultUnderHold({ inputs }: Circuit, parts: readonly Fault[], held: Held): readonly Fault[] {
  if (held.size === 0 || parts.every(({ kind }) => kind !== "transition")) return parts;
  if (parts.some(isNetlistEdit)) {
    throw new InputError(`hold cannot take ${parts.map(faultText).join(" with ")} as one fault of a list`, {
      subject: "hold",
      hint: "inject them, and classify the circuit against that one",
    });
  }
  return parts.flatMap((fault): Fault | Fault[] => {
    if (fault.kind !== "transition" || fault.input.length !== inputs.length) return fault;
    return defies(fault.input, held) ? [] : { ...fault, input: freed(fault.input, held) };
  });
}

/** Patterns that were found on the held circuit, as they replay on the real one. */
export function heldPatterns(patterns: readonly string[], held: Held): readonly string[] {
  if (held.size === 0) return patterns;
  const values = [...held];
  return patterns.map((row) => values.reduce((bits, [place, value]) => withBit(bits, place, String(value)), row));
}
