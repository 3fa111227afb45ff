// The cells of FPGA netlists, which need no library.
import { type Instance, Module, type Parameters } from "../../design/module.js";
import { Source } from "../../source.js";
import { readModules } from "../../verilog/modules.js";
import { ALTERA } from "./altera.js";
import { ICE40 } from "./ice40.js";
import type { Family, Primitive } from "./primitive.js";
import { XILINX } from "./xilinx.js";

const YOSYS: Family = {
  maker: "Yosys",
  find: (name) =>
    name === "$lut"
      ? {
          ports: "input [WIDTH-1:0] A, output Y",
          parameters: ["WIDTH = 1", "[2**WIDTH-1:0] LUT = 0"],
          table: "LUT",
          body: "assign Y = LUT[A];",
        }
      : undefined,
};

const FAMILIES = [XILINX, ALTERA, ICE40, YOSYS];

export const familyOf = (name: string): Family | undefined => FAMILIES.find((family) => family.find(name));

/** Any pin of AMD's may be inverted, by a parameter such as `IS_CLR_INVERTED`. */
function withInversions(body: string, parameters: Parameters): string {
  for (const [name, value] of parameters) {
    const [, pin] = /^IS_(\w+)_INVERTED$/.exec(name) ?? [];
    if (pin && value.endsWith("1"))
      body = `wire ${pin}_n = ~${pin}; ${body.replace(new RegExp(`\\b${pin}\\b`, "g"), `${pin}_n`)}`;
  }
  return body;
}

function modelOf(name: string, { ports, parameters = [], body }: Primitive, given: Parameters): Module | undefined {
  const text = typeof body === "string" ? body : body(given);
  if (text === undefined) return undefined;
  const head = parameters.map((declaration) => `parameter ${declaration}`).join();
  const content = `module \\${name} #(${head}) (${ports}); ${withInversions(text, given)} endmodule`;
  const [generic] = readModules(new Source({ file: name, content }), new Map(), true);
  const cell = generic.specialize?.(given) ?? generic;
  if (cell.refusal) return undefined;
  [cell.orderedPorts, cell.isConfigured] = [false, true];
  // An output that the netlist leaves open is no logic.
  cell.gates = cell.gates.map((gate) => ({ ...gate, wiring: true }));
  return cell;
}

/**
 * The primitive that an instance stands for, as its name and those of its pins tell. One whose parameters are
 * beyond its model has a refusal, at a line of `parent`.
 */
export function fpgaCell(instance: Instance, parent: Module): Module | undefined {
  const { cell: name, connections, parameters = new Map<string, string>(), line } = instance;
  const primitive = familyOf(name)?.find(name);
  if (!primitive) return undefined;
  const words = new Set(primitive.ports.match(/\w+/g));
  if (!connections.every(({ port }) => port !== undefined && words.has(port.replace(/\[\d+\]$/, "")))) return undefined;
  const { table } = primitive;
  const lacksTable = table !== undefined && !parameters.has(table);
  const cell = lacksTable ? undefined : modelOf(name, primitive, parameters);
  if (cell) return cell;
  const refused = new Module(name, parent.source, line);
  const cause = lacksTable ? `has no ${table}` : "has parameters that its built-in model does not cover";
  refused.refusal = () => parent.error(`${instance.name}, a ${name}, ${cause}`, line, { word: name });
  return refused;
}
