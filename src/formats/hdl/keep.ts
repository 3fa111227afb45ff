// What keeps synthesis from merging, removing or re-encoding a register.

/** For Yosys, Vivado, Synplify and Quartus. Yosys also needs `keep` on the process. */
export const VERILOG_KEEP =
  '(* keep = "true", dont_touch = "true", syn_preserve = 1, preserve, fsm_encoding = "none" *)';

/** For Vivado, Synplify and Quartus. Each says whether it also suits a wire. */
const VHDL_KEEP = [
  ["keep", "string", '"true"', true],
  ["dont_touch", "string", '"true"', true],
  ["syn_keep", "boolean", "true", true],
  ["syn_preserve", "boolean", "true", false],
  ["preserve", "boolean", "true", false],
  ["fsm_encoding", "string", '"none"', false],
] as const;

export function vhdlKeep(registers: readonly string[], wires: readonly string[]): string[] {
  return VHDL_KEEP.flatMap(([name, type, value, suitsWires]) => {
    const signals = [...(name === "syn_keep" ? [] : registers), ...(suitsWires ? wires : [])];
    return signals.length === 0
      ? []
      : [`attribute ${name} : ${type};`, `attribute ${name} of ${signals.join(", ")} : signal is ${value};`];
  });
}

export function anchorModule(name: string): string[] {
  return [
    "",
    "// A wire that synthesis does not look through.",
    '(* keep_hierarchy = "yes" *)',
    `module ${name} (input wire a, output wire y);`,
    "  assign y = a;",
    "endmodule",
  ];
}

export function anchorInstance(module: string, instance: string, from: string, to: string): string {
  return `wire ${to}; ${module} ${instance} (.a(${from}), .y(${to}));`;
}
