// Small projects in Verilog, each a random mix of the ways in which real designs are written.

class Writer {
  ports = [];
  items = [];
  features = new Set();
  /** What an expression may read. Each has `W` bits. */
  signals = ["a", "b"];
  count = 0;

  constructor(random, width) {
    this.random = random;
    this.width = width;
    this.clocks = random.pick([
      ["posedge clk"],
      ["negedge clk"],
      ["posedge clk", "negedge clk"],
      ["posedge clk", "posedge other"],
    ]);
    this.features.add(this.clocks.join(" and "));
  }

  name = () => `s${this.count++}`;
  signal = () => this.random.pick(this.signals);
  bit = () => `${this.signal()}[${this.random.below(this.width)}]`;
  constant = () => `${this.width}'b${this.random.bits(this.width)}`;

  expression(depth = 2) {
    const { random } = this;
    if (depth === 0) return random.below(5) === 0 ? this.constant() : this.signal();
    const part = () => this.expression(depth - 1);
    return random.pick([
      () => `(${part()} ${random.pick(["+", "-", "^", "^", "&", "|", "~^", "*"])} ${part()})`,
      () => `(${part()} + ${part()})`,
      () => `(${this.bit()} ? ${part()} : ~${part()})`,
      () => `($signed(${part()}) ${random.pick(["<", ">=", "=="])} $signed(${part()}) ? ${part()} : ${part()})`,
      () => `{$signed(${part()}) >>> ${this.bit()}}`,
      () => `\`MIX(${part()}, ${part()})`,
    ])();
  }

  /** Adds a part that drives a new signal. */
  add(feature, name = this.name()) {
    this.items.push(PARTS[feature](this, name));
    this.features.add(feature);
    this.signals.push(name);
    this.ports.push(`output [W-1:0] ${name}_o`);
    this.items.push(`assign ${name}_o = ${name};`);
  }

  clock = () => this.random.pick(this.clocks);
  next = (name) => `if (${this.bit()}) ${name} <= ${name} ^ ${this.expression()};`;
  withUnknown = () => this.constant().replace(/.$/, this.random.pick(["x", "z"]));
}

