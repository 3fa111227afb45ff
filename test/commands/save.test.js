import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withFiles } from "../formats/support.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

test("a response log is enough to locate an error", async (context) => {
  const script = `model = load "four-macros"
    save (simulate inject flip g3[110] into model) as "out/chip.LOG"
    flip g3[110] in flatten((locate model against load "out/chip.LOG").candidates.faults)`;
  expect(await valueOf(script, withFiles(context))).toBe(true);
});

test.for(["adder", "counter"])(
  "the tests and faults of a classification of %s come back and detect as before",
  async (name, context) => {
    const script = `circuit = load "${name}"
    classes = classify circuit with start = "reset"
    save classes as "f.test"
    save (classes.faults where class == "detectable") as "f.flt"
    graded = simulate circuit with faults = (load "f.flt"), patterns = (load "f.test"), start = "reset"
    [graded.total, graded.detected, classes.detectable]`;
    const [total, detected, detectable] = await valueOf(
      name === "adder" ? script.replace(/(,| with) start = "reset"/g, "") : script,
      withFiles(context),
    );
    expect([total, detected]).toEqual([detectable, detectable]);
  },
);

test("tables and charts go to their exporters, and a test bench goes beside its design", async (context) => {
  const place = withFiles(context);
  const said = await valueOf(
    `rows = [{ x: 1, y: 2 }]
    for file in ["t.csv", "t.json", "t.vl.json"] { save rows as file }
    save (load "five-states") as "m.vhd" with testbench = true`,
    place,
  );
  expect([said, readdirSync(place.folder).sort()]).toEqual([
    "saved m.vhd and m_tb.vhd",
    ["m.vhd", "m_tb.vhd", "t.csv", "t.json", "t.vl.json"],
  ]);
  expect(readFileSync(join(place.folder, "t.csv"), "utf8")).toBe("x,y\n1,2\n");
  expect(JSON.parse(readFileSync(join(place.folder, "t.vl.json"), "utf8")).$schema).toContain("vega-lite");
});

test("a loss is a warning", async (context) => {
  const { warnings } = await runScript('save (load "seven-segment") as "f.blif"', withFiles(context));
  expect(warnings).toEqual([expect.stringMatching(/f.blif: this format cannot leave an output open/)]);
});

test.for([
  ['(load "adder") as "f.blf"', /cannot save a .blf file[^]*did you mean .blif/],
  ['(load "adder") as "f"', /"f" has no extension/],
  ['(load "adder") as "f.vcd"', /a .vcd file holds a simulation[^]*can be saved as .blif/],
  ['(load "adder") as "f.flt"', /a .flt file holds a list of stuck-at faults/],
  ['["01"] as "f.log"', /a .log file holds a simulation[^]*can be saved as .vec or .test/],
  ['12 as "f.blif"', /a .blif file holds a circuit/],
  ['(load "adder") as "f.blif" with testbench = true', /a test bench goes with a circuit that is saved as .v or .vhd/],
])("save %s is refused, and leaves the files as they were", async ([rest, error], context) => {
  const place = withFiles(context, { "f.blif": "kept" });
  expect(await errorOf(`save ${rest}`, place)).toMatch(error);
  expect([readdirSync(place.folder), readFileSync(join(place.folder, "f.blif"), "utf8")]).toEqual([["f.blif"], "kept"]);
});

test.for([
  ["the design is read-only", "m.v", { "m.v": "kept" }, /cannot write m.v: it is read-only/],
  ["the test bench is read-only", "m.v", { "m.v": "kept", "m_tb.v": "kept" }, /cannot write m_tb.v: it is read-only/],
  ["the test bench is a folder", "m.v", { "m.v": "kept", "m_tb.v/inside": "" }, /cannot write m_tb.v: it is a folder/],
  ["the test bench's name is too long", `${"m".repeat(253)}.v`, { [`${"m".repeat(253)}.v`]: "kept" }, /too long/],
])("where %s, nothing is replaced", async ([why, file, files, error], context) => {
  const place = withFiles(context, files);
  if (why.endsWith("read-only")) chmodSync(join(place.folder, Object.keys(files).at(-1)), 0o444);
  const before = readdirSync(place.folder);
  expect(await errorOf(`save (load "adder") as "${file}" with testbench = true`, place)).toMatch(error);
  expect([readdirSync(place.folder), readFileSync(join(place.folder, file), "utf8")]).toEqual([before, "kept"]);
});
