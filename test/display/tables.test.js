import { expect, test } from "vitest";
import { csvOf } from "../../src/display/csv.js";
import { jsonOf } from "../../src/display/json.js";
import { mimeBundle } from "../../src/display/mime.js";
import { textOf } from "../../src/display/text.js";
import { runScript, valueOf } from "../support/script.js";

test("a list of records prints as a table, and other values share a line", async () => {
  const { printed } = await runScript(
    'print "found", 0.1 + 0.2, [{ fault: flip g[1], test: ["01", "1x"], share: 1 / 8 }, { fault: "b", share: 10 }], "end"',
  );
  expect(printed.split("\n")).toEqual([
    "found 0.3",
    "fault      test    share",
    "---------  -----  ------",
    "flip g[1]  01 1x   0.125",
    "b                 10.000",
    "end",
  ]);
});

test("print leaves no row out, and a cell's value stays small", async () => {
  const rows = Array.from({ length: 40_000 }, (_, n) => ({ n }));
  expect(textOf(rows, { whole: true }).split("\n")).toHaveLength(40_002);
  const bundle = await mimeBundle(rows);
  expect(bundle["text/html"]).toContain("39,800 more rows");
  expect(JSON.stringify(bundle).length).toBeLessThan(20_000);
});

test("a simulation says when flip-flops never became known", async () => {
  const { printed } = await runScript('print simulate (load "counter") with patterns = ["01", "01"]');
  expect(printed).toContain(
    '2 of the 2 flip-flops of counter never became known, and an unknown output is never an error; try start = "reset".',
  );
});

test("users' text stays text in pages, terminals and spreadsheets", async () => {
  const rows = [{ "<i>": '<b onclick="x">&', formula: "=1+1", minus: -1, quoted: 'a,"b"\n', bell: "\x1b[2J" }];
  const bundle = await mimeBundle(rows);
  expect(bundle["text/html"]).not.toMatch(/<i>|<b /);
  expect(bundle["text/plain"]).toContain("\\u001b[2J");
  expect(csvOf({ rows })).toBe(`<i>,formula,minus,quoted,bell\n"<b onclick=""x"">&",'=1+1,-1,"a,""b""\n",\x1b[2J\n`);
});

test("JSON has a fault as its text, and a circuit's public fields only", async () => {
  expect(jsonOf(await valueOf('inject flip g3[110] into load "four-macros"'))).toEqual({
    name: "four_macros",
    alarms: [],
    resets: [],
    inputs: ["A", "B", "C", "D", "E"],
    outputs: ["g5", "g6"],
    flipflops: [],
    macros: ["g2", "g6", "g3", "g5"],
    depth: 2,
    faults: ["flip g3[110]"],
    notes: [],
  });
});
