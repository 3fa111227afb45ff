// All upsets of a design under its VCD, beside Verilator on a sample of them; then b15, and the growth with the cycles.
//   npm run bench -- campaign [DESIGN VCD ['{ "top": "cpu", "parameters": { "WIDTH": 8 }, "cycles": [101, 1100] }']]
// The record holds the options of `load`, and the first and the last cycle to strike.
import { resolve } from "node:path";
import { campaign, load } from "../dist/index.js";
import { verilate } from "./campaign/verilator.js";
import { dataPath, example, grouped, peakMegabytes, table, target, timed } from "./support.js";

const SAMPLE = 2000;

async function besideVerilator(file, vcd, { cycles: [first, last] = [], ...options }) {
  const [circuit, patterns] = [await load(file, options), await load(vcd)];
  const cycles = first && Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const { result, seconds } = await timed(() => campaign(circuit, { patterns, cycles }));
  const megabytes = peakMegabytes();
  const some = await campaign(circuit, { patterns, cycles, sample: SAMPLE });
  const upsets = some.faults.map(({ fault }) => fault);
  const peer = verilate(file, circuit, options, some.patterns, upsets);
  const equal = (field) => some.faults.filter((row, i) => row[field] === peer.rows[i][field]).length;
  const [rate, peerRate] = [result.total / seconds, some.total / peer.seconds];
  table("Design", "Upsets", "Seconds", "MB", "A second", "Verilator", "Times", "Same class", "Same cycle", "Target")(
    circuit.name,
    grouped(result.total),
    seconds.toFixed(2),
    megabytes,
    grouped(Math.round(rate)),
    grouped(Math.round(peerRate)),
    grouped(Math.round(rate / peerRate)),
    `${equal("class")} of ${some.total}`,
    equal("first"),
    target(equal("class") === some.total && (result.total < 1e6 || rate >= 50 * peerRate)),
  );
}

async function randomVectors() {
  const b15 = await load(dataPath("itc99/b15.bench"));
  const row = table("b15, random vectors", "Upsets", "Latent", "Seconds", "Target");
  const all = await timed(() => campaign(b15, { patterns: 1500 }));
  const cells = ({ result, seconds }) => [grouped(result.total), grouped(result.latent), seconds.toFixed(2)];
  row("1,500 cycles", ...cells(all), target(all.seconds <= 8));
  const sampled = (patterns) => timed(() => campaign(b15, { patterns, sample: 20_000 }));
  const [short, long] = [await sampled(5000), await sampled(50_000)];
  row("5,000 cycles, a sample", ...cells(short), "");
  row("50,000 cycles, a sample", ...cells(long), target(long.seconds <= 11 * short.seconds));
}

const [design, vcd, options = "{}"] = process.argv.slice(2);
const given = (path) => resolve(process.env.INIT_CWD ?? ".", path);
if (design) await besideVerilator(given(design), given(vcd), JSON.parse(options));
else {
  // Under Verilator an asynchronous reset acts only on an edge, so the cycles of the reset are not struck.
  await besideVerilator(example("tiny-cpu.v"), example("tiny-cpu.vcd"), { cycles: [3, 387] });
  await randomVectors();
}
