// What it costs to leave no fault partial, beside a full scan chain. Arguments: circuit names.
import { classify, costs, load, redesign } from "../dist/index.js";
import { dataPath, table, target, timed } from "./support.js";

const CIRCUITS = [
  ...["s27", "s208.1", "s298", "s344", "s349", "s386", "s510", "s820", "s832", "s1488", "s1494"],
  ...["s382", "s400", "s444", "s526", "s641", "s713", "s953", "s1196", "s1238"],
];
const chosen = process.argv.slice(2);
const signed = (count) => (count > 0 ? `+${count}` : String(count));

const row = table(
  "Circuit",
  "Flip-flops",
  "Steered",
  "Added ports",
  "LUTs",
  "Added",
  "Added by scan",
  "Seconds",
  "Partial or unknown after",
);
const sum = { changed: 0, cheaper: 0, left: 0 };
for (const name of chosen.length > 0 ? chosen : CIRCUITS) {
  const circuit = await load(dataPath(`iscas89/${name}.bench`));
  const { result: better, seconds } = await timed(() => redesign(circuit));
  const { partial, unknown } = await classify(better);
  const [before, after, scan] = await costs([circuit, better, await redesign(circuit, { goal: "scan" })]);
  const steered = better.changes.filter(({ kind }) => kind !== "observe").length;
  const [added, byScan] = [after, scan].map(({ luts }) => signed(luts - before.luts));
  row(
    name,
    circuit.flipflops.length,
    steered,
    better.added.length,
    before.luts,
    added,
    byScan,
    seconds.toFixed(1),
    partial + unknown,
  );
  sum.left += partial + unknown;
  sum.changed += Number(better.changes.length > 0);
  sum.cheaper += Number(better.changes.length > 0 && after.luts < scan.luts);
}
console.log(`\nNo partial or unknown fault left: ${target(sum.left === 0)}.`);
console.log(
  `Fewer LUTs than scan on ${sum.cheaper} of the ${sum.changed} that were changed; half: ${target(2 * sum.cheaper >= sum.changed)}.`,
);
