import type { Circuit } from "../../circuit/circuit.js";
import { designOf, type HdlDesign } from "./design.js";
import { VERILOG } from "./dialect.js";
import { EXPERIMENT_REMARKS, experimentOn, type Run, type TestbenchOptions } from "./experiment.js";
import { fileText, indented } from "./layout.js";

function instance({ name, clocking, ports }: HdlDesign): string[] {
  const used = { input: 0, output: 0 };
  const connections = ports.map(({ identifier, direction, bits }) => {
    const [first, last] = [used[direction] + 1, (used[direction] += bits.length)];
    return `.${identifier}(${direction === "input" ? "vector" : "outputs"}[${first === last ? first : `${first}:${last}`}])`;
  });
  const all = clocking ? [`.${clocking.clock}(clk)`, `.${clocking.reset}(rst)`, ...connections] : connections;
  return [`${name} dut (${all.join(", ")});`];
}

function runLine({ forced, value, wrong, flagged }: Run, { registers }: HdlDesign): string {
  const paths = forced.map((bit) => `dut.${registers[bit].identifier}`);
  return [
    ...paths.map((path) => `force ${path} = 1'b${value};`),
    `run(${wrong}, ${flagged});`,
    ...paths.map((path) => `release ${path};`),
  ].join(" ");
}

/** A self-checking test bench for what `writeVerilog` gives. It prints PASS, or stops with a failure. */
export async function writeVerilogTestbench(circuit: Circuit, options: TestbenchOptions = {}): Promise<string> {
  const design = designOf(circuit, VERILOG);
  const { vectors, checked, runs } = await experimentOn(circuit, options);
  const [width, outputs] = [vectors[0].length, circuit.outputs.length];
  const body = [
    "reg clk = 1'b0, rst = 1'b0;",
    "// The inputs, then the right outputs.",
    `reg [1:${width}] vectors [1:${vectors.length}];`,
    `reg [1:${width}] vector = 0;`,
    `wire [1:${outputs}] outputs;`,
    "integer runs = 0, failures = 0;",
    "",
    ...instance(design),
    "",
    "task tick;",
    "  begin",
    "    #1 clk = 1'b1;",
    "    #1 clk = 1'b0;",
    "  end",
    "endtask",
    "",
    "task run(input integer due_wrong, input integer due_flagged);",
    "  integer cycle, wrong, flagged;",
    "  begin",
    "    wrong = 0; flagged = 0; runs = runs + 1;",
    "    vector = vectors[1]; rst = 1'b1; tick; rst = 1'b0;",
    `    for (cycle = 1; cycle <= ${vectors.length}; cycle = cycle + 1) begin`,
    "      vector = vectors[cycle];",
    `      #1 if (outputs[1:${checked}] !== vector[${width - checked + 1}:${width}]) wrong = wrong + 1;`,
    ...(circuit.protection?.errorOutput ? [`      if (outputs[${outputs}] !== 1'b0) flagged = flagged + 1;`] : []),
    "      tick;",
    "    end",
    "    if (wrong != due_wrong || flagged != due_flagged) begin",
    "      failures = failures + 1;",
    '      $display("run %0d: %0d wrong and %0d flagged cycles, not %0d and %0d",',
    "               runs, wrong, flagged, due_wrong, due_flagged);",
    "    end",
    "  end",
    "endtask",
    "",
    "initial begin",
    "  load_vectors;",
    ...indented(runs.map((run) => runLine(run, design))),
    '  if (failures != 0) $fatal(1, "FAIL: %0d of %0d runs", failures, runs);',
    '  else $display("PASS: %0d runs", runs);',
    "  $finish;",
    "end",
    "",
    "task load_vectors;",
    "  begin",
    ...vectors.map((vector, i) => `    vectors[${i + 1}] = ${width}'b${vector};`),
    "  end",
    "endtask",
  ];
  return fileText([
    ...EXPERIMENT_REMARKS.map((remark) => `// ${remark}`),
    `module ${design.name}_tb;`,
    ...indented(body),
    "endmodule",
  ]);
}
