import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/outside.js";
import { valueOf } from "../support/script.js";

// The ring never leaves its three one-hot states, and the last term of `odd` matters only outside them.
const RTL = `module ring(input clk, input rst_n, input go, output odd);
  reg [2:0] q;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) q <= 3'b001; else if (go) q <= {q[1:0], q[2]};
  assign odd = q[2] | (q[0] & q[1]);
endmodule
module top(input clk, input rst_n, input go, output seen);
  wire odd;
  ring r(.clk(clk), .rst_n(rst_n), .go(go), .odd(odd));
  assign seen = odd & go;
endmodule`;

test.for(['goal = "partial"', 'goal = "scan"', 'goal = "redundant", start = "reset"'])(
  "with %s, a drop-in has the design's name and the changes inside its instances",
  async (options, context) => {
    const folder = scratchFolder(context);
    writeFileSync(join(folder, "design.v"), RTL);
    const found = await valueOf(
      `better = redesign (load "design.v") with ${options}
save better as "new.v" with dropin = true
again = load "new.v"
[count(better.changes) > 0, again.name, again.resets == better.resets, (compare better against again with start = "reset").verdict]`,
      { folder },
    );
    expect(found).toEqual([true, "top", true, "equivalent"]);
  },
);
