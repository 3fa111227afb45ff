// The logic of AMD's (Xilinx's) 7 series and UltraScale, as Vivado's write_verilog and Yosys's synth_xilinx name it.
import { type Family, pins, type Primitive } from "./primitive.js";

const BUFFER: Primitive = { ports: "output O, input I", body: "assign O = I;" };
const MULTIPLEXER: Primitive = { ports: "output O, input I0, I1, S", body: "assign O = S ? I1 : I0;" };

const FIXED: ReadonlyMap<string, Primitive> = new Map(
  Object.entries({
    GND: { ports: "output G", body: "assign G = 1'b0;" },
    VCC: { ports: "output P", body: "assign P = 1'b1;" },
    INV: { ports: "output O, input I", body: "assign O = ~I;" },
    ...Object.fromEntries(["BUF", "BUFG", "BUFH", "IBUF", "IBUFG", "OBUF"].map((name) => [name, BUFFER])),
    ...Object.fromEntries(["MUXF5", "MUXF6", "MUXF7", "MUXF8", "MUXF9"].map((name) => [name, MULTIPLEXER])),
    BUFGCE: { ports: "output O, input I, CE", body: "reg on; always @* if (!I) on <= CE; assign O = I & on;" },
    OBUFT: { ports: "output O, input I, T", body: "bufif0 (O, I, T);" },
    IOBUF: { ports: "output O, inout IO, input I, T", body: "bufif0 (IO, I, T); assign O = IO;" },
    MUXCY: { ports: "output O, input CI, DI, S", body: "assign O = S ? CI : DI;" },
    XORCY: { ports: "output O, input CI, LI", body: "assign O = CI ^ LI;" },
    LUT6_2: {
      ports: "output O6, O5, input I0, I1, I2, I3, I4, I5",
      parameters: ["[63:0] INIT = 0"],
      table: "INIT",
      body: `assign O6 = INIT[{${pins("I", 6)}}], O5 = INIT[{${pins("I", 5)}}];`,
    },
    CARRY4: {
      ports: "output [3:0] CO, O, input CI = 0, CYINIT = 0, input [3:0] DI, S",
      body: carryChain("{CO[2:0], CI | CYINIT}"),
    },
    CARRY8: {
      ports: "output [7:0] CO, O, input CI = 0, CI_TOP = 0, input [7:0] DI, S",
      parameters: ['CARRY_TYPE = "SINGLE_CY8"'],
      body: carryChain('{CO[6:4], CARRY_TYPE == "DUAL_CY4" ? CI_TOP : CO[3], CO[2:0], CI}'),
    },
    SRL16E: shiftRegister(16, "input A0, A1, A2, A3", `{${pins("A", 4)}}`, false),
    SRLC16E: shiftRegister(16, "input A0, A1, A2, A3", `{${pins("A", 4)}}`, true),
    SRLC32E: shiftRegister(32, "input [4:0] A", "A", true),
    RAM32M: multiPort(32, 2, "ABCD"),
    RAM32M16: multiPort(32, 2, "ABCDEFGH"),
    RAM64M: multiPort(64, 1, "ABCD"),
    RAM64M8: multiPort(64, 1, "ABCDEFGH"),
  }),
);

function carryChain(carries: string): string {
  return `assign O = S ^ ${carries}, CO = S & ${carries} | ~S & DI;`;
}

function shiftRegister(length: number, addressPorts: string, address: string, cascades: boolean): Primitive {
  const last = length - 1;
  return {
    ports: `output Q, ${cascades ? `Q${last}, ` : ""}${addressPorts}, input CE = 1, CLK, D`,
    parameters: [`[${last}:0] INIT = 0`],
    body: `reg [${last}:0] r = INIT; always @(posedge CLK) if (CE) r <= {r[${last - 1}:0], D};
      assign Q = r[${address}]${cascades ? `, Q${last} = r[${last}]` : ""};`,
  };
}

/** One bit of each word of a memory. `initial` names the bit that a word starts with. */
function column(name: string, depth: number, address: string, data: string, initial: (word: number) => string): string {
  const words = Array.from(
    { length: depth },
    (_, word) => `initial ${name}[${word}] = ${initial(word)};
      always @(posedge WCLK) if (WE && ${address} == ${Math.log2(depth)}'d${word}) ${name}[${word}] <= ${data};`,
  );
  return `reg [${depth - 1}:0] ${name}; ${words.join(" ")}`;
}

