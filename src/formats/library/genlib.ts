import { Emitter } from "../design/emitter.js";
import { netsIn } from "../design/formula.js";
import { Module } from "../design/module.js";
import type { Source } from "../source.js";
import { parseInfix } from "./infix.js";

/** The gates of a SIS or ABC library: `GATE name area output=function;`. What follows each is about timing. */
export function readGenlib(source: Source): Module[] {
  const entries: { text: string; line: number }[] = [];
  let open = false;
  for (const { text, line } of source.lines()) {
    for (const part of text.split(/\s(?=(?:GATE|LATCH)\s)/)) {
      if (/^(?:GATE|LATCH)\b/.test(part)) entries.push({ text: part, line });
      else if (open) entries[entries.length - 1].text += ` ${part}`;
      else continue;
      open = !part.includes(";");
    }
  }
  const cells = new Map<string, Module>();
  for (const { text, line } of entries) {
    const [, kind, name, pin, formula] = /^(\w+)\s+("[^"]+"|\S+)\s+\S+\s+([^\s=]+)\s*=([^;]*);/.exec(text) ?? [];
    if (kind === undefined) throw source.error("a gate is written GATE name area output=function;", line);
    const [cellName, output] = [name, pin].map((word) => word.replaceAll('"', ""));
    const cell = cells.get(cellName) ?? new Module(cellName, source, line);
    cells.set(cellName, cell);
    if (kind === "LATCH")
      cell.refusal = () => source.error(`${cellName} is a latch of a genlib file, which is not read`, line);
    // A name comes again for another form of the same function, or for a second output.
    if (cell.ports.some((port) => port.name === output)) continue;
    const logic = parseInfix(formula, cell, line, { dialect: "genlib" });
    const known = new Set(cell.portNets("input"));
    for (const net of [...netsIn([logic])].sort((a, b) => a - b))
      if (!known.has(net)) cell.addPort(cell.names[net], "input");
    new Emitter(cell).drive(cell.addPort(output, "output"), logic, line);
  }
  return [...cells.values()];
}
