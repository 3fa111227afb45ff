// Gives tiny-cpu.v six pairs of numbers, and checks its answers. To make tiny-cpu.vcd again:
//   iverilog -o tb tiny-cpu_tb.v tiny-cpu.v && vvp tb
`timescale 1ns / 1ns
module tb;
  reg clk = 0, rst_n = 0, in_valid = 0;
  reg  [7:0] in_data = 0;
  wire [7:0] out_data;
  wire in_ready, out_valid;

  tiny_cpu dut (.clk(clk), .rst_n(rst_n), .in_data(in_data), .in_valid(in_valid), .in_ready(in_ready),
                .out_data(out_data), .out_valid(out_valid));

  always #5 clk = !clk;

  task give(input [7:0] number);
    begin
      {in_data, in_valid} <= {number, 1'b1};
      @(posedge clk) while (!in_ready) @(posedge clk);
      in_valid <= 1'b0;
    end
  endtask

  task check(input [7:0] a, b, divisor, pause);
    begin
      repeat (pause) @(posedge clk);
      give(a);
      give(b);
      @(posedge clk) while (!out_valid) @(posedge clk);
      if (out_data !== divisor) $fatal(1, "gcd(%0d, %0d) is %0d, not %0d", a, b, divisor, out_data);
    end
  endtask

  initial begin
    $dumpfile("tiny-cpu.vcd");
    $dumpvars(0, dut.clk, dut.rst_n, dut.in_data, dut.in_valid, dut.in_ready, dut.out_data, dut.out_valid);
    repeat (2) @(posedge clk);
    rst_n <= 1'b1;
    check(48, 18, 6, 0);
    check(35, 21, 7, 20);
    check(200, 75, 25, 0);
    check(17, 17, 17, 36);
    check(64, 160, 32, 0);
    check(91, 143, 13, 12);
    repeat (8) @(posedge clk);
    $display("PASS");
    $finish;
  end

  initial #20000 $fatal(1, "the processor does not answer");
endmodule
