`timescale 1ns / 1ps
module synchronizer (input wire clk, rst_n, in, output reg out);
  reg first;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) {out, first} <= 0;
    else {out, first} <= {first, in};
endmodule

module clock_gate (input wire clk, enable, output wire gated);
  reg open;
  always @* if (!clk) open = enable;
  assign gated = clk & open;
endmodule

module tally #(parameter STEP = 1) (input wire clk, rst_n, output reg [1:0] total, output wire some);
  reg fresh;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) {fresh, total} <= 3'b100;
    else {fresh, total} <= {1'b0, total + STEP[1:0]};
  assign some = !fresh;
endmodule
