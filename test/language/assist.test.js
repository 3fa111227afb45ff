import { beforeAll, expect, test } from "vitest";
import { runScript } from "../support/script.js";

let session;
beforeAll(async () => {
  ({ session } = await runScript(
    'model = load "four-macros"\nlight = load "traffic-light"\nrows = [{ alpha: 1, beta: 2 }]',
  ));
});

/** `|` is the cursor. */
const complete = (text) => session.complete(text.replace("|", ""), text.indexOf("|")).matches;

test.for([
  ["inj|", ["inject"]],
  ["x = mod|", ["model"]],
  ["simulate model aga|", ["against"]],
  ["simulate model with pat|", ["patterns"]],
  ['simulate (load "adder") with patterns = [1, 2],\n  st|', ["start"]],
  ['simulate model with start = "r|', ["reset"]],
  ["simulate model with start = unk|", ['"unknown"']],
  ["model.in|", ["inputs"]],
  ["rows.|", ["alpha", "beta"]],
  ["rows[0].b|", ["beta"]],
  ["rows where alp|", ["alpha"]],
  ["inject flip g| into model", ["g2", "g6", "g3", "g5"]],
  ["inject rewire g3->g5 to A| into model", ["A"]],
  ["inject upset | into light", ["e2", "e1", "e0"]],
  ["inject transition W| into light", ["WARN", "WAIT"]],
  ["inject random tr|", ["transition"]],
  ['load "four|', ["four-macros.blif"]],
  ['explain model with macro = "g|', ["g2", "g6", "g3", "g5"]],
  ['simulate model with probe = ["g2", "A|', ["A"]],
  ["help simu|", ["simulate"]],
  ["# inj|", []],
])("%j completes to %j", ([text, matches]) => {
  expect(complete(text).toSorted()).toEqual(matches.toSorted());
});

test("inspection shows a variable, a verb, or the verb that the cursor is in", () => {
  expect(session.inspect("print model", 8)).toContain("4 macros");
  expect(session.inspect("inject", 2)).toContain("inject FAULT into C");
  expect(session.inspect("simulate model with ")).toContain("simulate C [against D]");
  expect(session.inspect("1 + 1")).toBeUndefined();
});

test("completeness tells an open bracket from a mistake", () => {
  expect(["x = 1", "for n in 1..2 {", "print 1,", "x = = 1"].map((text) => session.completeness(text))).toEqual([
    "complete",
    "incomplete",
    "incomplete",
    "invalid",
  ]);
});
