// An 8-bit processor that takes two cycles an instruction. Its program reads pairs of numbers, and writes the
// greatest common divisor of each.
module tiny_cpu (
    input            clk,
    input            rst_n,
    input      [7:0] in_data,
    input            in_valid,
    output           in_ready,
    output reg [7:0] out_data,
    output reg       out_valid
);
  localparam [2:0] IN = 0, OUT = 1, MOV = 2, ADD = 3, SUB = 4, JUMP = 5, JZERO = 6, JLESS = 7;
  localparam [1:0] R0 = 0, R1 = 1, R2 = 2, R3 = 3;

  function [6:0] rom(input [3:0] address);
    case (address)
      0: rom = {IN, R0, R0};
      1: rom = {IN, R1, R1};
      2: rom = {MOV, R2, R0};
      3: rom = {SUB, R2, R1};
      4: rom = {JZERO, 4'd10};
      5: rom = {JLESS, 4'd8};
      6: rom = {MOV, R0, R2};
      7: rom = {JUMP, 4'd2};
      8: rom = {SUB, R1, R0};
      9: rom = {JUMP, 4'd2};
      10: rom = {OUT, R0, R0};
      11: rom = {ADD, R3, R0};  // a running sum, which nothing reads
      default: rom = {JUMP, 4'd0};
    endcase
  endfunction

  reg       execute;  // 0 while the instruction is fetched
  reg [3:0] pc;
  reg [6:0] instruction;
  reg [7:0] r[0:3];
  reg zero, less;

  wire [2:0] operation = instruction[6:4];
  wire [1:0] target = instruction[3:2];
  wire [7:0] left = r[target], right = r[instruction[1:0]];
  wire       subtracts = operation == SUB;
  wire [8:0] sum = {1'b0, left} + ({1'b0, right} ^ {9{subtracts}}) + subtracts;
  wire [7:0] result = operation == IN ? in_data : operation == MOV ? right : sum[7:0];
  wire writes = (operation == IN && in_valid) || operation == MOV || operation == ADD || subtracts;
  wire jumps = operation == JUMP || (operation == JZERO && zero) || (operation == JLESS && less);

  assign in_ready = execute && operation == IN;

  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      {execute, pc, instruction, zero, less, out_data, out_valid} <= 0;
      {r[0], r[1], r[2], r[3]} <= 0;
    end else if (!execute) begin
      instruction <= rom(pc);
      pc <= pc + 4'd1;
      execute <= 1'b1;
      out_valid <= 1'b0;
    end else begin
      execute <= in_ready && !in_valid;
      if (jumps) pc <= instruction[3:0];
      if (writes) r[target] <= result;
      if (subtracts) {zero, less} <= {sum[7:0] == 0, sum[8]};
      if (operation == OUT) {out_data, out_valid} <= {left, 1'b1};
    end
endmodule
