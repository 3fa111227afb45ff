// What-if by pointing, as far as the kernel goes. test/site clicks in a browser.
import { expect, test } from "vitest";
import { CellRunner } from "../../src/notebook/cells.js";
import { SCHEMATIC_TYPE } from "../../src/notebook/explore-protocol.js";
import { Random } from "../../src/support/random.js";

const HALF = "%%bench half\nINPUT(a)\nINPUT(b)\nOUTPUT(s)\nOUTPUT(c)\ns = XOR(a, b)\nc = AND(a, b)";

async function notebook(...cells) {
  const runner = new CellRunner({ folder: ".", explorable: true });
  const run = async (source) => {
    const { result, error } = await runner.run(source, {
      name: "cell",
      signal: new AbortController().signal,
      emit() {},
    });
    expect(error?.traceback, source).toBeUndefined();
    return result;
  };
  let result;
  for (const cell of cells) result = await run(cell);
  const { id, targets } = result[SCHEMATIC_TYPE] ?? {};
  return { run, result, targets, click: (...clicks) => runner.explore({ id, clicks }) };
}

test("an input toggles, and a net sticks against its value, then with it, and then is free", async () => {
  const { click } = await notebook(HALF, "show half");
  const [a, s] = [{ toggle: "a" }, { stick: { net: "s" } }];
  const commands = [[a], [a, a], [s], [a, s], [a, s, s], [a, s, s, s]].map(
    async (all) => (await click(...all)).command,
  );
  expect(await Promise.all(commands)).toEqual([
    'show half with pattern = "10"',
    'show half with pattern = "00"',
    'show half with pattern = "00", faults = [stuck s at 1]',
    'show half with pattern = "10", faults = [stuck s at 0]',
    'show half with pattern = "10", faults = [stuck s at 1]',
    'show half with pattern = "10"',
  ]);
  expect((await click(a, s)).caption).toContain("Sensitized path");
  expect((await click(a, s, s)).caption).toContain("No difference reaches an output");
});

test.for([
  'show load "counter"',
  'show (load "traffic-light") with kind = "schematic"',
  'show (load "adder") with limit = 8, faults = [stuck c1 at 0]',
  'show (load "four-macros") with tables = true',
  'chip = inject random stuck into load "adder"\nshow chip',
  'm = load "comparator"\nshow locate m against (inject rewire eq_low->equal to gt_low into m)',
  'run = simulate (load "counter") with patterns = 5, start = "reset"\nshow run with cycle = 3',
  'm = load "adder"\nshow m against (inject stuck c1 at 0 into m)',
  "%%bench\nINPUT(a[0])\nINPUT(at)\nOUTPUT(y)\nOUTPUT(at)\ny = AND(a[0], a[0], at)\0show circuit",
])("after any clicks on %j, the command draws the same picture", async (cells) => {
  const { run, click, targets: first } = await notebook(...cells.split("\0"));
  const [random, clicks] = [new Random(3), []];
  for (let targets = first; clicks.length < 6;) {
    const target = targets[random.below(targets.length)];
    clicks.push((random.below(2) && target.shiftClick) || target.click);
    const reply = await click(...clicks);
    expect(reply.error, JSON.stringify(clicks)).toBeUndefined();
    expect((await run(reply.command))["image/svg+xml"], reply.command).toBe(reply.svg);
    ({ targets } = reply);
  }
});

test("the command names the variable that holds the circuit now, or says that none does", async () => {
  const { run, click } = await notebook(HALF, "show half");
  await run('kept = half\nhalf = load "adder"');
  expect((await click()).command).toBe('show kept with pattern = "00"');
  await run("kept = 0");
  expect((await click()).command).toBe('show half with pattern = "00"  # half as it was in that cell');
  const drawn = await notebook(HALF, "show inject random stuck into half");
  expect((await drawn.click()).command).toMatch(
    /^show \(inject random stuck into half\) with .* # this draws at random/,
  );
});

test("a state diagram stays a picture, and a request that fits no schematic gets a reason", async () => {
  const diagram = await notebook('show load "traffic-light"');
  expect(diagram.result).not.toHaveProperty([SCHEMATIC_TYPE]);
  expect(await diagram.click()).toEqual({ error: "To explore this schematic, run its cell." });
  const { click } = await notebook(HALF, "show half");
  expect((await click({ toggle: "z" })).error).toContain("no net z");
});
