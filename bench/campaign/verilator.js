// The same strikes under Verilator, on the design's own source: one run for each, ended at the first wrong output.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const HARNESS = fileURLToPath(new URL("harness.cpp", import.meta.url));

/** A module with all inputs in one bus and all outputs in another, which can read and complement each flip-flop. */
function wrapper({ name, inputs, outputs, flipflops, design }, parameters) {
  const bitOf = (bit) => {
    if (bit === design.edges[0].clock) return "clock";
    return inputs.includes(bit) ? `in[${inputs.indexOf(bit)}]` : `out[${outputs.indexOf(bit)}]`;
  };
  const given = Object.keys(parameters).map((key) => `.${key}(${JSON.stringify(parameters[key])})`);
  const cases = (statement) => flipflops.map((bit, site) => `${site}: ${statement(`dut.${bit}`)};`).join("\n");
  const words = (bits) => 32 * Math.max(3, Math.ceil(bits.length / 32));
  return `module strikes (input clock, input [${words(inputs) - 1}:0] in, output [${words(outputs) - 1}:0] out);
    ${name} ${given.length > 0 ? `#(${given.join(", ")})` : ""}
      dut (${design.ports.map((port) => `.${port.name}({${port.bits.map(bitOf).join(", ")}})`).join(", ")});
    export "DPI-C" function upset;
    export "DPI-C" function stored;
    function void upset(input int site); case (site) ${cases((bit) => `${bit} = ~${bit}`)} endcase endfunction
    function bit stored(input int site); case (site) ${cases((bit) => `stored = ${bit}`)} endcase endfunction
  endmodule\n`;
}

/** Gives a row of `class` and `first` for each upset, and the seconds that they took without the build. */
export function verilate(file, circuit, { parameters = {}, includes = [], defines = {} }, patterns, upsets) {
  const { design, flipflops, outputs, alarms = [] } = circuit;
  if (design?.edges.length !== 1 || design.edges[0].falling || design.pads.length > 0)
    throw new Error("The Verilator harness needs Verilog with one rising clock edge and no inout port.");
  const folder = mkdtempSync(join(tmpdir(), "faultlab-"));
  try {
    writeFileSync(join(folder, "strikes.sv"), wrapper(circuit, parameters));
    const flags = [
      ..."--cc --exe --build -j 2 -O3 --x-assign 0 --x-initial 0 --no-timing --top-module strikes".split(" "),
      ..."-Wno-fatal -Wno-lint -Wno-style -Wno-BLKANDNBLK -Wno-TIMESCALEMOD -MAKEFLAGS OPT_FAST=-O2".split(" "),
      ...includes.map((path) => `-I${path}`),
      ...Object.entries(defines).map(([key, value]) => `-D${key}=${value}`),
    ];
    const sources = [...(file.endsWith(".f") ? ["-F"] : []), file, join(folder, "strikes.sv"), HARNESS];
    execFileSync("verilator", [...flags, "--Mdir", folder, ...sources], { stdio: ["ignore", "ignore", "inherit"] });
    const input = [
      `${flipflops.length} ${patterns.length} ${upsets.length}`,
      outputs.map((output) => Number(alarms.includes(output))).join(""),
      ...patterns.map((pattern) => `:${pattern}`),
      ...upsets.map(({ flipflop, cycle }) => `${flipflops.indexOf(flipflop)} ${cycle}`),
    ].join("\n");
    const printed = execFileSync(join(folder, "Vstrikes"), { input, encoding: "utf8", maxBuffer: 2 ** 30 });
    const lines = printed.match(/(?<=^strike ).*/gm).map((line) => line.split(" "));
    return {
      rows: lines.map(([kind, first]) => ({ class: kind, first: Number(first) || null })),
      seconds: Number(/^seconds (.*)/m.exec(printed)[1]),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
