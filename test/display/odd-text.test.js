// Any name or title can be drawn.
import { expect, test } from "vitest";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { chart } from "../../src/display/charts/chart.js";
import { plot } from "../../src/display/charts/plot.js";
import { mimeBundle } from "../../src/display/mime.js";
import { toSvg } from "../../src/display/render.js";
import { parsed, SERIAL_ADDER } from "../formats/support.js";
import { valueOf } from "../support/script.js";

const WORDS = ["constructor", "__proto__", "if", "a\u0001\u001b\n\u2028\uffff\\"];
const NOT_XML = /[^\P{Cc}\t\n\r]|[\ufffe\uffff]/u;

/** The text of a drawing or a table, which must be well-formed. */
async function shown(value) {
  const bundle = await mimeBundle(value);
  const markup = bundle["image/svg+xml"] ?? bundle["text/html"];
  expect(markup).not.toMatch(NOT_XML);
  expect(markup).not.toMatch(/native code|\[object /);
  return markup.replace(/<[^>]*>/g, " ");
}

const visiblePart = (word) => (/^\w+$/.test(word) ? word : "u0001");

test.for(WORDS)("%j is a title, a column and a label", async (word) => {
  const rows = [
    { [word]: "p", n: 1, label: word },
    { [word]: "q", n: 2, label: "z" },
  ];
  for (const options of [{ title: word, x: "n" }, { x: word }, { x: "n", y: "n", color: "label" }, { x: "label" }])
    expect(await shown(await plot(rows, options))).toContain(visiblePart(word));
  expect(await shown(rows)).toContain(visiblePart(word));
  expect(await valueOf(`[{ ${JSON.stringify(word)}: 1 }]`)).toEqual([{ [word]: 1 }]);
});

test("a specification of one's own may have such a column, and is made safe only once", async () => {
  const own = chart({
    data: { values: [{ constructor: "toString" }] },
    mark: "point",
    encoding: { x: { field: "constructor", type: "nominal" } },
  });
  expect(await toSvg(own)).toMatch(/>toString\u200b?</);
  expect((await plot(own)).spec).toEqual(own.spec);
});

test("such names of a circuit, its nets and its states go through every view", async () => {
  const { netlist } = await parsed("f.bench", SERIAL_ADDER);
  const names = netlist.names.map((name, net) => WORDS.toReversed()[net] ?? name);
  const odd = makeCircuit({ netlist: { ...netlist, name: WORDS[3], names, outputNames: ["valueOf"] } });
  const states =
    ".i 1\n.o 1\n- constructor __proto__ 0\n0 __proto__ if 1\n1 __proto__ a__u01__ 1\n- if constructor 0\n- a__u01__ if 0";
  const values = await valueOf(
    `run = simulate odd with patterns = 4
    classes = classify fsm
    upsets = classify fsm with faults = "upset"
    graded = simulate odd with faults = "stuck", patterns = 8
    found = locate cut against (inject stuck "if" at 0 into cut)
    [show odd, show fsm, show found, run, classes, upsets, graded, found, plot run, plot classes, plot upsets, plot graded,
      plot found]`,
    {
      settings: {
        odd,
        fsm: await parsed("toString.kiss2", states),
        cut: await parsed(
          "f.bench",
          "INPUT(if, constructor)\nOUTPUT(__proto__)\n__proto__ = AND(if, constructor, a__u01__)\na__u01__ = BUF(if)",
        ),
      },
    },
  );
  for (const value of values) expect((await shown(value)).trim()).not.toBe("");
});
