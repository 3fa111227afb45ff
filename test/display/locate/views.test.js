import { compile } from "vega-lite";
import { expect, test } from "vitest";
import { locateViews } from "../../../src/display/locate/views.js";
import { sharedPath } from "../../support/outside.js";
import { runScript, valueOf } from "../../support/script.js";

const MODEL = `model = load "four-macros"
triple = inject [flip g6[011], flip g6[100], flip g3[001]] into model
`;
const marked = ({ data }) =>
  data.values.filter(({ candidate }) => candidate).map(({ label, candidate }) => [label, candidate]);

test.each([
  ["locate model against model", /no error observed in 32 patterns\. The two are equivalent/],
  ['locate model against triple with method = "paper", patterns = ["00000"]', /That does not prove/],
  ["locate model against triple", /10 of 32 patterns fail\.\nExplained by 3 edits.*\nEquivalence is proved\. No fewer/],
  ["locate model against triple with budget = 0", /Unsolved: the budget ran out/],
  [
    'locate model against triple with errors = "macro", limit = 2',
    /no explanation of at most 2 edits\. Try errors = "any"/,
  ],
  [
    'locate model against triple with method = "paper", errors = "macro"',
    /not proved that no fewer[^]*Rounds of the greedy/,
  ],
  ['locate model against triple with method = "paper", errors = "macro", limit = 1', /stopped after 1 round/],
  ['locate model against triple with patterns = "first 31", generate = false', /equivalence is not proved/],
  ["repair triple against model", /repaired by 3 edits.*\nIt is proved equivalent/],
  ["repair triple against model with budget = 0", /not repaired: the budget ran out/],
  ["repair model against model", /left as it is/],
])("%s says how far it got", async (line, words) => {
  expect((await runScript(`${MODEL}print ${line}`)).printed).toMatch(words);
});

test("the charts mark the candidates, and the default suits the kind of error", async () => {
  const chartOf = async (fault, options) =>
    (await valueOf(`${MODEL}plot (locate model against (inject ${fault} into model) with ${options})`)).spec;
  expect(marked(await chartOf("flip g3[110]", 'errors = "macro"'))).toEqual([
    ["g3[110]", "best"],
    ["g5[010]", "verified"],
  ]);
  expect(marked(await chartOf("rewire g3->g5 to g2", 'errors = "any"'))).toEqual([["g3->g5", "best"]]);
  const { spec } = await valueOf(`${MODEL}plot (locate model against triple) with kind = "steps"`);
  expect([spec.data.values[0].errors, spec.data.values.at(-1).errors, spec.data.values.length]).toEqual([10, 0, 4]);
});

test.for(["epfl/lut6/bar_size_2015.blif", "blif/k2.blif"])(
  "the charts of %s stay small and keep the best",
  async (file, context) => {
    const found = await valueOf(`model = load ${JSON.stringify(sharedPath(context, `data/${file}`))}
chip = inject random flip into model with observable = true
locate model against chip with errors = "macro", patterns = 200`);
    const specs = Object.values(locateViews[0].charts).map((chart) => chart(found));
    for (const spec of specs) {
      expect(spec.data.values.length).toBeLessThan(2000);
      expect(compile(spec).spec.marks.length).toBeGreaterThan(0);
    }
    expect(marked(specs[0]).map(([, mark]) => mark)).toContain("best");
  },
);

test("the schematic marks the smallest candidates on a failing pattern", async () => {
  const found = await valueOf(`${MODEL}locate model against (inject rewire g3->g5 to g2 into model)`);
  expect(found.candidates.length).toBe(2);
  expect(locateViews[0].scene(found)).toMatchObject({ candidates: [found.best], faults: [], pattern: "00110" });
});
