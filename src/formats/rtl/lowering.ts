// Yosys's commands from processes to gates.
import { REGISTER_MARK } from "./wires.js";

/** Set on the ports of every module. What drives them is kept, so that an instance can be written out again. */
export const PORT_MARK = "faultlab_port";

const PORTS = `a:${PORT_MARK}`;
const PORT_INVERTERS = `${PORTS} %a %ci1:+[Y] t:$_NOT_ t:$not r:Y_WIDTH=1 %i %u t:$logic_not r:A_WIDTH=1 %i %u %i`;
const FLIPFLOPS = "t:$*dff* t:$*DFF* %u";
const MARK_REGISTERS = `setattr -set ${REGISTER_MARK} 1 ${FLIPFLOPS} %x:+[Q] w:* %i`;

const FLATTENING = [
  MARK_REGISTERS,
  "setattr -mod -unset keep_hierarchy",
  "setattr -unset keep_hierarchy",
  "flatten -noscopeinfo",
  "delete t:$print t:$check t:$specify* t:$specrule t:$scopeinfo t:$assert t:$assume t:$cover",
];

/** For a netlist, which stays gate for gate. */
export const AS_IT_IS: readonly string[] = [...FLATTENING, "dffunmap", "write_json"];

/** Yosys has gates only for powers of 2. This squares and multiplies; a negative power is 0, unless of 1 or -1. */
export const POWER_MAP = `(* techmap_celltype = "$pow" *)
module power(A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  function [Y_WIDTH-1:0] raised(input [Y_WIDTH-1:0] square, input [B_WIDTH-1:0] exponent);
    integer i;
    begin
      raised = 1;
      for (i = 0; i < B_WIDTH; i = i + 1) begin
        raised = exponent[i] ? raised * square : raised;
        square = square * square;
      end
    end
  endfunction
  assign Y = B_SIGNED && B[B_WIDTH-1] && A != 1 && !(A_SIGNED && &A) ? 0
    : raised({{Y_WIDTH{A_SIGNED && A[A_WIDTH-1]}}, A}, B);
endmodule`;
const ARITHMETIC = "t:$add t:$sub t:$mul t:$div t:$mod";
/** An integer among its operands makes a divider 32 bits wide, which takes Yosys many seconds. */
const NARROWING = [`opt_merge ${ARITHMETIC}`, "opt_clean", `wreduce -keepdc ${ARITHMETIC}`, "opt_clean"];
const POWERS = ["techmap -autoproc -map power.v t:$pow", "opt_expr -keepdc", "opt_clean"];

/** No pass here merges, moves or re-encodes a register, or drops a bit of one in use. */
export const lowering = (rtlil: string): readonly string[] => [
  "proc -norom -noopt",
  `setattr -set ${PORT_MARK} 1 x:* a:keep %d`,
  ...FLATTENING,
  "tribuf",
  // On a copy with a gate for each assignment, two drivers of a net stay apart, and those of unread nets are dropped.
  "design -push-copy",
  "insbuf -buf $_NOT_ A Y",
  "opt_clean",
  "check",
  "design -pop",
  "opt_clean",
  "opt_expr -keepdc",
  // An inverter outside a port and one inside have just cancelled.
  `setattr -set keep 1 -set ${PORT_MARK} 1 ${PORT_INVERTERS}`,
  "opt_clean",
  ...(rtlil.includes("cell $pow ") ? POWERS : []),
  ...(/cell \$(?:div|mod) /.test(rtlil) ? NARROWING : []),
  "memory_collect",
  "memory_map",
  `setattr -set ${REGISTER_MARK} 1 c:$memory* %x:+$dff[Q] w:* %i`,
  "opt_clean",
  `setattr -set keep 1 ${FLIPFLOPS} ${PORTS} %u`,
  `setattr -unset keep ${PORTS} c:* %i`,
  "techmap t:$lut %n",
  "dffunmap",
  "opt_expr -mux_bool -keepdc",
  `opt_merge * ${FLIPFLOPS} %d`,
  "opt_clean",
  "write_json",
];
