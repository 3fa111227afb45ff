// A test bench may wait for an edge of an output, so a drop-in must have no edge that its source lacks.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compare } from "../../../src/compare/compare.js";
import { harden } from "../../../src/harden/harden.js";
import { loadCircuit } from "../../../src/host/load.js";
import { save } from "../../../src/host/save.js";
import { program, scratchFolder } from "../../support/outside.js";

const LANGUAGES = {
  v: {
    design: `module ticker (input clk, output reg ready, output [3:0] idle);
  reg [3:0] count = 0, copy = 0;
  always @(posedge clk) begin count <= count + 1; copy <= count + 1; end
  initial ready = 0;
  always @* ready = count - copy + (count == 9) != 0;
  assign idle = 4'd5;
endmodule`,
    bench: `module bench;
  reg clk = 0; integer edges = 0; wire ready; wire [3:0] idle;
  ticker dut (clk, ready, idle);
  always @(posedge ready) edges = edges + 1;
  initial begin #1 $display("idle %0d", idle); repeat (64) #1 clk = !clk; #1 $display("edges %0d", edges); end
endmodule`,
    commands: (file) => [
      ["iverilog", "-g2012", "-o", "sim", "bench.v", file],
      ["vvp", "-n", "sim"],
    ],
  },
  vhd: {
    design: `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity ticker is port (clk : in std_logic; ready : out std_logic; idle : out unsigned(3 downto 0)); end;
architecture rtl of ticker is
  signal count, copy : unsigned(3 downto 0) := "0000";
begin
  process (clk) begin if rising_edge(clk) then count <= count + 1; copy <= count + 1; end if; end process;
  ready <= '1' when count - copy /= 0 or count = 9 else '0';
  idle <= "0101";
end;`,
    bench: `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity bench is end;
architecture test of bench is
  signal clk, ready : std_logic := '0'; signal idle : unsigned(3 downto 0); signal edges : natural := 0;
begin
  dut : entity work.ticker port map (clk, ready, idle);
  process begin wait until ready = '1'; edges <= edges + 1; end process;
  process begin
    wait for 1 ns; report "idle " & integer'image(to_integer(idle));
    for i in 1 to 64 loop wait for 1 ns; clk <= not clk; end loop;
    wait for 1 ns; report "edges " & integer'image(edges); wait;
  end process;
end;`,
    commands: (file) => [["ghdl", "-c", file, "bench.vhd", "-r", "bench"]],
  },
};
const CASES = Object.keys(LANGUAGES).flatMap((extension) =>
  [{ scheme: "hamming" }, { scheme: "tmr" }, { scheme: "hamming", registers: ["copy"] }].map((options) => [
    extension,
    options,
  ]),
);

test.for(CASES)("in .%s, an output under %j does not glitch", async ([extension, options], context) => {
  const [{ design, bench, commands }, cwd] = [LANGUAGES[extension], scratchFolder(context)];
  const [source, hard] = [`ticker.${extension}`, `hard.${extension}`];
  writeFileSync(join(cwd, source), design);
  writeFileSync(join(cwd, `bench.${extension}`), bench);
  const printed = (file) =>
    commands(file)
      .map(([tool, ...args]) => execFileSync(program(context, tool), args, { cwd, encoding: "utf8" }))
      .join("")
      .match(/(?:idle|edges) \w+/g);
  expect(printed(source)).toEqual(["idle 5", "edges 2"]);
  const circuit = await loadCircuit(join(cwd, source));
  await save(await harden(circuit, options), hard, { folder: cwd, dropin: true });
  expect(printed(hard)).toEqual(["idle 5", "edges 2"]);
  expect((await compare(circuit, await loadCircuit(join(cwd, hard)))).verdict).toBe("equivalent");
});
