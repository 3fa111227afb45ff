import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { compare } from "../../../src/compare/compare.js";
import { harden } from "../../../src/harden/harden.js";
import { loadCircuit } from "../../../src/host/load.js";
import { save } from "../../../src/host/save.js";
import { classifyUpsets } from "../../../src/upsets/classify-upsets.js";
import { program, scratchFolder, sharedPath } from "../../support/outside.js";

const own = (name) => fileURLToPath(new URL(`designs/${name}`, import.meta.url));
const PROJECTS = {
  courier: () => ({ files: [own("courier.v"), own("parts.v")], bench: own("courier_tb.v") }),
  sender: (context) => {
    const [top, part, bench] = ["sender", "queue", "sender_tb"].map((name) =>
      sharedPath(context, `worked/sender/${name}.v`),
    );
    return { files: [top, part], bench, parameters: { WIDTH: 6 } };
  },
};

const loaded = new Map();
async function project(context, name) {
  const { files, bench, parameters } = PROJECTS[name](context);
  if (!loaded.has(name)) loaded.set(name, await loadCircuit(files, { parameters }));
  const cwd = scratchFolder(context);
  const run = (tool, ...args) => {
    const { status, stdout, stderr } = spawnSync(program(context, tool), args, { cwd, encoding: "utf8" });
    return { ok: status === 0, output: stdout + stderr };
  };
  const must = (...call) => {
    const { ok, output } = run(...call);
    expect(ok, output).toBe(true);
    return output;
  };
  const simulate = (...sources) => must("iverilog", "-o", "sim", bench, ...sources) + must("vvp", "-n", "sim");
  const saved = async (circuit, file) => {
    const warnings = [];
    await save(circuit, file, { folder: cwd, dropin: true, onWarning: (message) => warnings.push(message) });
    return { warnings, text: readFileSync(join(cwd, file), "utf8") };
  };
  return { design: loaded.get(name), files, cwd, run, must, simulate, saved };
}

describe.for(Object.keys(PROJECTS))("with every register of %s protected", (name) => {
  test.for([{ scheme: "hamming" }, { scheme: "secded" }, { scheme: "tmr" }, { scheme: "tmr", logic: true }])(
    "by %j, its test bench passes, synthesis keeps every flip-flop, and every upset is masked",
    async (options, context) => {
      const { design, files, cwd, must, simulate, saved } = await project(context, name);
      const hard = await harden(design, options);
      await saved(hard, "hard.v");
      const trace = simulate("hard.v", files[1]);
      expect(trace).toContain("PASS");
      expect(trace).toBe(simulate(...files));
      must(
        "yosys",
        "-q",
        "-p",
        `read_verilog hard.v ${files[1]}; synth -flatten -top ${name}; write_verilog -noattr gates.v`,
      );
      const gates = await loadCircuit(join(cwd, "gates.v"));
      expect(gates.flipflops).toHaveLength(hard.flipflops.length);
      expect(await classifyUpsets(gates, { engine: "symbolic" })).toMatchObject({ masked: hard.flipflops.length });
    },
  );
});

