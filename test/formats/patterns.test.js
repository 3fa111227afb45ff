import { describe, expect, test } from "vitest";
import { faultText } from "../../src/circuit/fault.js";
import { parsed, readAll, refusal } from "./support.js";

describe("patterns", () => {
  test.each([
    ["plain rows", "010\n\n1X-  # why\n"],
    ["rows closed by END", "010\n1xx\nEND\nanything"],
    ["HOPE's numbers", "* Name: c\n  1: 010\n2:1xx * hard one\n"],
    ["a vector over two lines", "1: 01\n   0\n2: 1\n   xx\n"],
    ["bits apart", "0 1 0\n1, x, x\n"],
  ])("%s", async (_, text) => {
    const file = await parsed("f.vec", text);
    expect([file.patterns, file.outputs]).toEqual([["010", "1xx"], undefined]);
  });

  test("Atalanta's heading names the ports, even with names that look like bits", async () => {
    const text =
      "* Primary inputs :\n  1 10\n  11\n\n* Primary outputs:\n  100 \n* Patterns:\n\n   1: 010 1\n   2: 111 0\n";
    expect(await parsed("f.test", text)).toMatchObject({
      patterns: ["010", "111"],
      outputs: ["1", "0"],
      inputNames: ["1", "10", "11"],
      outputNames: ["100"],
    });
  });

  test("an empty file gives a warning", async () => {
    expect((await readAll("f.vec", "# none\n")).warnings).toEqual(["f.vec: the file holds no patterns"]);
  });

  test.each([
    ["010\n01\n", /^2: this vector has 2 bits, and that on line 1 has 3/],
    ["01 1\n10\n", /^2: this response has 0 bits/],
    ["012\n", /^1: a pattern cannot hold "2"/],
    ["01 10 11\n", /^1: this line has 3 groups of bits/],
    ["1: 01\n10\n", /^2: this line has no number/],
    ["1: 01\n2: 10\n11\n", /^2: this vector has 4 bits/],
  ])("%j is refused", async (text, error) => {
    expect(await refusal("f.vec", text)).toMatch(error);
  });
});

describe("a fault list", () => {
  test("has stems, branches and branches to an output", async () => {
    const faults = await parsed(
      "f.flt",
      "* made up\nG8 /0 /1\n G8 -> G15 /0\nG17->G17_PO /1\nu1/q/0\na->b /1[2] c /0/1\n",
    );
    expect(faults.map(faultText)).toEqual([
      "stuck G8 at 0",
      "stuck G8 at 1",
      "stuck G8->G15 at 0",
      "stuck G17->output at 1",
      'stuck "u1/q" at 0',
      "stuck a->b:2 at 1",
      "stuck c at 0",
      "stuck c at 1",
    ]);
  });

  test.each([
    ["a /0\nb\n", /^2: this fault has no value/],
    ["a /2\n", /^1: cannot read "\/2"/],
    ["/0 /1\n", /^1: cannot read "\/0"/],
    ["a->b->c /0\n", /^1: cannot read "a->b->c"/],
  ])("%j is refused", async (text, error) => {
    expect(await refusal("f.flt", text)).toMatch(error);
  });
});
