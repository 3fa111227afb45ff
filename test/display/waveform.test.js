import { expect, test } from "vitest";
import { spreadOf } from "../../src/display/basic/spread.js";
import { windowOf } from "../../src/display/basic/waveform-lanes.js";
import { toSvg } from "../../src/display/render.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

/** The input shifts through `a` into `b`, which shows where `open` is 1. */
const UNIT = `c = read """
INPUT(in)
INPUT(open)
OUTPUT(y[1])
OUTPUT(y[0])
a[0] = DFF(in)
a[1] = DFF(a[0])
b = DFF(a[1])
y[1] = AND(open, b)
y[0] = BUF(open)
""" with name = "pipe"
`;
const struck = (open) =>
  `${UNIT}run = simulate c against (inject upset "a[0]" at 100 into c) with patterns = 200, start = "reset", hold = { in: 0, open: ${open} }\n`;
const labelsOf = async (chart) =>
  Array.from((await toSvg(chart)).matchAll(/<t(?:ext|span)[^>]*>([^<]+)/g), ([, text]) => text);

test("a table names the ports, and the bit that differs", async () => {
  const { printed } = await runScript(`${struck(1)}print run`);
  expect(printed).toContain("1 of 200 cycles differs, first at cycle 102.");
  expect(printed).toMatch(/^cycle +in +open +state +y +y' +differs\n.*\n +102 +0 +1 +000 +0x1 +0x3 +y\[1\]$/m);
});

test.for([0, 1])("a waveform opens at the strike and follows it through the registers (open = %i)", async (open) => {
  const run = await valueOf(`${struck(open)}run`);
  const { cycles, lanes } = windowOf(run);
  expect([run.errors, cycles[0] + 1]).toEqual([open, 98]);
  const marked = lanes.flatMap(({ segments }) => segments.filter(({ differs }) => differs));
  expect(marked.map(({ first, differs }) => `${differs} in ${first + 1}`)).toEqual(
    ["a[0] in 100", "a[1] in 101", "b in 102", "y[1] in 102"].slice(0, 3 + open),
  );
  expect(spreadOf(run)).toMatchObject({ registers: [{ name: "a" }, { name: "b" }], last: 102 });
  expect(await labelsOf(await valueOf(`${struck(open)}plot run`))).toEqual(
    expect.arrayContaining([
      "upset",
      "The upset of cycle 100 reaches a and b; from cycle 103 on no flip-flop differs.",
    ]),
  );
});

test("a waveform opens at a chosen cycle, which must be in the run", async () => {
  expect((await valueOf(`${struck(1)}plot run with cycle = 20`)).spec.title.subtitle[0]).toBe("cycles 18 to 57 of 200");
  expect(await errorOf(`${struck(1)}plot run with cycle = 201`)).toContain("there is no cycle 201");
});

test.for(["upset", "glitch"])("a random %s strikes in each of the given cycles, and no other", async (kind) => {
  const cycles = await valueOf(
    `${UNIT}for n in 1..40 { (inject random ${kind} into c with cycles = 501..503).faults[0] }`,
  );
  expect(new Set(cycles.map(({ cycle }) => cycle))).toEqual(new Set([501, 502, 503]));
});

test("a bus is plotted by its number, not by the hexadecimal text of the table", async () => {
  const chart = await valueOf(`${struck(1)}plot run with x = "cycle", y = "y'"`);
  expect(chart.spec.data.values).toMatchObject([{ x: 102, y: 3 }]);
});
