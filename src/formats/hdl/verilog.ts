import type { Circuit } from "../../circuit/circuit.js";
import { flipflopsToAnchor } from "../../synthesize/anchors.js";
import { byProcess, verilogProcess } from "./clocked.js";
import { designOf, type HdlDesign, type Section, withReset } from "./design.js";
import { VERILOG } from "./dialect.js";
import { anchorInstance, anchorModule, VERILOG_KEEP } from "./keep.js";
import { fileText, indented, paragraphs, separated } from "./layout.js";
import type { Branch, Machine, StateCase } from "./machine.js";
import { quoted } from "./scope.js";

function header({ name, clocking, ports, sections }: HdlDesign): string[] {
  const procedural = new Set(sections.flatMap(({ machine }) => machine?.outputs ?? []));
  const declarations = [
    ...(clocking ? [clocking.clock, clocking.reset].map((port) => [`input  wire ${port}`, ""]) : []),
    ...ports.map(({ identifier, direction, range, was, bits }) => {
      const kind = direction === "input" ? "input  wire" : procedural.has(bits[0]) ? "output reg " : "output wire";
      return [
        `${kind} ${range ? `[${range.join(":")}] ` : ""}${identifier}`,
        was === undefined ? "" : ` // was ${quoted(was)}`,
      ];
    }),
  ];
  const [items, comments] = [0, 1].map((column) => declarations.map((declaration) => declaration[column]));
  return [`module ${name} (`, ...separated(items, ",", comments), ");"];
}

function stateConstants({ cases, width }: Machine): string[] {
  const declare = ({ constant, code, stored }: StateCase): string =>
    `localparam [${width - 1}:0] ${constant} = ${width}'b${code};${stored ? ` // stored as ${stored}` : ""}`;
  return ["// The states.", ...cases.map(declare)];
}

function branchLine({ condition, to, raises }: Branch, next: string): string {
  const statements = [...(to ? [`${next} = ${to};`] : []), ...raises.map((output) => `${output} = 1'b1;`)].join(" ");
  if (condition === undefined) return statements;
  return `if (${condition}) ${raises.length + (to ? 1 : 0) > 1 ? `begin ${statements} end` : statements}`;
}

function machineProcess({ state, next, width, target, outputs, cases }: Machine): string[] {
  const body = ({ constant, branches }: StateCase): string[] =>
    indented([`${target ?? next} = ${constant};`, ...branches.map((branch) => branchLine(branch, target ?? next))]);
  const choice = target
    ? cases.flatMap((one) => [`if (${one.condition}) begin`, ...body(one), `  ${next} = ${next} | ${target};`, "end"])
    : [
        `case (${state})`,
        ...indented([...cases.flatMap((one) => [`${one.constant}: begin`, ...body(one), "end"]), "default: ;"]),
        "endcase",
      ];
  const buses = target ? [next, target] : [next];
  const defaults = [...buses.map((bus) => `${bus} = ${width}'b0;`), ...outputs.map((output) => `${output} = 1'b0;`)];
  return [`reg [${width - 1}:0] ${buses.join(", ")};`, "always @* begin", ...indented([...defaults, ...choice]), "end"];
}

function sectionLines({ title, assignments, machine }: Section, { name, scope }: HdlDesign): string[] {
  return [
    `// ${title}`,
    ...(machine ? [`wire [${machine.width - 1}:0] ${machine.state};`] : []),
    ...assignments.map(({ target, expression, declares, isBarrier }) =>
      isBarrier
        ? anchorInstance(`${name}_anchor`, scope.like("anchor"), expression, target)
        : `${declares ? "wire" : "assign"} ${target} = ${expression};`,
    ),
    ...(machine ? machineProcess(machine) : []),
  ];
}

function registerDeclaration({ registers }: HdlDesign): string[] {
  const lines = registers.map(({ identifier, powerup }, bit) => {
    const declared = powerup === "x" ? identifier : `${identifier} = 1'b${powerup}`;
    return `${bit === 0 ? "reg" : "   "} ${declared}${bit + 1 < registers.length ? "," : ";"}`;
  });
  return ["// The register.", VERILOG_KEEP, ...lines];
}

function clockedProcesses({ name, registers, scope, clocking }: HdlDesign, anchored: readonly number[]): string[] {
  const written = [...registers];
  const anchors = anchored.map((bit) => {
    const [wire, instance] = ["anchored", "anchor"].map((suffix) =>
      scope.like(`${registers[bit].identifier}_${suffix}`),
    );
    written[bit] = { ...registers[bit], next: wire };
    return anchorInstance(`${name}_anchor`, instance, registers[bit].next, wire);
  });
  return [
    ...(anchors.length > 0
      ? ["// These bits may be constant, and synthesis would then drop their flip-flops.", ...anchors, ""]
      : []),
    "// Yosys merges equal flip-flops unless their process is marked too.",
    ...byProcess(written).flatMap((group) => verilogProcess(withReset(group, clocking?.reset as string, VERILOG))),
  ];
}

/** The circuit as a Verilog-2005 module. One with flip-flops gets a clock and a synchronous reset before its ports. */
export function writeVerilog(circuit: Circuit): string {
  const design = designOf(circuit, VERILOG);
  const { sections, clocking } = design;
  const anchored = flipflopsToAnchor(circuit);
  const parts = [
    ...sections.flatMap(({ machine }) => (machine ? [stateConstants(machine)] : [])),
    ...(clocking ? [registerDeclaration(design)] : []),
    ...sections.map((section) => sectionLines(section, design)),
    ...(clocking ? [clockedProcesses(design, anchored)] : []),
  ];
  return fileText([
    ...design.remarks.map((remark) => `// ${remark}`),
    ...header(design),
    ...paragraphs(parts),
    "endmodule",
    ...(anchored.length > 0 || circuit.protection?.barriers.length ? anchorModule(`${design.name}_anchor`) : []),
  ]);
}
