import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/outside.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

const ADDER = 'model = load "adder"\n';
const COUNTER = 'model = load "counter"\n';

describe("a bridge", () => {
  const shorts = `${ADDER}shorts = [bridge p0 and g1, bridge p0 or g1, bridge p0 over g1]\n`;

  test("is graded, tested and tabulated as it behaves when injected", async () => {
    await runScript(`${shorts}
failing = for short in shorts { (simulate model against inject short into model).failing }
assert (dictionary model with faults = shorts).faults.failing == failing
assert (simulate model with faults = shorts).faults.first == (for list in failing { list[0] })
rows = (classify model with faults = shorts).faults
assert count(rows where class == "detectable") == 3
for row in rows { assert (simulate model against (inject row.fault into model) with patterns = row.test).errors == 1 }`);
  });

  test.for([
    "inject F into model",
    "simulate model with faults = F",
    "classify model with faults = F",
    "dictionary model with faults = F",
  ])("that closes a loop is refused by %s", async (call) => {
    expect(await errorOf(`${ADDER}F = [bridge a0 and p0]\n${call}`)).toContain("would close a combinational loop");
  });
});

describe("locate without scan", () => {
  const seen = `${COUNTER}seed 2
chip = seal inject stuck keep1 at 0 into model
seen = simulate chip with patterns = 40, start = "reset", hold = { clear: 0 }\n`;

  test("finds the same in a simulation, a log and a VCD", async (context) => {
    const { value } = await runScript(
      `${seen}save seen as "chip.log"
save seen as "chip.vcd"
for source in [seen, load "chip.log", load "chip.vcd"] {
  (locate model against source with errors = "stuck", start = "reset").candidates.faults
}`,
      { folder: scratchFolder(context) },
    );
    expect(value[0]).toContainEqual([{ kind: "stuck", net: "keep1", value: 0 }]);
    expect(value.slice(1)).toEqual([value[0], value[0]]);
  });

  test("says when a bit may have flipped", async () => {
    const { printed } = await runScript(`${COUNTER}
seen = simulate (inject upset q1 at 3 into model) with patterns = ["00", "00", "00", "00", "01"], start = "reset"
print locate model against seen with errors = "upset", start = "reset"`);
    expect(printed).toContain("So q1 flipped between cycles 1 and 5.");
  });

  test("refuses a log of other ports", async (context) => {
    const folder = scratchFolder(context);
    writeFileSync(join(folder, "other.log"), "010 1\n");
    expect(await errorOf(`${COUNTER}locate model against load "other.log"`, { folder })).toContain(
      "counter has 2 inputs and other has 3",
    );
  });
});

test("suspects are shown where the nearest fits but is of another kind", async () => {
  const { printed } = await runScript(
    `${ADDER}print locate model against (inject stuck c2 at 1 into model) with errors = "bridge"`,
  );
  expect(printed).toMatch(/No single bridge explains that.*Suspects.*stuck c2 at 1/s);
});

describe("a sealed chip", () => {
  // No model is in these results, so no word of the inside may be either.
  const INSIDE = /stuck|bridge|upset|transition|counter\b|five.states|keep|q[01]|_over_|\bS[0-4]\b|\be[0-2]\b/;

  test.for([
    ["counter", "stuck keep1 at 0"],
    ["counter", "bridge keep0 over keep1"],
    ["counter", "upset q0 at 2"],
    ["five-states", "transition S1 on 0 to S4"],
  ])("of %s with %s shows only its pins", async ([model, fault], context) => {
    const folder = scratchFolder(context);
    const { printed, session } = await runScript(
      `model = load "${model}"
chip = seal inject ${fault} into model
sound = seal model with name = "sound"
run = simulate chip against sound with patterns = 12, start = "reset"
verdict = compare chip against sound
print chip, [chip], run, run.states, run.otherStates, run.rows, run.otherRows, verdict, verdict.witness
for kind in ["json", "csv", "log", "vcd"] { save run as "run." + kind }
save (plot run) as "run.vl.json"
save verdict as "verdict.json"
save chip as "chip.json"`,
      { folder },
    );
    const files = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
    expect(files).toHaveLength(7);
    for (const text of [printed, ...files]) expect(text).not.toMatch(INSIDE);
    for (const call of [
      "chip.faults",
      "show chip",
      "show run",
      'save chip as "chip.blif"',
      "classify chip",
      "dictionary chip",
      "locate chip against sound",
      'simulate chip with faults = "stuck"',
      'simulate chip with start = "S"',
      'simulate chip with probe = "q"',
    ])
      expect((await errorOf(call, { session })).replace(call, "")).not.toMatch(INSIDE);
  });

  test("counts each net that is probed once, and has none of a fault's own", async () => {
    const { value, session } = await runScript(`${ADDER}chip = seal inject bridge p0 over g1 into model
run = simulate chip with probe = ["p0", "g1"]
assert run.rows.p0 == run.rows.g1
simulate chip with patterns = 1, probe = ["g1", "c2", "s0"]
chip.probes`);
    expect(value).toBe(3);
    expect(await errorOf('simulate chip with probe = "p0_over_g1"', { session })).toContain("has no net");
    expect(await valueOf("chip.probes", { session })).toBe(3);
  });

  test("refuses the gates of a state table alike, whether its fault has removed them or not", async () => {
    const errors = [];
    for (const faults of ["[]", "transition S0 on 1 to S0"])
      errors.push(
        await errorOf(`chip = seal inject ${faults} into load "five-states"\nsimulate chip with probe = "t_S0_on_1"`),
      );
    expect(errors[0]).toContain("only the flip-flops can be probed");
    expect(errors[1]).toBe(errors[0]);
  });
});
