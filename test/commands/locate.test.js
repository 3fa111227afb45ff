import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { load } from "../../src/host/load.js";
import { locate } from "../../src/locate/locate.js";
import { InputError } from "../../src/support/errors.js";
import { scratchFolder } from "../support/outside.js";
import { errorOf, valueOf } from "../support/script.js";

const PAIR = `model = load "four-macros"
chip = inject flip g3[110] into model
`;

test("a saved response log gives the candidates that the chip does", async (context) => {
  const script = `${PAIR}save (simulate chip) as "chip.log"
(locate model against (load "chip.log")).candidates.faults == (locate model against chip).candidates.faults`;
  expect(await valueOf(script, { folder: scratchFolder(context) })).toBe(true);
});

test("a sequential circuit is located through its scan form", async () => {
  const script = (options) => `model = load "counter"${options}
chip = inject random flip into model with observable = true
chip.faults in (locate model against chip).candidates.faults`;
  expect(await errorOf('model = load "counter"\nrepair model against model')).toMatch(/flip-flops.*\n[^]*scan = true/);
  expect(await valueOf(script(" with scan = true"))).toBe(true);
});

test.each([
  ['locate model against (load "adder")', /the ports do not match/],
  ['locate model against "chip"', /a circuit or a loaded response log/],
  ['locate model against chip with errors = "wires"', /"wire"/],
  ['locate model against chip with method = "paper", effort = 2', /effort does not apply to method = "paper"/],
  ['locate model against chip with method = "paper", generate = true', /generate does not apply/],
  ["repair model against chip with limit = 0", /from 1 up/],
])("%s is refused", async (line, message) => {
  expect(await errorOf(PAIR + line)).toMatch(message);
});

test.for([
  ["00000\n", "a.vec", "", /holds patterns but no responses/],
  ["0000 00\n", "a.log", "", /four_macros has 5 inputs and a(\.log)? has 4/],
  ["00000 000\n", "a.log", "", /four_macros has 2 outputs and a(\.log)? has 3/],
  ["00000 00\n", "a.log", " with patterns = 5", /brings its own patterns/],
  ["00000 00\n", "a.log", " with generate = true", /cannot be asked for more patterns/],
])("the log %j as %s%s is refused", async ([text, file, options, message], context) => {
  const folder = scratchFolder(context);
  writeFileSync(join(folder, file), text);
  expect(await errorOf(`${PAIR}locate model against (load "${file}")${options}`, { folder })).toMatch(message);
});

test("the engine checks its own arguments", async () => {
  const model = await load("four-macros.blif");
  for (const options of [{ method: "fast" }, { errors: "all" }, { limit: 1.5 }, { effort: 0 }])
    await expect(locate(model, model, options)).rejects.toBeInstanceOf(InputError);
  await expect(locate(model, {})).rejects.toBeInstanceOf(InputError);
});