export const PARTS = {
  "initial value": (w, s) => `reg [W-1:0] ${s} = ${w.constant()}; always @(${w.clock()}) ${w.next(s)}`,
  "synchronous reset": (w, s) =>
    `reg [W-1:0] ${s}; initial ${s} = ${w.constant()};
    always @(${w.clock()}) if (!rst_n) ${s} <= ${w.constant()}; else ${w.next(s)}`,
  "asynchronous reset": (w, s) =>
    `reg [W-1:0] ${s}; always @(${w.clock()} or negedge rst_n) if (~rst_n) ${s} <= ${w.constant()}; else ${w.next(s)}`,
  "reset with a clear": (w, s) =>
    `reg [W-1:0] ${s}; always @(${w.clock()}, negedge rst_n) begin
      if (${w.bit()} && ${w.bit()} || !rst_n) begin ${s} <= ${w.constant()}; end else ${w.next(s)} end`,
  "set and reset": (w, s) =>
    `reg [W-1:0] ${s}; wire ${s}_set = force_high & rst_n;
    always @(${w.clock()} or negedge rst_n or posedge ${s}_set)
      if (!rst_n) ${s} <= 0; else if (${s}_set) ${s} <= ~0; else ${w.next(s)}`,
  "synchronised reset": (w, s) =>
    `reg [1:0] ${s}_sync; reg [W-1:0] ${s}; wire ${s}_rst = !${s}_sync[1];
    always @(${w.clock()} or negedge rst_n) ${s}_sync <= !rst_n ? 2'b00 : {${s}_sync[0], 1'b1};
    always @(${w.clock()} or posedge ${s}_rst) if (${s}_rst) ${s} <= ${w.constant()}; else ${w.next(s)}`,
  "clock gate"(w, s) {
    const [edge, clock] = w.clock().split(" ");
    const gate = edge === "posedge" ? `${clock} & ${s}_open` : `${clock} | !${s}_open`;
    return `reg ${s}_open; always @* if (${clock} == ${Number(edge === "negedge")}) ${s}_open = a[0] | b[1];
    wire ${s}_clk = ${gate}; reg [W-1:0] ${s};
    always @(${edge} ${s}_clk or negedge rst_n) if (!rst_n) ${s} <= ${w.constant()}; else ${s} <= ${s} + ${w.expression()};`;
  },
  pad(w, s) {
    w.ports.push(`inout [W-1:0] ${s}_pad`);
    return `assign ${s}_pad = ${w.bit()} ? ${w.expression(1)} : {W{1'bz}};
    reg [W-1:0] ${s} = 0; always @(${w.clock()}) ${s} <= ${s}_pad;`;
  },
  memory: (w, s) =>
    `reg [W-1:0] ${s}_words [1:DEPTH]; initial $readmemb(FILE, ${s}_words, 1, DEPTH);
    always @(${w.clock()}) if (${w.bit()}) ${s}_words[${w.signal()}] <= ${w.expression(1)};
    wire [W-1:0] ${s} = ${s}_words[1 + {${w.signal()} % DEPTH[2:0]}];`,
  "x in a case": (w, s) =>
    `reg [W-1:0] ${s}; always @* ${w.random.pick(["case", "casez", "casex"])} (${w.signal()})
      ${w.withUnknown()}: ${s} = ${w.expression(1)};
      ${w.constant()}, ${w.withUnknown()}: ${s} = ${w.expression(1)};
      default: ${s} = ${w.expression(1)}; endcase`,
  "x in a comparison": (w, s) =>
    `reg [W-1:0] ${s}; always @*
      if (${w.signal()} ${w.random.pick(["==", "!=", "===", "!=="])} ${w.withUnknown()}) ${s} = ${w.expression(1)};
      else ${s} = ${w.expression(1)};`,
  "constant at a port": (w, s) =>
    `wire [W-1:0] ${s}; scale #(W) ${s}_unit(${w.signal()}, ${w.random.pick(["-3", "2'sb10", "2'b11", "'hfffffff5", "300"])}, , ${s});`,
  "pulled net": (w, s) =>
    `${w.random.pick(["tri0", "tri1"])} [W-1:0] ${s};
    ${w.random.pick(["bufif0", "bufif1", "notif0", "notif1"])} ${s}_driver [W-1:0] (${s}, ${w.signal()}, ${w.bit()});`,
  "array of gates": (w, s) =>
    `wire [W-1:0] ${s}; ${w.random.pick(["nand", "or", "xnor"])} #1 ${s}_gate [W-1:0] (${s}, ${w.signal()}, ${w.bit()});`,
  "loop that is left": (w, s) =>
    `reg [W-1:0] ${s}; integer ${s}_i; always @* begin : ${s}_search ${s} = ${w.constant()}; ${s}_i = 0;
      for (${s}_i = 0; ${s}_i < W; ${s}_i = ${s}_i + 1) begin
        if (${w.signal()}[${s}_i]) disable ${s}_search; ${s} = ${s} + ${w.expression(1)}; end end`,
};

const SCALE = `module scale #(parameter N = 1) (input [N-1:0] value, input [39:0] by, input open, output [N-1:0] y);
  assign y = open === 1'bz ? value * by[N-1:0] + by[39:36] : 0;
endmodule`;

/** The files of a project, the first being its list; the parameters for its top; and what it has. */
export function randomDesign(random, parts) {
  const [width, depth] = [2 + random.below(3), 3 + random.below(4)];
  const writer = new Writer(random, width);
  writer.add("asynchronous reset");
  for (let i = 0; i < parts; i++) writer.add(random.pick(Object.keys(PARTS)));
  const inputs = "input clk, other, rst_n, force_high, input [W-1:0] a, b";
  const files = {
    "design.f": `+incdir+include\n+define+OPERATOR=${random.pick(["^", "-"])}\ntop.v\nscale.v\n`,
    "include/mix.vh": "`define MIX(p, q) ((p) `OPERATOR (q))\n",
    "top.v": `\`include "mix.vh"
module top #(parameter W = 8, DEPTH = 2, FILE = "") (${[inputs, ...writer.ports].join(", ")});
  ${writer.items.join("\n  ")}
endmodule
module bench; top dut(); initial forever #1 $display($random); endmodule\n`,
    "scale.v": SCALE,
    "words.txt": Array.from({ length: depth }, () => `${random.bits(width)}\n`).join(""),
  };
  return { files, parameters: { W: width, DEPTH: depth, FILE: "words.txt" }, features: writer.features };
}
