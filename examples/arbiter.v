// Shares a bus between two masters. A master keeps it for as long as it asks; when both ask, they take turns.
module arbiter (
    input        clk,
    input        reset,
    input  [1:0] request,
    output [1:0] grant
);
  localparam IDLE = 2'b00, FIRST = 2'b01, SECOND = 2'b10;

  reg [1:0] state = IDLE;
  reg       last = 1'b1;  // the master that had the bus most recently

  always @(posedge clk) begin
    if (reset) begin
      state <= IDLE;
      last  <= 1'b1;
    end else
      case (state)
        FIRST: begin
          last <= 1'b0;
          if (!request[0]) state <= IDLE;
        end
        SECOND: begin
          last <= 1'b1;
          if (!request[1]) state <= IDLE;
        end
        default:
          if (request[0] && (last || !request[1])) state <= FIRST;
          else if (request[1]) state <= SECOND;
      endcase
  end

  assign grant = {state == SECOND, state == FIRST};
endmodule
