// The 53 state tables under every correcting scheme and standard encoding, then large netlists.
// An argument is a regular expression that picks circuits by name.
import { readdirSync } from "node:fs";
import { classifyUpsets, compare, harden, load } from "../dist/index.js";
import { dataPath, grouped, peakMegabytes, table, target, timed } from "./support.js";

const SCHEMES = ["hamming", "secded", "tmr"];
const ENCODINGS = ["binary", "gray", "onehot", "johnson"];
const NETLISTS = ["s298", "s1423", "s5378", "s38417"];
const MOST_SECONDS = 600;

const wanted = (name) => new RegExp(`^(${process.argv[2] ?? ".*"})$`).test(name);

/** Hardens `circuit`, and counts what is proved about the result. */
async function prove(circuit, options) {
  const hard = await harden(circuit, options);
  const { verdict } = await compare(circuit, hard, { start: "reset" });
  const single = await classifyUpsets(hard);
  const double = options.scheme === "secded" ? await classifyUpsets(hard, { multiplicity: 2 }) : undefined;
  return {
    equivalent: Number(verdict === "equivalent"),
    masked: single.masked,
    singles: single.total,
    flagged: double?.flagged ?? 0,
    doubles: double?.total ?? 0,
  };
}

async function stateTables() {
  const files = readdirSync(dataPath("kiss2")).filter((file) => wanted(file.replace(".kiss2", "")));
  if (files.length === 0) return;
  const machines = [];
  for (const file of files) machines.push(await load(dataPath(`kiss2/${file}`)));
  const row = table("Scheme", "Encoding", "Equivalent", "Single upsets masked", "Double upsets flagged", "Seconds");
  let [allSeconds, allCpuSeconds, allHold] = [0, 0, true];
  for (const scheme of SCHEMES) {
    for (const encoding of ENCODINGS) {
      const { result, seconds, cpuSeconds } = await timed(async () => {
        const proofs = [];
        for (const machine of machines) proofs.push(await prove(machine, { scheme, encoding }));
        return proofs;
      });
      const sum = (field) => result.reduce((total, proof) => total + proof[field], 0);
      const shares = [
        [sum("equivalent"), machines.length],
        [sum("masked"), sum("singles")],
        [sum("flagged"), sum("doubles")],
      ];
      const cells = shares.map(([part, whole]) => (whole === 0 ? "" : `${grouped(part)} of ${grouped(whole)}`));
      row(scheme, encoding, ...cells, seconds.toFixed(1));
      allSeconds += seconds;
      allCpuSeconds += cpuSeconds;
      allHold &&= shares.every(([part, whole]) => part === whole);
    }
  }
  const took = `${allSeconds.toFixed(0)} s (${allCpuSeconds.toFixed(0)} CPU s)`;
  console.log(`\nAll proved in ${MOST_SECONDS} s: ${target(allHold && allSeconds < MOST_SECONDS)}, in ${took}.`);
}

async function netlists() {
  const names = NETLISTS.filter(wanted);
  if (names.length === 0) return;
  const row = table("Netlist", "Scheme", "Flip-flops", "Engine", "Single upsets masked", "Seconds", "Target");
  for (const name of names) {
    const circuit = await load(dataPath(`iscas89/${name}.bench`));
    for (const scheme of SCHEMES) {
      const hard = await harden(circuit, { scheme });
      const { result, seconds } = await timed(() => classifyUpsets(hard));
      const { engine, masked, total } = result;
      const share = `${grouped(masked)} of ${grouped(total)}`;
      row(name, scheme, grouped(hard.flipflops.length), engine, share, seconds.toFixed(1), target(masked === total));
    }
  }
}

await stateTables();
await netlists();
console.log(`\nPeak memory: ${peakMegabytes()} MB.`);
