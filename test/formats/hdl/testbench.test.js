import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeVerilog, writeVerilogTestbench, writeVhdl, writeVhdlTestbench } from "../../../src/formats/hdl/index.js";
import { program, scratchFolder } from "../../support/outside.js";
import { CORRECTING, OTHERS } from "./samples.js";

const SIMULATORS = {
  "Icarus Verilog": {
    write: writeVerilog,
    writeBench: writeVerilogTestbench,
    steps: () => [
      ["iverilog", "-g2005", "-o", "sim", "design", "bench"],
      ["vvp", "-n", "sim"],
    ],
  },
  GHDL: {
    write: writeVhdl,
    writeBench: writeVhdlTestbench,
    steps: (bench) => [
      ["ghdl", "-s", "--std=08", "design", "bench"],
      ["ghdl", "-a", "--std=93", "design", "bench"],
      ["ghdl", "--elab-run", "--std=93", /entity (\w+) is/.exec(bench)[1]],
    ],
  },
};

/** Each corrected bit becomes the first stored bit that it is made from. */
const withoutCorrection = (design) => design.replace(/(_(?:corrected|voted)\w* <?= )\(?(\S+ ?)(?:[^;]*);/g, "$1$2;");

describe.for(Object.entries(SIMULATORS))("under %s", ([, { write, writeBench, steps }]) => {
  async function simulate(context, circuit, edit = (design) => design) {
    const [cwd, bench] = [scratchFolder(context), await writeBench(circuit)];
    writeFileSync(join(cwd, "design"), edit(write(circuit)));
    writeFileSync(join(cwd, "bench"), bench);
    const results = steps(bench).map(([name, ...args]) =>
      spawnSync(program(context, name), args, { cwd, encoding: "utf8" }),
    );
    const { status, stdout, stderr } = results.pop();
    for (const compiled of results) expect(compiled.status, compiled.stdout + compiled.stderr).toBe(0);
    return { passed: status === 0, output: stdout + stderr };
  }

  test.for(Object.entries({ ...CORRECTING, ...OTHERS }))("the test bench of %s passes", async ([, make], context) => {
    expect(await simulate(context, await make())).toEqual({ passed: true, output: expect.stringContaining("PASS") });
  });

  test.for(Object.entries(CORRECTING))("that of %s fails without the correction", async ([, make], context) => {
    const { passed, output } = await simulate(context, await make(), withoutCorrection);
    expect(passed).toBe(false);
    expect(output).toContain("FAIL");
    expect(output).not.toMatch(/PASS|run 1\b/);
  });
});

test("the last run forces two bits, and expects harm", async () => {
  const bench = await writeVerilogTestbench(await CORRECTING["hamming on the five states"]());
  expect(bench.match(/force [^;]*; run\(0, 0\)/g)).toHaveLength(12);
  expect(bench).toMatch(/force dut\.p1 = 1'b1; force dut\.p2 = 1'b1; run\([1-9]\d*, 0\)/);
});
