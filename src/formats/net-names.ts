import { findNet, type Netlist } from "../circuit/netlist.js";
import { innerName } from "../circuit/split-gates.js";
import { FreshNames } from "./names.js";

export type Warn = (message: string) => void;

/** Names for a format in which an output is simply a net, and so has that net's name. */
export interface NetNames {
  readonly nets: readonly string[];
  readonly outputs: readonly string[];
  /** The buffers that must be added, each to give a net the name of an output. */
  readonly buffers: readonly { readonly name: string; readonly input: string }[];
  /** For nets that the writer adds. */
  readonly fresh: FreshNames;
}

/** Ports keep their names where they can; an inner net that has the name of another net's output gives way. */
export function netNames(netlist: Netlist, spell: (name: string) => string, warn: Warn): NetNames {
  const nets = netlist.names.map(spell);
  const fresh = new FreshNames(nets, netlist.outputNames.map(spell));
  const drivers = new Map<string, number>();
  const added: [name: string, net: number][] = [];
  const outputs = netlist.outputNames.map((given, i) => {
    const [net, namesake] = [netlist.outputs[i], findNet(netlist, given)];
    const owner =
      drivers.get(given) ?? (namesake !== undefined && namesake < netlist.inputCount ? namesake : undefined);
    let name = spell(given);
    if (owner === net) return name;
    if (owner === undefined) {
      drivers.set(given, net);
      if (namesake === net) return name;
      if (namesake !== undefined) nets[namesake] = fresh.take(innerName(name));
    } else {
      name = fresh.take(`${name}_out`);
      warn(`output ${given} is saved as ${name}, because it differs from another port called ${given}`);
    }
    added.push([name, net]);
    return name;
  });
  return { nets, outputs, buffers: added.map(([name, net]) => ({ name, input: nets[net] })), fresh };
}

/** Writes a parity of many inputs as a chain of narrower ones, and gives the inputs of the last. */
export function narrowedParity(
  pins: readonly string[],
  widest: number,
  addParity: (pins: readonly string[]) => string,
): readonly string[] {
  let group = pins.slice(0, widest);
  for (let next = widest; next < pins.length; next += widest - 1)
    group = [addParity(group), ...pins.slice(next, next + widest - 1)];
  return group;
}
