import { expect, test } from "vitest";
import { classificationView } from "../../src/display/classify/classification.js";
import { valueOf } from "../support/script.js";

test("summaries and charts tell the undetectable faults from the undecided", async () => {
  const whole = await valueOf('classify (load "m4") with faults = "stuck"');
  // What a budget would leave if it ended before the search for partial tests, and before two tests.
  const late = whole.faults.filter((row) => row.class === "detectable").slice(0, 2);
  const faults = whole.faults.map((row) =>
    row.class === "partial" || late.includes(row)
      ? { ...row, class: "unknown", reason: late.includes(row) ? "undecided" : "undetectable", test: null }
      : row,
  );
  const counts = { detectable: 36, partial: 0, unknown: 20, undetectable: 18, undecided: 2 };
  const cut = { ...whole, circuit: whole.circuit, faults, ...counts };
  const { summary, charts, listCharts } = classificationView;
  expect(summary(cut)).toContain("18 are undetectable (partial or redundant) and 2 undecided");
  const total = (values, name) => values.reduce((sum, row) => sum + (row.class === name ? row.faults : 0), 0);
  const shift = listCharts.modes([cut, whole]).layer[1];
  for (const { data } of [charts.classes(cut), charts.place(cut), listCharts.classes([cut]), shift])
    expect(["undetectable", "undecided", "unknown"].map((name) => total(data.values, name))).toEqual([18, 2, 0]);
  expect(charts.classes(whole).data.values.map((row) => row.class)).not.toContain("undetectable");
});

test("a spent budget leaves every fault undecided", async () => {
  const result = await valueOf('classify (load "m4") with faults = "stuck", budget = 0');
  expect(result).toMatchObject({ unknown: 65, undetectable: 0, undecided: 65 });
});
