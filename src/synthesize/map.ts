import { NetlistBuilder } from "../circuit/builder.js";
import { type Circuit, makeCircuit } from "../circuit/circuit.js";
import { type Logic, lowerNetlist } from "../circuit/lower.js";
import { type Netlist, nextStateNets, sourceCount } from "../circuit/netlist.js";
import { type AnalysisOptions, Budget, type Progress } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { BitNames, gateOf } from "./cells.js";
import { lowerFactored } from "./factor.js";
import { runYosys, type YosysModule } from "./yosys.js";

export const LUT_INPUTS = { least: 2, most: 8 } as const;

export function checkLutInputs(inputs: number): void {
  const { least, most } = LUT_INPUTS;
  if (!Number.isInteger(inputs) || inputs < least || inputs > most)
    throw new InputError(`a look-up table has ${least} to ${most} inputs, not ${inputs}`, { subject: "lut" });
}

/**
 * The logic of a netlist as BLIF lines of Yosys's own gates. Source i is `s<i>`, output i is `o<i>` and the next value
 * of flip-flop i is `d<i>`, so that no name of the user's reaches Yosys. The net `cuts[i]` leaves as `x<i>`, and is read as `y<i>`.
 */
export function logicLines(netlist: Netlist, cuts: readonly number[] = []): string[] {
  const lines = [".names zero"];
  const gate = (type: string, pins: string): string => {
    const output = `g${lines.length}`;
    lines.push(`.subckt ${type} ${pins} Y=${output}`);
    return output;
  };
  const inverses = new Map<string, string>();
  const logic: Logic<string> = {
    zero: "zero",
    and: (a, b) => gate("$_AND_", `A=${a} B=${b}`),
    xor: (a, b) => gate("$_XOR_", `A=${a} B=${b}`),
    cover: (cover, pins) => lowerFactored(logic, cover, pins),
    not(a) {
      const inverse = inverses.get(a) ?? gate("$_NOT_", `A=${a}`);
      inverses.set(a, inverse).set(inverse, a);
      return inverse;
    },
  };
  const places = new Map(cuts.map((net, i) => [net, i]));
  const values = lowerNetlist(logic, netlist, numbered("s", sourceCount(netlist)), (value, net) => {
    if (!places.has(net)) return value;
    lines.push(`.conn ${value} x${places.get(net)}`);
    return `y${places.get(net)}`;
  });
  netlist.outputs.forEach((net, i) => lines.push(`.conn ${values[net]} o${i}`));
  nextStateNets(netlist).forEach((net, i) => lines.push(`.conn ${values[net]} d${i}`));
  return lines;
}

export function numbered(stem: string, count: number): string[] {
  return Array.from({ length: count }, (_, i) => stem + i);
}

export interface BlifModel {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly lines: readonly string[];
}

export async function synthesizeModel(
  { name, inputs, outputs, lines }: BlifModel,
  commands: readonly string[],
  budget: Budget,
  progress: Progress,
): Promise<YosysModule> {
  const ports = [...inputs.map((port) => `.inputs ${port}`), ...outputs.map((port) => `.outputs ${port}`)];
  const files = { "design.blif": [".model design", ...ports, ...lines, ".end\n"].join("\n") };
  const script = ["read_blif design.blif", "hierarchy -top design", ...commands];
  const { module, log } = await runYosys(script, files, budget, progress);
  if (module) return module;
  throw new InputError(`${name} could not be synthesized: ${/ERROR: (.*)/.exec(log)?.[1] ?? log}`);
}

function readMapping(netlist: Netlist, module: YosysModule): Netlist {
  const builder = new NetlistBuilder(netlist.name);
  const bits = new BitNames(builder);
  const port = (name: string): string | number => module.ports[name].bits[0];
  const sources = netlist.names.slice(0, sourceCount(netlist));
  sources.forEach((name, i) => bits.offer(port(`s${i}`), name));
  netlist.outputNames.forEach((name, i) => bits.offer(port(`o${i}`), name));
  for (const name of netlist.outputNames) builder.net(name);
  sources.forEach((name, net) => {
    const bit = net - netlist.inputCount;
    if (bit < 0) builder.input(name);
    else builder.flipflop(name, bits.net(port(`d${bit}`)), netlist.powerup[bit]);
  });
  for (const cell of Object.values(module.cells)) {
    const gate = gateOf(cell);
    if (!gate) throw new Error(`mapping left a cell of type ${cell.type}`);
    bits.addGate(gate);
  }
  netlist.outputNames.forEach((name, i) => builder.output(name, bits.net(port(`o${i}`))));
  return builder.build();
}

/** The same circuit in few look-up tables of at most `inputs` inputs. Ports and flip-flops keep their names. */
export async function mapToLuts(circuit: Circuit, inputs: number, options: AnalysisOptions = {}): Promise<Circuit> {
  checkLutInputs(inputs);
  const { netlist, name } = circuit;
  const model = {
    name,
    inputs: numbered("s", sourceCount(netlist)),
    outputs: [...numbered("o", netlist.outputs.length), ...numbered("d", netlist.flipflopCount)],
    lines: logicLines(netlist),
  };
  // ABC's resubstitution takes tables of up to six inputs.
  const abc = `+strash;dc2;dc2;dch;if,-a${inputs <= 6 ? ";mfs2" : ""}`;
  const commands = [`abc -lut ${inputs} -script ${abc}`, "opt_clean -purge"];
  const module = await synthesizeModel(model, commands, Budget.of(options), { task: `mapping ${name}`, done: 0 });
  return makeCircuit({ ...circuit, netlist: readMapping(netlist, module), table: undefined });
}
