import { type Bus, busBits, busesOf, rangeText } from "../../circuit/buses.js";
import { vectorText, type Vectors } from "../../circuit/vectors.js";
import type { Run } from "../../simulate/simulate.js";
import { FreshNames } from "../names.js";
import { reference } from "./signals.js";

/** Nanoseconds. */
export const CYCLE = 10;
const [FIRST_PRINTABLE, PRINTABLES] = [33, 94];

function identifier(signal: number): string {
  let code = "";
  for (let rest = signal; code === "" || rest > 0; rest = Math.floor(rest / PRINTABLES))
    code += String.fromCharCode(FIRST_PRINTABLE + (rest % PRINTABLES));
  return code;
}

/** A variable's range has no gaps, so a bus that lacks some bits is cut there. */
function stretchesOf(bus: Bus): Bus[] {
  const { name, places, indices } = bus;
  const starts = [...places.keys()].filter((i) => i === 0 || Math.abs(indices[i] - indices[i - 1]) !== 1);
  return starts.map((start, i) => ({
    name,
    places: places.slice(start, starts[i + 1]),
    indices: indices.slice(start, starts[i + 1]),
  }));
}

interface Group {
  readonly vectors: Vectors;
  readonly variables: readonly (Bus & { readonly code: string })[];
}

/** A value change dump (IEEE 1364), with a scope for each circuit. A cycle begins at the clock's rising edge. */
export function writeVcd(runs: readonly Run[]): string {
  const clocked = runs.some(({ circuit }) => circuit.flipflops.length > 0);
  const clock = identifier(0);
  const lines = ["$version faultlab $end", "$timescale 1ns $end"];
  const groups: Group[] = [];
  const scopes = new FreshNames();
  let signals = 0;
  for (const { circuit, inputs, outputs, states, probes } of runs) {
    const fresh = new FreshNames();
    const declare = (type: string, buses: readonly Bus[], vectors: Vectors): void => {
      const variables = buses
        .flatMap((bus) => stretchesOf({ ...bus, name: fresh.take(reference(bus.name)) }))
        .map((bus) => ({ ...bus, code: identifier(++signals) }));
      for (const { name, places, indices, code } of variables)
        lines.push(`$var ${type} ${places.length} ${code} ${`${name} ${rangeText("", indices)}`.trimEnd()} $end`);
      groups.push({ vectors, variables });
    };
    const registers = busesOf(circuit.flipflops);
    lines.push(`$scope module ${scopes.take(reference(circuit.name))} $end`);
    declare("wire", busesOf(circuit.inputs, circuit.design), inputs);
    declare("wire", busesOf(circuit.outputs, circuit.design), outputs);
    if (probes)
      declare(
        "wire",
        probes.buses.filter((bus) => !registers.some(({ name }) => name === bus.name)),
        probes.values,
      );
    declare("reg", registers, states);
    if (clocked) lines.push(`$var wire 1 ${clock} ${fresh.take("clk")} $end`);
    lines.push("$upscope $end");
  }
  lines.push("$enddefinitions $end");
  const cycles = runs[0].inputs.count;
  const before = new Map<string, string>();
  for (let cycle = 0; cycle < cycles; cycle++) {
    const changes = clocked ? [`1${clock}`] : [];
    for (const { vectors, variables } of groups) {
      const row = vectorText(vectors, cycle);
      for (const variable of variables) {
        const [bits, { code }] = [busBits(variable, row), variable];
        if (bits !== before.get(code)) changes.push(bits.length === 1 ? bits + code : `b${bits} ${code}`);
        before.set(code, bits);
      }
    }
    lines.push([`#${cycle * CYCLE}`].concat(cycle === 0 ? ["$dumpvars", ...changes, "$end"] : changes).join("\n"));
    if (clocked) lines.push(`#${(cycle + 0.5) * CYCLE}\n0${clock}`);
  }
  return `${lines.join("\n")}\n#${cycles * CYCLE}\n`;
}