test.for([
  [{ registers: ["request", "parcel"] }, ["back", "forth", "gate", "count"]],
  [{ registers: ["count", "awake"], scheme: "secded" }, ["back", "forth", "gate"]],
  [{ registers: ["sum", "back"], scheme: "tmr", refresh: false }, ["forth", "gate", "count"]],
])(
  "with %j the other modules of courier are instantiated, and it loads back the same",
  async ([options, kept], context) => {
    const { design, files, cwd, simulate, saved } = await project(context, "courier");
    const hard = await harden(design, options);
    const { text, warnings } = await saved(hard, "hard.v");
    expect(text.match(/(?<=^ {2}(?:synchronizer|clock_gate|tally #\(.STEP\(3\)\)) )\w+/gm).sort()).toEqual(kept.sort());
    expect(warnings).toEqual([expect.stringContaining(`keep ${files[1]} in the project`)]);
    expect(simulate("hard.v", files[1])).toBe(simulate(...files));
    const back = await loadCircuit([join(cwd, "hard.v"), files[1]]);
    expect(back.design.ports.slice(0, design.design.ports.length)).toEqual(design.design.ports);
    expect(await compare(hard, back, { start: "reset" })).toMatchObject({ verdict: "equivalent" });
  },
);

test("a counter with no reset counts a clock edge at time 0, as its source does", async (context) => {
  const { cwd, must, saved } = await project(context, "courier");
  writeFileSync(
    join(cwd, "count.v"),
    "module count(input clk, output reg [3:0] n = 0); always @(posedge clk) n <= n + 1; endmodule",
  );
  const bench =
    "module tb; reg clk = 1; wire [3:0] n; count u(clk, n); always #5 clk = !clk; initial #52 begin $display(n); $finish; end endmodule";
  writeFileSync(join(cwd, "tb.v"), bench);
  await saved(await harden(await loadCircuit(join(cwd, "count.v"))), "hard.v");
  const [expected, found] = ["count.v", "hard.v"].map(
    (file) => must("iverilog", "-o", "sim", "tb.v", file) + must("vvp", "-n", "sim"),
  );
  expect([found, found]).toEqual([expected, expect.stringMatching(/^ *\d/)]);
});

test.for(["hamming", "none"])(
  "under %s, synthesis keeps the equal bits of a sign extension apart",
  async (scheme, context) => {
    const { cwd, must, saved } = await project(context, "courier");
    const source = "module wide(input clk, en, input signed [1:0] a, output reg signed [4:0] q, r);";
    writeFileSync(join(cwd, "wide.v"), `${source} always @(posedge clk) begin q <= a; if (en) r <= a; end endmodule`);
    if (!loaded.has("wide")) loaded.set("wide", await loadCircuit(join(cwd, "wide.v")));
    const hard = await harden(loaded.get("wide"), { scheme });
    await saved(hard, "hard.v");
    const log = must("yosys", "-p", "read_verilog hard.v; synth -flatten -top wide; select -count t:$_*DFF*");
    expect(log).toContain(`\n${hard.flipflops.length} objects.`);
  },
);

test("another value of a parameter stops elaboration, in both languages", async (context) => {
  const { design, cwd, files, run, must, saved } = await project(context, "courier");
  const hard = await harden(design, { registers: ["request"] });
  await saved(hard, "hard.v");
  writeFileSync(join(cwd, "top.v"), "module top; courier #(4, 1) other (); endmodule");
  expect(run("iverilog", "top.v", "hard.v", files[1])).toEqual({
    ok: false,
    output: expect.stringContaining("courier_was_hardened_with_SPARE_2_and_takes_no_other_value"),
  });
  await saved(hard, "hard.vhd");
  must("ghdl", "-a", "hard.vhd");
  must("ghdl", "--elab-run", "courier", "-gSPARE=2");
  expect(run("ghdl", "--elab-run", "courier", "-gSPARE=1", "--no-run")).toEqual({
    ok: false,
    output: expect.stringContaining("hardened with SPARE = 2"),
  });
});

test.for(["secded", "tmr"])("a VHDL design under %s passes its own test bench", async (scheme, context) => {
  const { must, saved } = await project(context, "courier");
  const files = [own("pacer.vhd")];
  if (!loaded.has("pacer")) loaded.set("pacer", await loadCircuit(files, { parameters: { bits: 5 } }));
  const trace = (...sources) => {
    must("ghdl", "-a", "--std=08", ...sources, own("pacer_tb.vhd"));
    return must("ghdl", "--elab-run", "--std=08", "pacer_tb", "--ieee-asserts=disable");
  };
  const expected = trace(...files);
  expect(expected).toContain("PASS");
  const { text } = await saved(
    await harden(loaded.get("pacer"), { scheme, registers: ["count", "flags"] }),
    basename(files[0]),
  );
  expect(text).toContain("count : out unsigned(BITS - 1 downto 0)");
  expect(trace(basename(files[0]))).toBe(expected);
});

test("a VHDL port with a null range is no input or output, and stays in the drop-in", async (context) => {
  const { cwd, must, saved } = await project(context, "courier");
  const library = "library ieee; use ieee.std_logic_1164.all;";
  writeFileSync(
    join(cwd, "lone.vhd"),
    `${library} entity lone is generic (W : natural := 0); port (clk : in std_logic;
      Addr, b : in std_logic_vector(W - 1 downto 0); o : out std_logic_vector(1 to W); d : in std_logic; q : out std_logic); end;
    architecture rtl of lone is begin o <= addr; q <= d when rising_edge(clk); end;`,
  );
  writeFileSync(
    join(cwd, "user.vhd"),
    `${library} entity user is end; architecture rtl of user is signal clk, d, q : std_logic;
      signal a, o : std_logic_vector(-1 downto 0); begin dut : entity work.lone port map (clk, a, a, o, d, q); end;`,
  );
  program(context, "ghdl");
  const lone = await loadCircuit(join(cwd, "lone.vhd"));
  expect([lone.inputs, lone.outputs]).toEqual([["d"], ["q"]]);
  await saved(await harden(lone), "hard.vhd");
  must("ghdl", "-c", "hard.vhd", "user.vhd", "-r", "user");
});
