import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { load } from "../../../src/host/load.js";
import { simulate } from "../../../src/simulate/simulate.js";
import { Random } from "../../../src/support/random.js";
import { program, scratchFolder } from "../../support/outside.js";
import { refusal } from "./support.js";

const UNIT = join(import.meta.dirname, "unit.vhd");

function benchOf(random) {
  const steps = Array.from({ length: 300 }, (_, cycle) => {
    const [reset, a, b, op] = [Number(cycle % 50 > 0), random.bits(4), random.bits(4), random.bits(3)];
    return `rst_n <= '${reset}'; a <= "${a}"; b <= "${b}"; op <= "${op}";
      wait for 4 ns; clk <= '1'; wait for 4 ns; clk <= '0'; wait for 2 ns;`;
  });
  return `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
    entity bench is end;
    architecture test of bench is
      signal clk, rst_n : std_logic := '0';
      signal a, b : signed(3 downto 0) := x"0";
      signal op : std_logic_vector(3 downto 1) := "000";
    begin
      dut : entity work.unit generic map (3) port map (clk, rst_n, a, b, op);
      process begin ${steps.join("\n")} wait; end process;
    end;`;
}

test("a VHDL design does what GHDL simulates, under the names and indices that it declares", async (context) => {
  const [ghdl, folder] = [program(context, "ghdl"), scratchFolder(context)];
  writeFileSync(join(folder, "bench.vhd"), benchOf(new Random(1)));
  const flags = ["--vcd=bench.vcd", "--ieee-asserts=disable"];
  execFileSync(ghdl, ["-c", "--std=08", UNIT, "bench.vhd", "-r", "bench", ...flags], { cwd: folder });
  const unit = await load(["bench.vhd", UNIT], { folder, parameters: { STEP: 3 } });
  expect(unit.inputs.slice(-3)).toEqual(["op[3]", "op[2]", "op[1]"]);
  expect(unit.notes).toContainEqual(expect.stringMatching(/where resize shortens .*unit.vhd:\d+/));
  expect(unit.resets).toEqual([{ input: "rst_n", active: 0 }]);
  expect(unit.flipflops).toEqual(expect.arrayContaining(["state[1]", "slow.value[3]"]));
  expect(JSON.stringify(unit.design)).not.toMatch(/source\d+\.vhd/);

  const run = await simulate(unit, { against: await load("bench.vcd", { folder }), probe: ["ram[0]", "ram[3]"] });
  expect(run.outputs).toHaveLength(300);
  expect(run.outputs).toEqual(run.otherOutputs);
  expect(run.outputs.join("")).not.toContain("x");
  expect(run.rows[0]).toMatchObject({ "ram[0]": 1, "ram[3]": 8 });
});

test.for([
  ["q <= a and c;", /no declaration for "c"/],
  ["q <= a when b = '1';", /q is a latch/],
  ["b1 : block signal s : bit; begin s <= a when b = '1'; q <= s; end block;", /s is a latch/],
])("refuses at the line of the VHDL file: %s", async ([statement, message], context) => {
  const folder = scratchFolder(context);
  program(context, "ghdl");
  const text = `entity e is port (a, b : in bit; q : out bit); end;\narchitecture r of e is begin\n${statement}\nend;`;
  writeFileSync(join(folder, "e.vhd"), text);
  const expected = { message: expect.stringMatching(message), file: "e.vhd", line: 3 };
  expect(await refusal(load("e.vhd", { folder }))).toMatchObject(expected);
});

test("an entity that cannot be the top is refused with the cause and its line", async (context) => {
  const folder = scratchFolder(context);
  program(context, "ghdl");
  const write = (head) =>
    writeFileSync(join(folder, "e.vhd"), `entity e is\n${head} end;\narchitecture r of e is begin q <= a; end;`);
  write("port (a : in bit_vector; q : out bit_vector);");
  expect(await refusal(load("e.vhd", { folder }))).toMatchObject({
    message: expect.stringContaining("port a has no range"),
    line: 2,
  });
  write("generic (W : natural); port (a : in bit_vector(1 to W); q : out bit_vector(1 to W));");
  expect(await refusal(load("e.vhd", { folder }))).toMatchObject({ message: "the generic w has no value", line: 2 });
  expect((await load("e.vhd", { folder, parameters: { w: 3 } })).inputs).toHaveLength(3);
});

test("comments and strings play no part in the choice of the top entity", async (context) => {
  const folder = scratchFolder(context);
  program(context, "ghdl");
  const text = `/* entity old is port (a : in bit); end; */
    entity e is generic (S : string := "front-end"); port (a : in bit; q : out bit); end;
    architecture r of e is begin q <= not a; end;`;
  writeFileSync(join(folder, "design.vhd"), text);
  expect((await load("design.vhd", { folder })).name).toBe("e");
});

test("without GHDL, the error says how to get it", async (context) => {
  vi.stubEnv("GHDL", join(scratchFolder(context), "ghdl"));
  context.onTestFinished(() => vi.unstubAllEnvs());
  expect((await refusal(load(UNIT))).hint).toMatch(/apt install ghdl/);
});
