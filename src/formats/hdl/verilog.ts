import type { Circuit } from "../../circuit/circuit.js";
import { flipflopsToAnchor } from "../../synthesize/anchors.js";
import { type Design, designOf, type Section } from "./design.js";
import { VERILOG } from "./dialect.js";
import { fileText, indented } from "./expressions.js";
import type { Branch, Machine, StateCase } from "./machine.js";
import { quoted } from "./scope.js";

/** For Yosys, Vivado, Synplify and Quartus: do not merge, remove or re-encode. */
const KEEP = '(* keep = "true", dont_touch = "true", syn_preserve = 1, preserve, fsm_encoding = "none" *)';

function header({ name, clocking, ports, sections }: Design): string[] {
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
  const lines = declarations.map(([port, remark], i) => port + (i + 1 < declarations.length ? "," : "") + remark);
  return [`module ${name} (`, ...indented(lines), ");"];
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

function sectionLines({ title, assignments, machine }: Section): string[] {
  return [
    `// ${title}`,
    ...(machine ? [`wire [${machine.width - 1}:0] ${machine.state};`] : []),
    ...assignments.map(
      ({ target, expression, declares }) => `${declares ? "wire" : "assign"} ${target} = ${expression};`,
    ),
    ...(machine ? machineProcess(machine) : []),
  ];
}

function registerDeclaration({ registers }: Design): string[] {
  const lines = registers.map(({ identifier, powerup }, bit) => {
    const declared = powerup === "x" ? identifier : `${identifier} = 1'b${powerup}`;
    return `${bit === 0 ? "reg" : "   "} ${declared}${bit + 1 < registers.length ? "," : ";"}`;
  });
  return ["// The register.", KEEP, ...lines];
}

function clockedProcess({ name, registers, scope, clocking }: Design, anchored: readonly number[]): string[] {
  const next = registers.map((register) => register.next);
  const anchors = anchored.flatMap((bit) => {
    const [wire, instance] = ["anchored", "anchor"].map((suffix) =>
      scope.like(`${registers[bit].identifier}_${suffix}`),
    );
    next[bit] = wire;
    return [`wire ${wire};`, `${name}_anchor ${instance} (.a(${registers[bit].next}), .y(${wire}));`];
  });
  const loads = (values: readonly string[]): string[] =>
    indented(
      registers.map(({ identifier }, bit) => `${identifier} <= ${values[bit]};`),
      2,
    );
  return [
    ...(anchors.length > 0
      ? ["// These bits may be constant, and synthesis would then drop their flip-flops.", ...anchors, ""]
      : []),
    "// Yosys merges equal flip-flops unless their process is marked too.",
    "(* keep *)",
    `always @(posedge ${clocking?.clock})`,
    `  if (${clocking?.reset}) begin`,
    ...loads(registers.map(({ reset }) => VERILOG.bit(reset))),
    "  end else begin",
    ...loads(next),
    "  end",
  ];
}

function anchorModule(name: string): string[] {
  return [
    "",
    "// A wire that synthesis does not look through.",
    '(* keep_hierarchy = "yes" *)',
    `module ${name}_anchor (input wire a, output wire y);`,
    "  assign y = a;",
    "endmodule",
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
    ...sections.map(sectionLines),
    ...(clocking ? [clockedProcess(design, anchored)] : []),
  ];
  return fileText([
    ...design.remarks.map((remark) => `// ${remark}`),
    ...header(design),
    ...parts.flatMap((part) => ["", ...indented(part)]),
    "endmodule",
    ...(anchored.length > 0 ? anchorModule(design.name) : []),
  ]);
}
