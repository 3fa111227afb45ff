import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/outside.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

const FSM = 'fsm = load "five-states"\n';

test("a register of an RTL design is protected by its name, and the rest is left", async () => {
  const { printed } = await runScript(`
    rtl = load "arbiter.v"
    hard = harden rtl with scheme = "secded", registers = "state"
    assert (compare rtl against hard).verdict == "equivalent"
    print hard.flipflops
    print unique(((classify hard with faults = "upset").faults where class == "silent").bits)`);
  expect(printed).toBe('["p1", "p2", "state[1]", "p3", "state[0]", "p0", "last"]\n[["last"]]');
});

test("a state that is called by a number can be named without quotes", async (context) => {
  const folder = scratchFolder(context);
  writeFileSync(join(folder, "numbers.kiss2"), ".i 1\n.o 1\n- 7 8 0\n- 8 9 0\n- 9 7 1\n");
  const script = `hard = harden (load "numbers") with scheme = "safe", recovery = 9
    (simulate hard with start = "11", patterns = 2).states`;
  expect(await valueOf(script, { folder })).toEqual(["11", "9"]);
});

test("cost is a verb, a field and a free name", async () => {
  const { value } = await runScript(`${FSM}hard = harden fsm
    cost = hard.cost
    [cost.flipflops, cost == (cost hard), (cost [hard] with lut = 6).rows[0].luts < cost.luts]`);
  expect(value).toEqual([6, true, true]);
});

test.for([
  ['harden load "adder"', "adder has no flip-flops"],
  ['harden fsm with scheme = "safe", recovery = "S9"', "five-states has no state S9 to recover to"],
  ['harden fsm with encoding = { S0: "00", S1: "01", S2: "10", S3: "11", S4: "01" }', "S1 and S4 the same code, 01"],
  ['harden fsm with scheme = "haming"', "did you mean"],
  ["harden fsm with budget = 5", 'a budget applies only to encoding = "best"'],
  ["cost fsm with lut = 1", "from 2 to 8"],
])("%s is refused at its line", async ([line, message]) => {
  const error = await errorOf(FSM + line);
  expect(error).toContain(message);
  expect(error).toContain("test.flab:2:");
});
