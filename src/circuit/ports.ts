import { InputError } from "../support/errors.js";
import { listed, plural } from "../support/words.js";
import { NetlistBuilder } from "./builder.js";
import { alarmsOf, type Circuit, makeCircuit } from "./circuit.js";
import { type Netlist, nextStateNets, sourceCount } from "./netlist.js";

/** For each input and matched output of the first circuit, its place among the second's. */
export interface PortMatch {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** The outputs of the machine itself: all but an error flag that `harden` added. */
export function matchedOutputs(circuit: Circuit): readonly string[] {
  return circuit.protection?.errorOutput ? circuit.outputs.slice(0, -1) : circuit.outputs;
}

/** The outputs that take part in a match: all but alarms at the end that the partner lacks. */
function outputsFacing(circuit: Circuit, partner: Circuit, byName: boolean): readonly string[] {
  const { outputs } = circuit;
  const alarms = alarmsOf(circuit);
  const isLacking = (place: number): boolean =>
    byName ? !partner.outputs.includes(outputs[place]) : place >= partner.outputs.length;
  return outputs.slice(0, outputs.findLastIndex((_, place) => !alarms.includes(place) || !isLacking(place)) + 1);
}

/** Says which alarms only one of the circuits has. */
export function matchNotes(first: Circuit, second: Circuit): string[] {
  const matched = matchPorts(first, second).outputs.length;
  return [first, second].flatMap(({ name, outputs }) =>
    outputs.slice(matched).map((alarm) => `Only ${name} has the alarm ${alarm}, so it is left out of the match.`),
  );
}

/** Ports match by name, or by position where one side has no names. */
export function matchPorts(first: Circuit, second: Circuit): PortMatch {
  const [one, other] =
    first.name === second.name ? [`the first ${first.name}`, "the second"] : [first.name, second.name];
  const match = (port: string, ours: readonly string[], theirs: readonly string[], byName: boolean): number[] => {
    if (!byName || (ours.length === theirs.length && ours.every((name, i) => name === theirs[i]))) {
      if (ours.length === theirs.length) return ours.map((_, i) => i);
      throw new InputError(
        `the ports do not match: ${one} has ${plural(ours.length, port)} and ${other} has ${theirs.length}`,
      );
    }
    const [places, ourNames] = [new Map(theirs.map((name, i) => [name, i])), new Set(ours)];
    const only = (owner: string, names: string[]): string[] =>
      names.length === 0 ? [] : [`only ${owner} has ${port}${names.length > 1 ? "s" : ""} ${listed(names)}`];
    const differences = [
      ...only(
        one,
        ours.filter((name) => !places.has(name)),
      ),
      ...only(
        other,
        theirs.filter((name) => !ourNames.has(name)),
      ),
    ];
    if (differences.length > 0) throw new InputError(`the ports do not match: ${differences.join("; ")}`);
    return ours.map((name) => places.get(name) as number);
  };
  const byName = first.namedOutputs && second.namedOutputs;
  return {
    inputs: match("input", first.inputs, second.inputs, first.namedInputs && second.namedInputs),
    outputs: match("output", outputsFacing(first, second, byName), outputsFacing(second, first, byName), byName),
  };
}

/** `netlist` with its first inputs, and its outputs, in the given order. */
function reorder(netlist: Netlist, { inputs, outputs }: PortMatch): Netlist {
  const selected = {
    outputs: Int32Array.from(outputs, (i) => netlist.outputs[i]),
    outputNames: outputs.map((i) => netlist.outputNames[i]),
  };
  if (inputs.every((input, i) => input === i)) return { ...netlist, ...selected };
  const builder = new NetlistBuilder(netlist.name);
  for (let i = 0; i < netlist.inputCount; i++) builder.input(netlist.names[inputs[i] ?? i]);
  const handles = builder.copyGates(
    netlist,
    netlist.names.slice(0, sourceCount(netlist)).map((name) => builder.net(name)),
  );
  nextStateNets(netlist).forEach((next, i) =>
    builder.flipflop(netlist.names[netlist.inputCount + i], handles[next], netlist.powerup[i]),
  );
  selected.outputs.forEach((net, i) => builder.output(selected.outputNames[i], handles[net]));
  return builder.build();
}

function withPorts(circuit: Circuit, ports: PortMatch): Circuit {
  const inOrder = (places: readonly number[]): boolean => places.every((place, i) => place === i);
  if (inOrder(ports.inputs) && inOrder(ports.outputs) && ports.outputs.length === circuit.outputs.length)
    return circuit;
  const { table, open } = circuit;
  const pick = <T>(items: ArrayLike<T>, places: readonly number[]): T[] => places.map((place) => items[place]);
  return makeCircuit({
    ...circuit,
    netlist: reorder(circuit.netlist, ports),
    open: open && reorder(open, ports),
    table: table && {
      ...table,
      inputs: pick(table.inputs, ports.inputs),
      outputs: pick(table.outputs, ports.outputs),
      rows: table.rows.map((row) => ({
        ...row,
        input: pick(row.input, ports.inputs).join(""),
        output: pick(row.output, ports.outputs).join(""),
      })),
    },
    protection: undefined,
  });
}

/** The two circuits with their ports in the first one's order, so that port i of one faces port i of the other. */
export function alignPorts(first: Circuit, second: Circuit): [Circuit, Circuit] {
  const match = matchPorts(first, second);
  const own = { inputs: match.inputs.map((_, i) => i), outputs: match.outputs.map((_, i) => i) };
  return [withPorts(first, own), withPorts(second, match)];
}
