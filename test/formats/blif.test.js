import { describe, expect, test } from "vitest";
import { outputsOf, parsed, readAll, refusal } from "./support.js";

const model = (body) => `.model m\n.inputs a\n.inputs b\n.outputs z\n${body}\n`;

test.each([
  ["an off-set cover", ".names a b z\n11 0", "1 1 1 0"],
  ["a continued line", ".names a \\\n b z # why not\n-1 1\n.end", "0 1 0 1"],
  ["the constant 1", ".names z\n1", "1 1 1 1"],
  ["the constant 0", ".names z", "0 0 0 0"],
  ["the constant 0, written out", ".names z\n0", "0 0 0 0"],
  ["a node with no rows", ".names a b z", "0 0 0 0"],
  ["external don't-cares", ".names a z\n1 1\n.exdc\n.names b z\n1 1\n.end", "0 0 1 1"],
  ["timing and names", ".default_input_arrival 0 0\n.names a z\n0 1\n.cname u1\n.attr src x\n.area 4", "1 1 0 0"],
  ["a parameter with no value", ".subckt $_NOT_ A=a Y=z\n.param blank # as VTR allows", "1 1 0 0"],
  ["a plain connection", ".conn b z", "0 1 0 1"],
  ["constants that Yosys left undefined", ".names $true a z\n11 1", "0 0 1 1"],
  ["a cell of Yosys's own", ".subckt $_ANDNOT_ A=a B=b Y=z", "0 0 1 0"],
  ["a constant of ABC's own", ".gate _const1_ z=z", "1 1 1 1"],
])("%s", async (_, body, outputs) => {
  expect(await outputsOf(await parsed("f.blif", model(body)))).toBe(outputs);
});

test("Yosys's constants vanish where unused, and a used $undef is warned of", async () => {
  const constants = ".names $false\n.names $true\n1\n.names $undef\n";
  const unused = await readAll("f.blif", model(`${constants}.names a z\n1 1`));
  expect([unused.value.macros, unused.warnings]).toEqual([["z"], []]);
  expect((await readAll("f.blif", model(`${constants}.names $undef z\n1 1`))).warnings).toEqual([
    "f.blif: the undefined value $undef is taken as 0 (line 8)",
  ]);
});

test("a node may have 188 inputs", async () => {
  const inputs = Array.from({ length: 188 }, (_, i) => `i${i}`).join(" ");
  const circuit = await parsed("f.blif", `.inputs ${inputs}\n.outputs z\n.names ${inputs} z\n${"1".repeat(188)} 1`);
  expect(await outputsOf(circuit, ["1".repeat(188), "1".repeat(187) + "0"])).toBe("1 0");
});

test("a model that declares no ports has its loose ends as ports", async () => {
  expect(await parsed("bare.blif", ".names a b c\n11 1\n.names c d\n0 1")).toMatchObject({
    name: "bare",
    inputs: ["a", "b"],
    outputs: ["d"],
  });
});

describe("latches", () => {
  test.each([
    ["", "x"],
    ["0", "0"],
    ["1", "1"],
    ["2", "x"],
    ["3", "x"],
    ["re NIL 1", "1"],
    ["re b", "x"],
    ["fe b 0", "0"],
    ["ah b 1", "1"],
    ["al b 2", "x"],
    ["as NIL 0", "0"],
  ])(".latch a z %s", async (rest, powerup) => {
    const { value, warnings } = await readAll("f.blif", model(`.latch a z ${rest}`));
    expect(value.inputs).toEqual(rest.includes("b") ? ["a"] : ["a", "b"]);
    expect(
      await outputsOf(
        value,
        ["1", "0"].map((bit) => bit.repeat(value.inputs.length)),
      ),
    ).toBe(`${powerup} 1`);
    expect(warnings).toHaveLength(rest.startsWith("a") ? 1 : 0);
  });

  test("a clock may be declared as one, and may pass through buffers", async () => {
    const circuit = await parsed("f.blif", model(".clock k\n.names k k2\n1 1\n.latch a q re k 0\n.latch q z re k2 0"));
    expect([circuit.inputs, circuit.macros]).toEqual([["a", "b"], []]);
  });
});

