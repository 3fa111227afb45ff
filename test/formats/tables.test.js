import { describe, expect, test } from "vitest";
import { cubesMeet } from "../../src/circuit/cube.js";
import { findClash } from "../../src/formats/overlaps.js";
import { Random } from "../../src/support/random.js";
import { outputsOf, parsed, readAll, refusal } from "./support.js";

describe("a PLA", () => {
  const ROWS = "00 1\n01 0\n10 -\n";

  test.each([
    ["", "1 0 x 0"],
    [".type f", "1 0 0 0"],
    [".type fd", "1 0 x 0"],
    [".type fr", "1 0 x x"],
    [".type fdr", "1 0 x x"],
    [".type r", "1 0 1 1"],
    [".type dr", "1 0 x 1"],
    [".phase 0", "1 0 x 0"],
  ])("with %j", async (keyword, outputs) => {
    const text = `.i 2\n.o 1\n${keyword}\n${ROWS}`;
    expect(await outputsOf(await parsed("f.pla", text))).toBe(outputs);
    expect(await outputsOf(await parsed("f.pla", text, { complete: true }))).toBe(outputs.replaceAll("x", "0"));
  });

  test("may have bars, blanks, line breaks and synonyms in a cube", async () => {
    const circuit = await parsed("f.pla", ".i 2\n.o 3\n0 2|1 ~ 2\n1\n1\n340# last\n.e\nnot read");
    expect(await outputsOf(circuit)).toBe("10x 10x 000 010");
  });

  test("leaves open a point that is in both the on-set and the don't-care set, and completes it by the on-set", async () => {
    const text = ".i 2\n.o 1\n1- 1\n-1 -\n";
    expect(await outputsOf(await parsed("f.pla", text))).toBe("0 x 1 x");
    expect(await outputsOf(await parsed("f.pla", text, { complete: true }))).toBe("0 0 1 1");
  });

  test("names its ports, or else matches by position", async () => {
    expect(await parsed("f.pla", `title\n.i 2\n.o 1\n.ilb z0\n b\n${ROWS}`)).toMatchObject({
      inputs: ["z0", "b"],
      outputs: ["z_0"],
      namedInputs: true,
      namedOutputs: false,
    });
  });

  test("is taken with a warning where its counts are off", async () => {
    const { value, warnings } = await readAll("f.pla", `.i 2\n.o 1\n.ilb a\n.p 9\n${ROWS}`);
    expect(value.namedInputs).toBe(false);
    expect(warnings.join()).toMatch(/announces 9 rows, and there are 3 \(line 4\).*here are 1 name/);
  });

  test.each([
    ["00 1", /^1: .i is missing/],
    [".i two", /^1: .i takes one whole number/],
    [".i 2\n.o 1\n0 1\n00 1", /^3: this cube does not fit 2 inputs and 1 output/],
    [".i 2\n.o 1\n00 11", /^3: this cube does not fit/],
    [".i 2\n.o 1\n00", /^3: this cube does not fit/],
    [".i 2\n.o 1\n0a 1", /^3: a cube cannot hold "a"/],
    [".i 2\n.o 1\n.type fr\n0- 1\n-1 0", /^5: this row and line 4 make z0 both 0 and 1 on 01/],
    [".i 2\n.o 1\n.type esop", /^3: cannot read a PLA of type "esop"/],
    [".i 2\n.o 1\n.ilb a a", /^3: two ports are called a/],
    [".mv 3 1 4 2", /^1: .mv declares symbolic variables/],
  ])("%j is refused", async (text, error) => {
    expect(await refusal("f.pla", text)).toMatch(error);
  });
});

describe("a state table", () => {
  const table = (rows) => `.i 1\n.o 1\n${rows}`;

  test("starts unknown without .r, and its first present state is where a reset leads", async () => {
    const circuit = await parsed("f.kiss", `.start_kiss\n${table("1 * 7 1\n0 10 7 0\n0 7 10 1\n.end_kiss")}`);
    expect([circuit.states, circuit.netlist.powerup]).toEqual([["10", "7"], "x"]);
    expect(await outputsOf(circuit, ["0", "0", "1", "0"], "reset")).toBe("0 1 1 1");
  });

  test("stays where it has no next state, and leaves open what it does not give", async () => {
    const text = table(".r b\n0 a c 0\n0 b * 1\n1 b a -");
    const patterns = ["0", "1", "1", "0", "0"];
    expect((await parsed("f.kiss2", text)).states).toEqual(["b", "a", "c"]);
    expect(await outputsOf(await parsed("f.kiss2", text), patterns)).toBe("1 x x 0 x");
    expect(await outputsOf(await parsed("f.kiss2", text, { complete: true }), patterns)).toBe("1 0 0 0 0");
  });

  test("may have rows that overlap and agree", async () => {
    expect(await outputsOf(await parsed("f.kiss2", table(".r a\n- a a -\n1 a * 1")), ["0", "1"])).toBe("x 1");
  });

  test("may have no inputs", async () => {
    expect(await outputsOf(await parsed("f.kiss2", ".i 0\n.o 2\n.r a\na b 0 1\nb a 10"), ["", "", ""])).toBe(
      "01 10 01",
    );
  });

  test.each([
    ["- a b 0\n1 a a 0", /^4: in state a on 1 this row goes to a, and line 3 to b/],
    ["0 a a 1\n- * a 0", /^4: in state a on 0 this row gives 0, and line 3 1/],
    ["00 a b 0", /^3: a row of this table has 1 input bit/],
    ["0 a b", /^3: a row of this table/],
    [".r st1\n0 st0 st0 0", /^3: no row names the reset state st1 = did you mean st0/],
    [".q 1", /^3: a state table has no keyword/],
    ["", /no rows that name a state/],
  ])("%j is refused", async (rows, error) => {
    expect(await refusal("f.kiss2", table(rows))).toMatch(error);
  });
});

test("findClash agrees with a search of all pairs", () => {
  const random = new Random(5);
  const outcomes = new Set();
  for (let round = 0; round < 200; round++) {
    const rows = Array.from({ length: 60 }, () => ({
      input: Array.from({ length: 14 }, () => random.pick("00001111-")).join(""),
      mark: random.below(2),
    }));
    const clash = (a, b) => a.mark !== b.mark && cubesMeet(a.input, b.input);
    const found = findClash(rows, (a, b) => a.mark !== b.mark);
    expect(found !== undefined && clash(...found)).toBe(rows.some((a) => rows.some((b) => clash(a, b))));
    outcomes.add(found !== undefined);
  }
  expect(outcomes.size).toBe(2);
});
