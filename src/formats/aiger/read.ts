import { NetlistBuilder } from "../../circuit/builder.js";
import type { CircuitParts } from "../../circuit/circuit.js";
import type { Cover } from "../../circuit/cover.js";
import { Op } from "../../circuit/netlist.js";
import { InputError } from "../../support/errors.js";
import { listed, plural } from "../../support/words.js";
import { FreshNames, unescapedName } from "../names.js";
import { type Source, stemOf } from "../source.js";
import { type AigerFile, parseAiger } from "./parse.js";

const CLOCK = /cl(?:oc)?k|^ck$/i;

/** By the complement bits of the two inputs. */
const GATES: readonly (Op | Cover)[] = [
  Op.And,
  { width: 2, cubes: ["10"], value: 1 },
  { width: 2, cubes: ["01"], value: 1 },
  Op.Nor,
];

/** Yosys lists the clock among the inputs, though nothing reads it. Gives the places of such inputs. */
function unreadClocks({ inputs, latches, outputs, gates }: AigerFile, symbols: ReadonlyMap<string, string>): number[] {
  const clocks = latches.length === 0 ? [] : [...inputs.keys()].filter((i) => CLOCK.test(symbols.get(`i${i}`) ?? ""));
  const unread = new Set(clocks.map((i) => inputs[i]));
  for (const literals of [gates, latches.map(({ next }) => next), outputs.map(({ literal }) => literal)])
    if (unread.size > 0) for (const literal of literals) unread.delete(literal & ~1);
  return clocks.filter((i) => unread.has(inputs[i]));
}

/** AIGER 1.9. Each AND is one macro, which takes in the complements on its inputs. */
export function readAiger({ file, bytes, text, remarks }: Source): CircuitParts {
  const aiger = parseAiger(bytes ?? new TextEncoder().encode(text.trimStart()), file);
  const { inputs, latches, outputs, gates, firstGateLine } = aiger;
  // Yosys gives all the names of a net on one line.
  const firstOf = (names: string): string => (aiger.isFromYosys ? names.split(" ")[0] : names);
  const symbols = new Map(Array.from(aiger.symbols, ([key, name]) => [key, unescapedName(firstOf(name))]));
  const clocks = new Set(aiger.isFromYosys ? unreadClocks(aiger, symbols) : []);
  const builder = new NetlistBuilder(stemOf(file), (line) => ({ file, line }));
  const notNew = (literal: number, line: number): InputError =>
    new InputError(`${literal} is not the literal of a new variable`, { place: { file, line } });

  // Symbols come first: every other name is made up, and gives way to them.
  const fresh = new FreshNames(symbols.values());
  const names = new Map<number, string>();
  const given = new Set<string>();
  const nameSource = (literal: number, key: string, line: number): void => {
    if (literal < 2 || literal % 2 === 1 || names.has(literal)) throw notNew(literal, line);
    const symbol = symbols.get(key);
    names.set(literal, symbol === undefined || given.has(symbol) ? fresh.take(symbol ?? key) : symbol);
    given.add(names.get(literal) as string);
  };
  inputs.forEach((literal, i) => nameSource(literal, `i${i}`, 2 + i));
  latches.forEach(({ literal, line }, i) => nameSource(literal, `l${i}`, line));
  const outputNames = outputs.map(({ key }) => symbols.get(key) ?? fresh.take(key));
  outputs.forEach(({ literal }, i) => {
    if (names.has(literal) || given.has(outputNames[i])) return;
    names.set(literal, outputNames[i]);
    given.add(outputNames[i]);
  });
  const clashes = [...symbols.values()].some((name) => /^n\d+(?:_not)?$/.test(name));
  const nameOf = (literal: number): string => {
    const named = names.get(literal);
    if (named !== undefined) return named;
    const name = literal % 2 === 0 ? `n${literal / 2}` : `n${(literal - 1) / 2}_not`;
    if (clashes) names.set(literal, fresh.take(name));
    return names.get(literal) ?? name;
  };

  const handles: number[] = [];
  const netOf = (literal: number, line: number): number => {
    if (literal < 2) return (handles[literal] ??= builder.gate(nameOf(literal), literal ? Op.Const1 : Op.Const0, []));
    if (literal % 2 === 0) return (handles[literal] ??= builder.net(nameOf(literal), line));
    return (handles[literal] ??= builder.gate(nameOf(literal), Op.Not, [netOf(literal - 1, line)], line));
  };
  inputs.forEach((literal, i) => clocks.has(i) || builder.input(nameOf(literal)));
  for (const { literal, next, powerup, line } of latches)
    builder.flipflop(nameOf(literal), netOf(next, line), powerup, line);
  for (let at = 0; at < gates.length; at += 3) {
    const [literal, first, second] = [gates[at], gates[at + 1], gates[at + 2]];
    const line = firstGateLine === undefined ? 0 : firstGateLine + at / 3;
    if (literal < 2 || literal % 2 === 1) throw notNew(literal, line);
    const pins = [netOf(first & ~1, line), netOf(second & ~1, line)];
    handles[literal] = builder.gate(nameOf(literal), GATES[2 * (first & 1) + (second & 1)], pins, line);
  }
  outputs.forEach(({ literal, line }, i) => builder.output(outputNames[i], netOf(literal, line)));

  const netlist = builder.build();
  for (const warning of builder.warnings) remarks.warn(warning);
  if (clocks.size > 0)
    remarks.note(`left out as a clock that nothing reads: ${listed([...clocks].map((i) => nameOf(inputs[i])))}`);
  if (outputs.some(({ key }) => key.startsWith("b"))) remarks.note("the bad-state properties are the last outputs");
  if (aiger.otherProperties > 0)
    remarks.warn(
      `left out ${plural(aiger.otherProperties, "constraint or liveness property", "constraints and liveness properties")}`,
    );
  return {
    netlist,
    namedInputs: inputs.every((_, i) => symbols.has(`i${i}`)),
    namedOutputs: outputs.every(({ key }) => symbols.has(key)),
  };
}
