// Sends words, with an x on the bus between them and a reset that no clock edge sees. Prints the outputs as it goes.
`timescale 1ns / 1ps
module courier_tb;
  reg in_clk = 0, out_clk = 0, arst = 0, send = 0, clear = 0;
  reg [3:0] word = 4'bx, due = 2;
  wire [3:0] sum;
  wire [1:0] words;
  wire ready, strobe, none;
  tri1 busy_n;
  integer k, strobes = 0;

  courier #(.WIDTH(4)) dut (.in_clk(in_clk), .arst(arst), .send(send), .word(word), .ready(ready), .out_clk(out_clk),
      .clear(clear), .sum(sum), .strobe(strobe), .words(words), .none(none), .busy_n(busy_n));
  always #5 in_clk = !in_clk;
  initial #0.5 forever #7 out_clk = !out_clk;
  initial #40.25 forever #3 $display("%t %b %b %b %b %b %b", $time, ready, sum, strobe, words, none, busy_n);
  always @(posedge strobe) if ($time > 0) strobes = strobes + 1;

  initial begin
    #1 arst = 1;
    #20 arst = 0;
    #50 for (k = 0; k < 20; k = k + 1) begin
      @(negedge in_clk) while (!ready) @(negedge in_clk);
      {send, word} = {1'b1, 4'd7 * k[3:0] + 4'd1};
      due = due + word;
      @(negedge in_clk) {send, word} = 5'b0xxxx;
      repeat (9) @(negedge in_clk);
      if (sum !== due) $fatal(1, "the sum is %0d, not %0d", sum, due);
      if (k == 5) begin
        @(negedge out_clk) #1 {clear, due} = 5'b10000;
        @(negedge out_clk) #1 clear = 0;
      end
      if (k == 12) begin
        #1.1 {arst, due} = 5'b10010;
        #0.1 arst = 0;
        #50;
      end
    end
    if (strobes != 20) $fatal(1, "%0d strobes", strobes);
    $display("PASS");
    $finish;
  end
endmodule