/** Each port has a memory of its own, and the last one's address is also where all are written. */
function multiPort(depth: number, width: number, letters: string): Primitive {
  const each = (text: (port: string) => string): string[] => Array.from(letters, text);
  const bits = (port: string): string[] =>
    Array.from({ length: width }, (_, bit) => {
      const name = `${port.toLowerCase()}${bit}`;
      const memory = column(
        name,
        depth,
        `ADDR${letters.at(-1)}`,
        `DI${port}[${bit}]`,
        (word) => `INIT_${port}[${width * word + bit}]`,
      );
      return `${memory} assign DO${port}[${bit}] = ${name}[ADDR${port}];`;
    });
  return {
    ports: `output [${width - 1}:0] ${each((port) => `DO${port}`).join()}, input [${width - 1}:0] ${each((port) => `DI${port} = 0`).join()},
      input [${Math.log2(depth) - 1}:0] ${each((port) => `ADDR${port} = 0`).join()}, input WCLK, WE`,
    parameters: each((port) => `[63:0] INIT_${port} = 0`),
    body: () => each((port) => bits(port).join(" ")).join(" "),
  };
}

function distributedRam(depth: number, isDual: boolean): Primitive {
  const size = Math.log2(depth);
  const isBus = depth > (isDual ? 64 : 128);
  const port = (stem: string): string => (isBus ? `input [${size - 1}:0] ${stem}` : `input ${pins(stem, size)}`);
  const address = (stem: string): string => (isBus ? stem : `{${pins(stem, size)}}`);
  return {
    ports: `output ${isDual ? `SPO, DPO, ${port("DPRA")}` : "O"}, ${port("A")}, input D, WCLK, WE`,
    parameters: [`[${depth - 1}:0] INIT = 0`],
    body: `${column("m", depth, address("A"), "D", (word) => `INIT[${word}]`)}
      assign ${isDual ? `DPO = m[${address("DPRA")}], SPO` : "O"} = m[${address("A")}];`,
  };
}

/** By the third letter of its name: the pin that forces it, to what, and whether at once. */
const FORCING = { R: ["R", 0, false], S: ["S", 1, false], C: ["CLR", 0, true], P: ["PRE", 1, true] } as const;

function flipflop(kind: keyof typeof FORCING, falling: boolean): Primitive {
  const [pin, value, isAsynchronous] = FORCING[kind];
  return {
    ports: `output reg Q = INIT, input C, CE = 1, ${pin} = 0, D`,
    parameters: [`[0:0] INIT = ${value}`],
    body: `always @(${falling ? "negedge" : "posedge"} C${isAsynchronous ? ` or posedge ${pin}` : ""})
      if (${pin}) Q <= ${value}; else if (CE) Q <= D;`,
  };
}

function find(name: string): Primitive | undefined {
  const [, inputs] = /^LUT([1-6])$/.exec(name) ?? [];
  if (inputs) {
    const address = pins("I", Number(inputs));
    return {
      ports: `output O, input ${address.split(", ").reverse().join()}`,
      parameters: [`[${2 ** Number(inputs) - 1}:0] INIT = 0`],
      table: "INIT",
      body: `assign O = INIT[{${address}}];`,
    };
  }
  const [, kind, falling] = /^FD([RSCP])E(_1)?$/.exec(name) ?? [];
  if (kind) return flipflop(kind as keyof typeof FORCING, falling !== undefined);
  const [, latch] = /^LD([CP])E$/.exec(name) ?? [];
  if (latch) {
    const [pin, value] = FORCING[latch as "C" | "P"];
    return {
      ports: `output reg Q, input G, GE, ${pin}, D`,
      body: `always @* if (${pin}) Q <= ${value}; else if (G && GE) Q <= D;`,
    };
  }
  const [, depth, ports] = /^RAM(16|32|64|128|256)X1([SD])$/.exec(name) ?? [];
  return depth ? distributedRam(Number(depth), ports === "D") : FIXED.get(name);
}

export const XILINX: Family = { maker: "AMD (Xilinx)", find };
