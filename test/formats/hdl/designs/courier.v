// Carries words from one clock to another by a handshake, and sums them there behind a clock gate.
`timescale 1ns / 1ps
module courier #(parameter WIDTH = 4, parameter [1:0] SPARE = 2'b10) (
    input  wire             in_clk,
    input  wire             arst,
    input  wire             send,
    input  wire [WIDTH-1:0] word,
    output wire             ready,
    input  wire             out_clk,
    input  wire             clear,
    output reg  [0:WIDTH-1] sum,
    output reg              strobe,
    output wire [1:0]       words,
    output wire             none,
    inout  wire             busy_n
);
  reg [WIDTH-1:0] parcel;
  reg request, done;
  reg [1:0] awake;
  wire requested, acknowledged, sum_clk;

  assign ready = request == acknowledged && busy_n;
  always @(posedge in_clk or posedge arst)
    if (arst) request <= 0;
    else if (send && ready) request <= !request;
  always @(posedge in_clk) if (send) if (ready) parcel <= word;
  synchronizer back (.clk(in_clk), .rst_n(!arst), .in(done), .out(acknowledged));

  always @(posedge out_clk or posedge arst)
    if (arst) awake <= 0;
    else awake <= {awake[0], 1'b1};
  synchronizer forth (.clk(out_clk), .rst_n(awake[1]), .in(request), .out(requested));
  wire arrives = requested != done;
  always @(posedge out_clk or negedge awake[1])
    if (!awake[1]) done <= 0;
    else done <= requested;
  always @(negedge out_clk) strobe <= arrives;

  clock_gate gate (.clk(out_clk), .enable(arrives || clear), .gated(sum_clk));
  always @(posedge sum_clk or negedge awake[1])
    if (!awake[1]) sum <= SPARE;
    else if (clear) sum <= 0;
    else sum <= sum + parcel;
  wire some;
  tally #(.STEP(3)) count (.clk(sum_clk), .rst_n(awake[1]), .total(words), .some(some));
  assign none = !some;
  assign busy_n = arrives ? 1'b0 : 1'bz;
endmodule
