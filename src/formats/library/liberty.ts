import { InputError } from "../../support/errors.js";
import { Emitter } from "../design/emitter.js";
import { type Formula, not } from "../design/formula.js";
import { Module } from "../design/module.js";
import { quoted, type Source } from "../source.js";
import { parseInfix } from "./infix.js";

interface Group {
  readonly kind: string;
  readonly names: readonly string[];
  readonly line: number;
  readonly attributes: Map<string, string>;
  readonly groups: Group[];
}

/** Timing and power tables, which are most of a library, lie deeper than this. */
const DEEPEST_KEPT = 3;

function* tokensOf(source: Source): Generator<readonly [token: string, line: number]> {
  let line = 1;
  for (const [token] of source.text.matchAll(/\n|\/\*[^]*?(?:\*\/|$)|\/\/.*|"[^"]*"?|[(){}:;,]|[^\s(){}:;,"\\]+/g)) {
    if (token !== "\n" && !/^\/[/*]/.test(token)) yield [token, line];
    for (let at = token.indexOf("\n"); at >= 0; at = token.indexOf("\n", at + 1)) line++;
  }
}

/** A statement is `name : value ;`, `name (values) ;` or `name (values) { statements }`. The `;` is often left out. */
function parseGroups(source: Source): Group {
  const group = (kind: string, names: string[], line: number): Group => ({
    kind,
    names,
    line,
    attributes: new Map(),
    groups: [],
  });
  const open = [group("file", [], 1)];
  let [name, values, expecting] = ["", [] as string[], "statement"];
  for (const [token, line] of tokensOf(source)) {
    const text = token.replace(/^"|"$|\\\n/g, "");
    const current = open[open.length - 1];
    if (expecting === "value") {
      current.attributes.set(name, text);
      expecting = "statement";
    } else if (expecting === "values") {
      if (token === ")") expecting = "statement";
      else if (token !== ",") values.push(text);
    } else if (token === ":" || token === "(") [values, expecting] = [[], token === ":" ? "value" : "values"];
    else if (token === "{") {
      const inner = group(name, values, line);
      if (open.length <= DEEPEST_KEPT) current.groups.push(inner);
      open.push(inner);
    } else if (token === "}") {
      if (open.length === 1) throw source.error("this } closes nothing", line, { word: "}" });
      open.pop();
    } else name = text;
  }
  const unclosed = open[open.length - 1];
  if (open.length > 1) throw source.error(`the file ends inside ${quoted(unclosed.kind)}`, unclosed.line);
  return open[0];
}

function addFlipFlop(cell: Module, emitter: Emitter, { names, attributes, line }: Group): void {
  const formula = (attribute: string): Formula | undefined => {
    const text = attributes.get(attribute);
    return text === undefined ? undefined : parseInfix(text, cell, line);
  };
  const [clock, data, clear, preset] = ["clocked_on", "next_state", "clear", "preset"].map(formula);
  if (clock === undefined || data === undefined || names.length !== 2 || attributes.has("clocked_on_also"))
    throw cell.source.error(`${cell.name} is not a flip-flop on one clock edge`, line);
  const signals = [["0", clear] as const, ["1", preset] as const].flatMap(([value, when]) =>
    when === undefined ? [] : [{ signal: emitter.netOf(when, "control", line), active: 1 as const, value }],
  );
  const controls = attributes.get("clear_preset_var1") === "H" ? signals.reverse() : signals;
  const output = cell.net(names[0]);
  emitter.drive(cell.net(names[1]), not(output), line);
  cell.flipflops.push({
    output,
    next: emitter.netOf(data, "next", line),
    clock: emitter.netOf(clock, "clock", line),
    powerup: "x",
    line,
    controls,
  });
}

function defineCell(cell: Module, groups: readonly Group[]): void {
  const emitter = new Emitter(cell);
  for (const group of groups) {
    const { kind, names, attributes, line } = group;
    const refuse = (what: string): InputError => cell.source.error(`cell ${cell.name} ${what}`, line);
    if (kind === "latch") {
      const [data, enable] = ["data_in", "enable"].map((name) =>
        emitter.netOf(parseInfix(attributes.get(name) ?? "0", cell, line), name, line),
      );
      cell.latches.push({ output: cell.net(names[0]), data, enable, active: 1, line });
      emitter.drive(cell.net(names[1]), not(cell.net(names[0])), line);
    }
    if (["statetable", "ff_bank", "latch_bank", "bus", "bundle"].includes(kind))
      throw refuse(`has a ${kind}, which is not read`);
    if (kind === "ff") addFlipFlop(cell, emitter, group);
    if (kind !== "pin") continue;
    if (attributes.has("three_state")) throw refuse("has a three-state output");
    const [direction, logic] = [attributes.get("direction"), attributes.get("function")];
    if (direction === "output" && logic === undefined) throw refuse(`gives no function for ${names.join(", ")}`);
    for (const name of names) {
      const net =
        direction === "internal" ? cell.net(name) : cell.addPort(name, logic === undefined ? "input" : "output");
      if (logic !== undefined) emitter.drive(net, parseInfix(logic, cell, line), line);
    }
  }
  for (const { kind, names } of groups) if (kind === "pg_pin") for (const name of names) cell.addPort(name, "input");
}

/** The function of each cell of a Liberty library. */
export function readLiberty(source: Source): Module[] {
  const cells = parseGroups(source).groups.flatMap(({ groups }) => groups.filter(({ kind }) => kind === "cell"));
  return cells.map(({ names, groups, line }) => {
    const cell = new Module(names.join(" "), source, line);
    try {
      defineCell(cell, groups);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      cell.refusal = () => error;
    }
    return cell;
  });
}
