import { InputError } from "../support/errors.js";
import { listed, plural } from "../support/words.js";
import { NetlistBuilder } from "./builder.js";
import { alarmsOf, type Circuit, makeCircuit } from "./circuit.js";
import { type Held, holding } from "./held-circuit.js";
import type { Hold } from "./hold.js";
import { type Netlist, Op, sourceCount } from "./netlist.js";

/** For each matched input and output of the first circuit, its place among the second's. The rest come last. */
export interface PortMatch {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** The outputs of the machine itself: all but those that `harden` added. */
export function matchedOutputs(circuit: Circuit): readonly string[] {
  return circuit.protection ? matchedOutputs(circuit.protection.machine) : circuit.outputs;
}

/** The ports that take part in a match: all but alarms and added ports at the end that the partner lacks. */
function facing(side: "inputs" | "outputs", circuit: Circuit, partner: Circuit, byName: boolean): readonly string[] {
  const ports = circuit[side];
  const alarms = side === "outputs" ? alarmsOf(circuit) : [];
  const isOptional = (place: number): boolean => alarms.includes(place) || !!circuit.added?.includes(ports[place]);
  const isLacking = (place: number): boolean =>
    byName ? !partner[side].includes(ports[place]) : place >= partner[side].length;
  return ports.slice(0, ports.findLastIndex((_, place) => !isOptional(place) || !isLacking(place)) + 1);
}

/** Says which alarms and added ports only one of the circuits has. */
export function matchNotes(first: Circuit, second: Circuit, hold: Hold = {}): string[] {
  const match = matchPorts(first, second);
  return [first, second].flatMap(({ name, inputs, outputs, added }, side) => {
    const idle = inputs.slice(match.inputs.length).filter((input) => side === 1 || !Object.hasOwn(hold, input));
    return [
      ...(idle.length > 0
        ? [`Only ${name} has ${listed(idle)}, which ${idle.length > 1 ? "are" : "is"} held at 0.`]
        : []),
      ...outputs.slice(match.outputs.length).map((output) => {
        const kind = added?.includes(output) ? "output" : "alarm";
        return `Only ${name} has the ${kind} ${output}, so it is left out of the match.`;
      }),
    ];
  });
}

/** `hold`, and 0 on the other added inputs that only the first circuit has. */
export function matchedHold(first: Circuit, second: Circuit, hold?: Hold): Hold | undefined {
  const idle = first.inputs.slice(matchPorts(first, second).inputs.length);
  return idle.length === 0 ? hold : { ...Object.fromEntries(idle.map((input) => [input, 0])), ...hold };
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
  const places = (port: "input" | "output", byName: boolean): number[] =>
    match(port, facing(`${port}s`, first, second, byName), facing(`${port}s`, second, first, byName), byName);
  return {
    inputs: places("input", first.namedInputs && second.namedInputs),
    outputs: places("output", first.namedOutputs && second.namedOutputs),
  };
}

/** Places among a circuit's ports. After those inputs come the `unread` ones, by name; an input that is left out is 0. */
interface Selection extends PortMatch {
  readonly unread: readonly string[];
}

/** `netlist` with those ports. Its first `width` inputs are the circuit's, and any others follow the new ones. */
function reorder(netlist: Netlist, width: number, { inputs, unread, outputs }: Selection): Netlist {
  const selected = {
    outputs: Int32Array.from(outputs, (i) => netlist.outputs[i]),
    outputNames: outputs.map((i) => netlist.outputNames[i]),
  };
  if (unread.length === 0 && isIdentity(inputs, width)) return { ...netlist, ...selected };
  const builder = new NetlistBuilder(netlist.name);
  const sources = netlist.names.map((name) => builder.net(name)).slice(0, sourceCount(netlist));
  for (const input of inputs) builder.input(netlist.names[input]);
  for (const name of unread) builder.input(builder.freshName(name));
  for (let i = inputs.length; i < width; i++) builder.gate(netlist.names[i], Op.Const0, []);
  for (let i = width; i < netlist.inputCount; i++) builder.input(netlist.names[i]);
  const handles = builder.copyGates(netlist, sources);
  builder.copyFlipflops(netlist, handles);
  selected.outputs.forEach((net, i) => builder.output(selected.outputNames[i], handles[net]));
  return builder.build();
}

function isIdentity(places: readonly number[], count: number): boolean {
  return places.length === count && places.every((place, i) => place === i);
}

function withPorts(circuit: Circuit, ports: Selection): Circuit {
  const { table, open, inputs, outputs } = circuit;
  if (ports.unread.length === 0 && isIdentity(ports.inputs, inputs.length) && isIdentity(ports.outputs, outputs.length))
    return circuit;
  const pick = <T>(items: ArrayLike<T>, places: readonly number[]): T[] => places.map((place) => items[place]);
  const netlist = reorder(circuit.netlist, inputs.length, ports);
  return makeCircuit({
    ...circuit,
    netlist,
    open: open && reorder(open, inputs.length, ports),
    table: table && {
      ...table,
      inputs: netlist.names.slice(0, netlist.inputCount),
      outputs: pick(table.outputs, ports.outputs),
      rows: table.rows
        .filter(({ input }) => !input.includes("1", ports.inputs.length))
        .map((row) => ({
          ...row,
          input: pick(row.input, ports.inputs).join("").padEnd(netlist.inputCount, "-"),
          output: pick(row.output, ports.outputs).join(""),
        })),
    },
    protection: undefined,
  });
}

/**
 * The two circuits with their ports in the first one's order, so that port i of one faces port i of the other. An added
 * input that only one has acts as 0, unless the caller has it `held` already.
 */
export function alignPorts(first: Circuit, second: Circuit, held: Held = new Map()): [Circuit, Circuit] {
  const match = matchPorts(first, second);
  const inputs = [...first.inputs.keys()];
  const idle = inputs.slice(match.inputs.length).filter((place) => !held.has(place));
  const own = { inputs, unread: [], outputs: match.outputs.map((_, i) => i) };
  return [
    withPorts(holding(first, new Map(idle.map((place) => [place, 0]))), own),
    withPorts(second, { ...match, unread: first.inputs.slice(match.inputs.length) }),
  ];
}
