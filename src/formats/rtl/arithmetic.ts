// Our own gates for powers and division, as maps for Yosys's techmap.

/** Yosys has gates only for powers of 2. This squares and multiplies; a negative power is 0, unless of 1 or -1. */
const POWER = `(* techmap_celltype = "$pow" *)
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

/**
 * Restoring division, with a remainder as wide as the divisor. Yosys's own is as wide as the result, often 32 bits,
 * and takes many seconds to build. As there, a divisor of 0 gives a quotient of all ones and leaves the dividend.
 */
const DIVISION = `(* techmap_celltype = "$div $mod" *)
module division(A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1, _TECHMAP_CELLTYPE_ = "";
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire a_negative = A_SIGNED && B_SIGNED && A[A_WIDTH-1], b_negative = A_SIGNED && B_SIGNED && B[B_WIDTH-1];
  wire [A_WIDTH-1:0] dividend = a_negative ? -A : A, quotient;
  wire [B_WIDTH-1:0] divisor = b_negative ? -B : B;
  wire [(A_WIDTH+1)*B_WIDTH-1:0] rests;
  assign rests[A_WIDTH*B_WIDTH +: B_WIDTH] = 0;
  genvar i;
  for (i = 0; i < A_WIDTH; i = i + 1) begin : stage
    wire [B_WIDTH:0] rest = {rests[(i+1)*B_WIDTH +: B_WIDTH], dividend[i]};
    wire [B_WIDTH+1:0] difference = rest - divisor;
    assign quotient[i] = !difference[B_WIDTH+1];
    assign rests[i*B_WIDTH +: B_WIDTH] = quotient[i] ? difference[B_WIDTH-1:0] : rest[B_WIDTH-1:0];
  end
  localparam DIVIDES = _TECHMAP_CELLTYPE_ == "$div";
  wire [Y_WIDTH-1:0] size = DIVIDES ? (|B ? quotient : {Y_WIDTH{1'b1}}) : |B ? rests[B_WIDTH-1:0] : dividend;
  assign Y = a_negative ^ (DIVIDES && b_negative) ? -size : size;
endmodule`;

export const ARITHMETIC_FILES: Readonly<Record<string, string>> = { "arithmetic.v": `${POWER}\n${DIVISION}` };

const OPERATIONS = "t:$add t:$sub t:$mul t:$div t:$mod";

/** The commands that map those cells, if the design has any. */
export function arithmeticCommands(rtlil: string): string[] {
  if (!/^ {2}cell \$(?:pow|div|mod) /m.test(rtlil)) return [];
  const narrowing = [`opt_merge ${OPERATIONS}`, "opt_clean", `wreduce -keepdc ${OPERATIONS}`];
  return [...narrowing, "techmap -autoproc -map arithmetic.v t:$pow t:$div t:$mod", "opt_expr -keepdc", "opt_clean"];
}