describe("hierarchy", () => {
  const DELAY = ".model delay\n.inputs d\n.outputs q\n.names d n\n0 1\n.latch n q 1\n.end\n";
  const TWICE = model(".subckt delay q=y d=a\n.subckt delay d = y q = z\n.end");

  test("each instance has nets of its own", async () => {
    const circuit = await parsed("f.blif", TWICE + DELAY);
    expect([circuit.flipflops, circuit.macros]).toEqual([
      ["y", "z"],
      ["delay_1.n", "delay_2.n"],
    ]);
    expect(await outputsOf(circuit, ["10", "00", "00", "00"])).toBe("1 0 1 0");
  });

  test("the first model is the circuit, with a warning if it is a part of another", async () => {
    const { value, warnings } = await readAll("f.blif", DELAY + TWICE);
    expect([value.name, warnings]).toEqual(["delay", [expect.stringMatching(/although m uses it/)]]);
  });

  test("a model's clock is connected like a port", async () => {
    const text = model(".subckt n d=a q=z k=b\n.model n\n.inputs d\n.outputs q\n.clock k\n.latch d q re k");
    expect(await parsed("f.blif", text)).toMatchObject({ inputs: ["a"], flipflops: ["z"] });
  });

  test("top chooses the model", async () => {
    expect((await parsed("f.blif", TWICE + DELAY, { top: "delay" })).inputs).toEqual(["d"]);
    expect(await refusal("f.blif", TWICE + DELAY, { top: "dealy" })).toMatch(/no module dealy = did you mean delay/);
  });

  test(".search brings the models of another file, even one that searches back", async () => {
    const text = `.search parts.blif\n${TWICE}`;
    const files = { "parts.blif": `.search f.blif\n${DELAY}`, "f.blif": text };
    expect((await parsed("f.blif", text, { files })).flipflops).toEqual(["y", "z"]);
    expect(await refusal("f.blif", text)).toMatch(/^1: cannot find the file "parts.blif"/);
  });

  test("a model may hand an input straight to an output", async () => {
    const text = model(".subckt pass x=b x=z\n.model pass\n.inputs x\n.outputs x");
    expect(await outputsOf(await parsed("f.blif", text))).toBe("0 1 0 1");
  });

  test("a net inside an instance never joins an outer net of the same name", async () => {
    const text = model(".subckt delay d=a q=y\n.names b delay_1.n\n1 1\n.names delay_1.n z\n1 1\n.end") + DELAY;
    expect(await outputsOf(await parsed("f.blif", text))).toBe("0 1 0 1");
  });
});

describe("an embedded state table", () => {
  const TABLE = ".start_kiss\n.i 2\n.o 1\n.r off\n1- off on 0\n0- off off 0\n-- on off 1\n.end_kiss\n";

  test("is the circuit where there is no logic, with the model's ports", async () => {
    const circuit = await parsed("f.blif", model(`${TABLE}.code off 10\n.code on 01`));
    expect([circuit.inputs, circuit.codes[0], circuit.table.rows.length]).toEqual([
      ["a", "b"],
      { state: "off", code: "10" },
      3,
    ]);
  });

  test("names the states of the logic beside it", async () => {
    const logic =
      ".latch_order z q\n.code off 01\n.code on 10\n.latch nn q 1\n.latch n z 0\n.names a q n\n11 1\n.names n nn\n0 1";
    const circuit = await parsed("f.blif", model(TABLE + logic));
    expect([circuit.table, circuit.codes[0]]).toEqual([undefined, { state: "off", code: "10" }]);
    expect(await outputsOf(circuit, ["00", "00"], "on")).toBe("1 0");
  });
});

test.each([
  [".names a b z\n1 1", /^6: a row of z has 2 inputs/],
  [".names a b z\n1x 1", /^6: a row of z/],
  [".names a b z\n11 1\n00 0", /^7: the rows of z end in both 0 and 1/],
  [".latch a z\n11 1", /^6: cannot read "11 1"/],
  [".latch a z 4", /^5: cannot read this latch/],
  [".latch a z up b", /^5: cannot read this latch/],
  [".nmaes a z", /^5: cannot read the keyword ".nmaes" = did you mean .names/],
  [".names a y\n1 1", /^4: nothing drives net z/],
  [".names b a\n1 1", /^5: net a has two drivers = it is an input/],
  [".gate nand2 a=a b=b O=y\n.subckt inv a=y O=z", /^5: cells inv and nand2 are not defined = .*library/],
  [".subckt box x=a y=z\n.model box\n.inputs x\n.outputs y\n.blackbox", /^9: box is a black box/],
  [".subckt m a=a b=b z=z", /^5: m instantiates itself/],
  [".subckt n x=z\n.model n\n.outputs x\n.subckt m z=x", /^8: m instantiates itself through n/],
  [".subckt $_NOT_ A=a Q=z", /^5: \$_NOT_ has no port Q/],
  [".latch a y re b\n.latch a z re y", /^6: flip-flop z is clocked by y, which comes from a flip-flop/],
  [".names a b k\n11 1\n.latch a z re k", /^7: flip-flop z is clocked by k, which comes from logic/],
  [".latch a y re b\n.names y b z\n11 1", /^6: the clock b is also data, for z/],
  [".end\n.model m", /^6: m is already defined on line 1/],
])("%j is refused", async (body, error) => {
  expect(await refusal("f.blif", model(body))).toMatch(error);
});
