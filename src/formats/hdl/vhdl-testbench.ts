import type { Circuit } from "../../circuit/circuit.js";
import { EXPERIMENT_REMARKS, experimentOn, type Run, type TestbenchOptions } from "./experiment.js";
import { fileText, indented } from "./layout.js";
import { bitsOf } from "./ports.js";
import { VHDL_LIBRARIES, type VhdlDesign, vhdlDesignOf } from "./vhdl.js";

function instance({ name, clocking, ports, forcing }: VhdlDesign): string[] {
  const connections = [
    ...(clocking ? [`${clocking.clock} => clk`, `${clocking.reset} => rst`] : []),
    ...bitsOf(ports, "input").map((bit, i) => `${bit} => vector(${i + 1})`),
    ...bitsOf(ports, "output").map((bit, i) => `${bit} => outputs(${i + 1})`),
  ];
  return [
    `dut : entity work.${name}`,
    ...(forcing ? [`  generic map (${forcing.generic} => RUNS(run).forced)`] : []),
    `  port map (${connections.join(", ")});`,
  ];
}

/** The elements of an array from 1, each with its index, which also suits an array of one. */
function aggregate(elements: readonly string[]): string[] {
  return elements.map((element, i) => `  ${i + 1} => ${element}${i + 1 < elements.length ? "," : ");"}`);
}

/** A self-checking test bench for what `writeVhdl` gives. It reports PASS, or stops with a failure. */
export async function writeVhdlTestbench(circuit: Circuit, options: TestbenchOptions = {}): Promise<string> {
  const design = vhdlDesignOf(circuit);
  const { vectors, checked, runs } = await experimentOn(circuit, options);
  const [width, outputs, length] = [vectors[0].length, circuit.outputs.length, design.forcing?.length ?? 1];
  const record = ({ forced, value, wrong, flagged }: Run): string =>
    `("${Array.from({ length }, (_, bit) => (forced.includes(bit) ? value : "-")).join("")}", ${wrong}, ${flagged})`;
  const declarations = [
    "type run_type is record",
    `  forced : string(1 to ${length});`,
    "  wrong, flagged : natural;",
    "end record;",
    `type run_list is array (1 to ${runs.length}) of run_type;`,
    "constant RUNS : run_list := (",
    ...aggregate(runs.map(record)),
    "",
    "-- The inputs, then the right outputs.",
    `type vector_list is array (1 to ${vectors.length}) of std_logic_vector(1 to ${width});`,
    "constant VECTORS : vector_list := (",
    ...aggregate(vectors.map((vector) => `"${vector}"`)),
    "",
    "signal clk, rst : std_logic := '0';",
    `signal vector : std_logic_vector(1 to ${width}) := (others => '0');`,
  ];
  const statements = [
    "stimulus : process",
    "begin",
    "  for cycle in 0 to VECTORS'high loop",
    "    if cycle = 0 then rst <= '1'; vector <= VECTORS(1); else rst <= '0'; vector <= VECTORS(cycle); end if;",
    "    wait for 5 ns; clk <= '1';",
    "    wait for 5 ns; clk <= '0';",
    "  end loop;",
    `  report "PASS: ${runs.length} runs";`,
    "  wait;",
    "end process;",
    "",
    "copies : for run in RUNS'range generate",
    `  signal outputs : std_logic_vector(1 to ${outputs});`,
    "begin",
    ...indented(instance(design)),
    "",
    "  check : process",
    "    variable wrong, flagged : natural := 0;",
    "  begin",
    "    for cycle in VECTORS'range loop",
    "      wait until rising_edge(clk) and rst = '0';",
    `      if outputs(1 to ${checked}) /= vector(${width - checked + 1} to ${width}) then wrong := wrong + 1; end if;`,
    ...(circuit.protection?.errorOutput
      ? [`      if outputs(${outputs}) /= '0' then flagged := flagged + 1; end if;`]
      : []),
    "    end loop;",
    "    assert wrong = RUNS(run).wrong and flagged = RUNS(run).flagged",
    `      report "FAIL: run " & integer'image(run) & " has " & integer'image(wrong) & " wrong and "`,
    `        & integer'image(flagged) & " flagged cycles" severity failure;`,
    "    wait;",
    "  end process;",
    "end generate;",
  ];
  return fileText([
    ...EXPERIMENT_REMARKS.map((remark) => `-- ${remark}`),
    ...VHDL_LIBRARIES,
    "",
    `entity ${design.name}_tb is`,
    "end entity;",
    "",
    `architecture test of ${design.name}_tb is`,
    ...indented(declarations),
    "begin",
    ...indented(statements),
    "end architecture;",
  ]);
}
