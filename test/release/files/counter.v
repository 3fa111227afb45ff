// counter, written by faultlab.
// rst is a synchronous reset, active high. Attributes keep every flip-flop through synthesis.
module counter (
  input  wire clk,
  input  wire rst,
  input  wire clear,
  input  wire enable,
  output wire wrap
);

  // The register.
  (* keep = "true", dont_touch = "true", syn_preserve = 1, preserve, fsm_encoding = "none" *)
  reg q1,
      q0;

  // The machine: next state and outputs.
  wire run = ~clear;
  wire hold = ~enable;
  wire low0 = ~q0;
  wire low1 = ~q1;
  wire to1 = enable & low1 & low0;
  wire keep0 = hold & q0;
  wire next0 = to1 | keep0;
  wire d0 = run & next0;
  wire to2 = enable & low1 & q0;
  wire keep1 = hold & q1;
  wire next1 = to2 | keep1;
  wire d1 = run & next1;
  assign wrap = enable & q1 & low0;

  // Yosys merges equal flip-flops unless their process is marked too.
  (* keep *)
  always @(posedge clk)
    if (rst) begin
      q1 <= 1'b0;
      q0 <= 1'b0;
    end else begin
      q1 <= d1;
      q0 <= d0;
    end
endmodule
