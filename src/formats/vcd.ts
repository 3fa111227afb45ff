import { vectorText, type Vectors } from "../circuit/vectors.js";
import type { Run } from "../simulate/simulate.js";
import { FreshNames } from "./names.js";

/** Nanoseconds. */
const CYCLE = 10;
const [FIRST_PRINTABLE, PRINTABLES] = [33, 94];

function identifier(signal: number): string {
  let code = "";
  for (let rest = signal; code === "" || rest > 0; rest = Math.floor(rest / PRINTABLES))
    code += String.fromCharCode(FIRST_PRINTABLE + (rest % PRINTABLES));
  return code;
}

/** A reference is one word of ASCII, and must not look like a keyword. */
const reference = (name: string): string => name.replace(/[^!-~]|^\$/g, "_");

/** A value change dump (IEEE 1364), with a scope for each circuit. A cycle begins at the clock's rising edge. */
export function writeVcd(runs: readonly Run[]): string {
  const clocked = runs.some(({ circuit }) => circuit.flipflops.length > 0);
  const clock = identifier(0);
  const lines = ["$version faultlab $end", "$timescale 1ns $end"];
  const columns: Vectors[] = [];
  const scopes = new FreshNames();
  let signals = 0;
  for (const { circuit, inputs, outputs, states } of runs) {
    const fresh = new FreshNames();
    const declare = (type: string, names: readonly string[]): void => {
      for (const name of names)
        lines.push(`$var ${type} 1 ${identifier(++signals)} ${fresh.take(reference(name))} $end`);
    };
    lines.push(`$scope module ${scopes.take(reference(circuit.name))} $end`);
    declare("wire", circuit.inputs);
    declare("wire", circuit.outputs);
    declare("reg", circuit.flipflops);
    if (clocked) lines.push(`$var wire 1 ${clock} ${fresh.take("clk")} $end`);
    lines.push("$upscope $end");
    columns.push(inputs, outputs, states);
  }
  lines.push("$enddefinitions $end");
  const cycles = runs[0].inputs.count;
  for (let [cycle, before] = [0, ""]; cycle < cycles; cycle++) {
    const values = columns.map((vectors) => vectorText(vectors, cycle)).join("");
    const changes = clocked ? [`1${clock}`] : [];
    for (let i = 0; i < values.length; i++) if (values[i] !== before[i]) changes.push(values[i] + identifier(i + 1));
    lines.push([`#${cycle * CYCLE}`].concat(cycle === 0 ? ["$dumpvars", ...changes, "$end"] : changes).join("\n"));
    if (clocked) lines.push(`#${(cycle + 0.5) * CYCLE}\n0${clock}`);
    before = values;
  }
  return `${lines.join("\n")}\n#${cycles * CYCLE}\n`;
}
