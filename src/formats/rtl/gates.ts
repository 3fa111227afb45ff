// Gates and primitives as Yosys wants them: named, with no strengths, and not in arrays.
import { before, type Edit, replacing, replacingAll } from "./files.js";
import { lineOf, type Token } from "./outline.js";
import { closerOf, itemsOf, nextOf } from "./statements.js";

/** How the modules that stand for gates begin. */
export const GATE_MODULE = "faultlab_gate_";

const GATE = /^(?:n?and|n?or|xn?or|buf|not|(?:buf|not)if[01])$/;
const STRENGTH = /^(?:supply|strong|pull|weak|highz)[01]$/;

/** The index of the last token of the strengths and the delay that follow `tokens[i]`. */
function optionsEnd(tokens: readonly Token[], i: number): number {
  if (STRENGTH.test(tokens[i + 2]?.text)) i = closerOf(tokens, i + 1);
  if (tokens[i + 1]?.text !== "#") return i;
  return tokens[i + 3]?.text === "." ? i + 4 : closerOf(tokens, i + 2);
}

/** With one driver a strength means nothing, and with two the net is refused. */
export function strengthEdits(tokens: readonly Token[], i: number): Edit[] {
  const strengths = [tokens[i + 1], tokens[i + 3]].filter((token) => STRENGTH.test(token?.text));
  if (tokens[i].text !== "(" || strengths.length < 2) return [];
  const open = strengths.find(({ text }) => text.startsWith("highz"));
  if (open)
    throw open.source.error(`a driver of strength ${open.text} is not read`, lineOf(open), {
      word: open.text,
      hint: "write the z out: assign net = value ? 1'bz : 1'b0",
    });
  return replacingAll(tokens, i, i + 4);
}

/** Yosys wants a name for each instance of a module, and would take a delay for a parameter. */
export function instanceNames(tokens: readonly Token[], i: number): Edit[] {
  const start = optionsEnd(tokens, i) + 1;
  const edits = replacingAll(tokens, i + 1, start - 1);
  for (let at = start, end = nextOf(tokens, ";", at); at < end; at = closerOf(tokens, at) + 1) {
    if (tokens[at].text === "(" && (at === start || tokens[at - 1].text === ","))
      edits.push(before(tokens[at], `unnamed${at}`));
  }
  return edits;
}

export function pullEdits(tokens: readonly Token[], i: number, cell: string): Edit[] {
  return [replacing(tokens[i], cell), ...instanceNames(tokens, i)];
}

function gateModule(gate: string, terminals: number, helpers: Set<string>): string {
  const name = `${GATE_MODULE}${gate}${terminals}`;
  const pins = Array.from({ length: terminals }, (_, i) => `pin${i}`);
  const outputs = /^(?:buf|not)$/.test(gate) ? terminals - 1 : 1;
  const ports = pins.map((pin, i) => `${i < outputs ? "output" : "input"} wire ${pin}`);
  const body = gate === "notif0" ? "assign pin0 = pin2 ? 1'bz : !pin1" : `${gate} (${pins.join(", ")})`;
  helpers.add(`module ${name}(${ports.join(", ")}); ${body}; endmodule\n`);
  return name;
}

/** An array of gates becomes one of modules, which Yosys takes. So does a `notif0`, which it would read as `notif1`. */
export function gateEdits(tokens: readonly Token[], i: number, helpers: Set<string>): Edit[] {
  if (!GATE.test(tokens[i].text)) return [];
  const [start, end] = [optionsEnd(tokens, i) + 1, nextOf(tokens, ";", i)];
  const lists: number[] = [];
  for (let at = start; at < end; at = closerOf(tokens, at) + 1) if (tokens[at].text === "(") lists.push(at);
  if (tokens[i].text !== "notif0" && !lists.some((at) => tokens[at - 1].text === "]")) return [];
  const types = lists.map((list, k) => {
    const module = gateModule(tokens[i].text, itemsOf(tokens, list).length, helpers);
    return k === 0
      ? replacing(tokens[i], module)
      : replacing(tokens[closerOf(tokens, lists[k - 1]) + 1], `; ${module} `);
  });
  return [...types, ...instanceNames(tokens, i)];
}
