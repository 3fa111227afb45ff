import type { Circuit } from "../../circuit/circuit.js";
import { cubesMeet, intersectCubes, subtractCube } from "../../circuit/cube.js";
import { binaryCodes } from "../../circuit/encode.js";
import { rowsByState, type StateTable, type Transition } from "../../circuit/state-table.js";
import type { Budget } from "../../support/budget.js";
import { FreshNames, nameEscaper } from "../names.js";
import type { Warn } from "../net-names.js";
import { tabulate } from "./tabulate.js";

const kissName = nameEscaper(/[\s#]|\\$|^\.|^[-*]$|^A(?=NY$)/);

/** Rows that do not overlap and leave no input out, so that an open output can be written as 0. */
function completedRows(table: StateTable): Transition[] {
  return rowsByState(table).flatMap((rows, from) => {
    let parts: Transition[] = [
      { from, input: "-".repeat(table.inputs.length), output: "-".repeat(table.outputs.length) },
    ];
    for (const row of rows) {
      parts = parts.flatMap((part) => {
        if (!cubesMeet(part.input, row.input)) return part;
        const [input, output] = [intersectCubes(part.input, row.input), intersectCubes(part.output, row.output)];
        const rest = subtractCube(part.input, row.input).map((outside) => ({ ...part, input: outside }));
        return [{ from, input, to: row.to ?? part.to, output }, ...rest];
      });
    }
    return parts.map((part) => ({ ...part, to: part.to ?? from, output: part.output.replaceAll("-", "0") }));
  });
}

/** Every state is named by some row, and state 0 by the first, which makes it the one that a reset leads to. */
function writtenRows(table: StateTable): Transition[] {
  const rows = table.complete ? completedRows(table) : [...table.rows];
  const targets = new Set(rows.map(({ to }) => to));
  const [input, output] = ["-".repeat(table.inputs.length), "-".repeat(table.outputs.length)];
  rowsByState(table).forEach((own, from) => {
    if (!table.complete && own.length === 0 && (from === 0 || !targets.has(from))) rows.push({ from, input, output });
  });
  return rows[0].from === 0 ? rows : rows.sort((a, b) => a.from - b.from);
}

function portLines(circuit: Circuit, warn: Warn): string[] {
  const fresh = new FreshNames(circuit.inputs);
  const outputs = circuit.outputs.map((output) => {
    const name = fresh.take(output);
    if (name !== output) warn(`output ${output} is saved as ${name}, because another port has its name`);
    return name;
  });
  return [
    ...(circuit.namedInputs ? [[".ilb", ...circuit.inputs.map(kissName)].join(" ")] : []),
    ...(circuit.namedOutputs ? [[".ob", ...outputs.map(kissName)].join(" ")] : []),
  ];
}

/** The circuit's own table, or else one worked out from its netlist. Codes are written unless they are plain binary. */
export async function writeKiss(circuit: Circuit, warn: Warn, budget: Budget): Promise<string> {
  const { table, codes } =
    circuit.table && circuit.codes
      ? { table: circuit.table, codes: circuit.codes.map(({ code }) => code) }
      : await tabulate(circuit, budget);
  const { powerup } = circuit.netlist;
  const reset = powerup === "" ? 0 : codes.indexOf(powerup);
  if (reset < 0 && /[01]/.test(powerup))
    warn(`the power-up values ${powerup} are no state of the table, so the machine will start unknown`);
  const states = table.states.map(kissName);
  const rows = writtenRows(table);
  const orderRead = new Set([Math.max(0, reset)]);
  for (const { from, to = from } of rows) orderRead.add(from).add(to);
  const binary = binaryCodes(states.length);
  const plainCodes = [...orderRead].every((state, i) => codes[state] === binary[i]);
  const lines = [
    [`.i ${table.inputs.length}`, `.o ${table.outputs.length}`],
    portLines(circuit, warn),
    [`.p ${rows.length}`, `.s ${states.length}`],
    reset < 0 ? [] : [`.r ${states[reset]}`],
    rows.map(({ from, input, to, output }) =>
      `${input} ${states[from]} ${to === undefined ? "*" : states[to]} ${output}`.trim(),
    ),
    plainCodes ? [] : states.map((state, i) => `.code ${state} ${codes[i]}`),
  ];
  return `${lines.flat().join("\n")}\n.e\n`;
}
