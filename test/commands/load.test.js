import { delimiter, join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { load, loadCircuit } from "../../src/host/load.js";
import { SERIAL_ADDER, withFiles } from "../formats/support.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

afterEach(() => vi.unstubAllEnvs());

const passing = (input) => `INPUT(${input})\nOUTPUT(${input})\n`;

describe("the search", () => {
  test("goes from the script's folder through FAULTLAB_PATH to the examples", async (context) => {
    const place = withFiles(context, {
      "own.bench": passing("near"),
      "a/own.bench": passing("far"),
      "b/adder.bench": passing("listed"),
    });
    vi.stubEnv("FAULTLAB_PATH", ["a", "missing", "b"].map((name) => join(place.folder, name)).join(delimiter));
    expect(
      await valueOf('[(load "own").inputs, (load "adder.bench").inputs, (load "four-macros").outputs]', place),
    ).toEqual([["near"], ["listed"], ["g5", "g6"]]);
  });

  test("tries the extensions in order, also after a name with a dot", async (context) => {
    const place = withFiles(context, {
      "s1.1.pla": ".i 1\n.o 1",
      "s1.1.blif": ".inputs b\n.outputs b",
      bare: ".i 2\n.o 1",
    });
    expect(await valueOf('[(load "s1.1").inputs, (load "bare").inputs]', place)).toEqual([["b"], ["x0", "x1"]]);
  });

  test("says what it could not find, and what is near", async (context) => {
    const place = withFiles(context, { "sub/mine.blif": "" });
    expect(await errorOf('load "four-macro"', place)).toMatch(
      /cannot find the file "four-macro"[^]*did you mean four-macros\?/,
    );
    expect(await errorOf('load "sub/mine.bench"', place)).toMatch(/did you mean mine.blif\?/);
    expect(await errorOf('load "sub"', place)).toMatch(/"sub" is a folder/);
    expect(await errorOf('load "zzzzzz.v"', place)).toMatch(/test.flab:1[^]*looked in/);
  });
});

test("libraries and included files are found beside the design, and every file is reported", async (context) => {
  const { folder } = withFiles(context, {
    "rtl/top.v": "module top(input a, output z); inv u(a, z); endmodule",
    "rtl/cells.v": '`include "more/inv.v"',
    "rtl/more/inv.v": "module inv(input a, output z); not (z, a); endmodule",
  });
  const files = [];
  const circuit = await load("rtl/top.v", {
    folder,
    library: "cells.v",
    onFile: (name) => files.push(name.replace("\\", "/")),
  });
  expect([circuit.macros, files]).toEqual([["z"], ["rtl/top.v", "cells.v", "more/inv.v"]]);
});

test("a reader's warning reaches the user, and its error points into the file", async (context) => {
  const place = withFiles(context, { "dead.bench": `${SERIAL_ADDER}x = NOT(y)`, "bad.bench": "INPUT(a)\nz = NAMD(a)" });
  expect((await runScript('load "dead"', place)).warnings).toEqual([
    expect.stringMatching(/dead.bench: nothing drives net y/),
  ]);
  expect(await errorOf('load "bad"', place)).toContain("bad.bench:2:5\n 2 | z = NAMD(a)\n   |     ^^^^\n");
});

describe("scan", () => {
  test("puts the flip-flops after the ports, and adds no macro", async (context) => {
    const place = withFiles(context, { "f.bench": SERIAL_ADDER });
    const [cut, whole, run] = await valueOf('cut = load "f" with scan = true\n[cut, load "f", simulate cut]', place);
    expect(cut).toMatchObject({
      inputs: ["a", "b", "carry"],
      outputs: ["sum", "carry_next"],
      flipflops: [],
      macros: whole.macros,
    });
    expect(run.outputs).toEqual(["00", "10", "10", "01", "10", "01", "01", "11"]);
  });

  test("keeps a state table's outputs open", async (context) => {
    const place = withFiles(context, { "f.kiss2": ".i 1\n.o 1\n1 a b -\n- b a 1" });
    expect(await valueOf('(simulate load "f" with scan = true).outputs', place)).toEqual(["x0", "10", "x1", "10"]);
  });
});

test("encoding, lut and RTL are passed on", async () => {
  const [hot, given, mapped, errors, rtl] = await valueOf(`mapped = load "adder" with lut = 3
    [(load "five-states" with encoding = "onehot"), (load "m1" with encoding = { A: "11", B: "10", C: "00", D: "01" }),
     mapped, (simulate mapped against load "adder").errors, load "arbiter.v"]`);
  expect([hot.flipflops.length, given.reset, errors]).toEqual([5, "11", 0]);
  expect(Math.max(...mapped.netlist.covers.map((cover) => cover?.width ?? 0))).toBe(3);
  expect(rtl.flipflops.length).toBeGreaterThan(0);
});

test.for([
  ['"adder" with top = "x"', /top is for Verilog and BLIF, and adder.bench is read as bench/],
  ['"adder" with encoding = "gray"', /an encoding needs a state table/],
  ['"f.vec" with scan = true', /scan is for circuits/],
  ['"adder" with lut = 1', /from 2 to 8/],
  ['"comparator" with library = "none.v"', /cannot find the file "none.v"/],
])("load %s is refused", async ([rest, error], context) => {
  expect(await errorOf(`load ${rest}`, withFiles(context, { "f.vec": "0" }))).toMatch(error);
});

test("loadCircuit takes nothing else", async (context) => {
  await expect(loadCircuit("f.vec", withFiles(context, { "f.vec": "0" }))).rejects.toThrow(
    "f.vec holds patterns, not a circuit",
  );
});
