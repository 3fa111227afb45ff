// Where simulation and synthesis differ. Nets hold 0 or 1 here, so nothing matches an x or a z; Yosys would take
// them as free. What is left undefined is 0.
import type { Place } from "../../support/errors.js";
import { listed } from "../../support/words.js";
import { CASE_EQUALITY_CELLS, CASE_EQUALITY_MODULES } from "./case-equality.js";
import type { SourceFiles } from "./files.js";
import { type Definition, lineOf } from "./outline.js";
import { plain, type RtlilDesign } from "./rtlil.js";
import { incompleteLists } from "./sensitivity.js";

const UNKNOWN = /(?:^| )\d+'s?[01-]*[xz]/;
const COMPARISON = /^((?: {2}attribute .*\n)*) {2}cell \$(eqx?|nex?|[lg][te]) (\S+)\n((?: {4}.*\n)*) {2}end\n/gm;
const srcIn = (attributes: string): string => /\\src "(.*)"/.exec(attributes)?.[1] ?? "";

/** `!=` holds where the known bits differ, so the unknown ones are made 1 on both sides. */
function maskedInequality(name: string, body: string): string | undefined {
  const [connection, pin, width, digits] = /connect \\([AB]) (\d+)'s?([01]*[xz][01xz]*)$/m.exec(body) ?? [];
  if (!connection) return undefined;
  const bits = digits.padStart(Number(width), digits[0]);
  const widest = Math.max(...["A", "B"].map((side) => Number(new RegExp(`${side}_WIDTH (\\d+)`).exec(body)?.[1])));
  const withConstant = (constant: string): string => body.replace(connection, `connect \\${pin} ${width}'${constant}`);
  const other = pin === "A" ? "B" : "A";
  const mask = withConstant(bits.replaceAll("1", "0").replace(/[xz]/g, "1"))
    .replace(/Y_WIDTH \d+/, `Y_WIDTH ${widest}`)
    .replace(/connect \\Y .*/, () => `connect \\Y ${name}$known`);
  const compare = withConstant(bits.replace(/[xz]/g, "1"))
    .replace(new RegExp(`${other}_WIDTH \\d+`), `${other}_WIDTH ${widest}`)
    .replace(new RegExp(`connect \\\\${other} .*`), () => `connect \\${other} ${name}$known`);
  return `  wire width ${widest} ${name}$known\n  cell $or ${name}$mask\n${mask}  end\n  cell $ne ${name}\n${compare}  end\n`;
}

function withKnownComparisons(rtlil: string, places: string[]): string {
  return rtlil.replace(COMPARISON, (cell, attributes: string, type: string, name: string, body: string) => {
    if (!body.split("\n").some((line) => line.includes("connect") && UNKNOWN.test(line))) return cell;
    places.push(srcIn(attributes));
    if (type.endsWith("x")) return cell.replace(`cell $${type} `, `cell \\${CASE_EQUALITY_CELLS[type]} `);
    const [width, result] = [/Y_WIDTH (\d+)/, /connect \\Y (.*)/].map((pattern) => pattern.exec(body)?.[1]);
    const constant = `  connect ${result} ${width}'${"0".repeat(Number(width))}\n`;
    return (type === "ne" ? maskedInequality(name, body) : undefined) ?? constant;
  });
}

function withKnownItems(rtlil: string, places: string[]): string {
  if (!/^ +case .*'[01-]*[xz]/m.test(rtlil)) return rtlil;
  const kept: string[] = [];
  const switches: string[] = [];
  let [src, skippedBelow] = ["", Infinity];
  for (const line of rtlil.split("\n")) {
    const depth = line.search(/\S|$/);
    if (depth > skippedBelow) continue;
    skippedBelow = Infinity;
    src = srcIn(line) || src;
    if (line.startsWith("switch ", depth)) switches[depth] = src;
    const items = line.startsWith("case ", depth) ? line.slice(depth + 5).split(" , ") : [];
    const possible = items.filter((item) => !UNKNOWN.test(item));
    if (possible.length === items.length) {
      kept.push(line);
      continue;
    }
    places.push(switches[depth - 2]);
    if (possible.length > 0) kept.push(`${line.slice(0, depth)}case ${possible.join(" , ")}`);
    else {
      while (/^ *attribute /.test(kept[kept.length - 1])) kept.pop();
      skippedBelow = depth;
    }
  }
  return kept.join("\n");
}

const overlap = (a: string, b: string): boolean =>
  [...a].every((bit, i) => bit === b[i] || bit === "-" || b[i] === "-");

/** The places of the `case` statements whose promise to be full, or parallel, does not follow from their items. */
function doubtfulCases(rtlil: string): { full: string[]; parallel: string[] } {
  const [full, parallel]: string[][] = [[], []];
  for (const { 0: head, 1: indent, index } of rtlil.matchAll(/^(?: {4,}attribute .*\n)+( +)switch .*/gm)) {
    if (!/\\(?:full|parallel)_case /.test(head)) continue;
    const body = rtlil.slice(index + head.length, rtlil.indexOf(`\n${indent}end\n`, index) + 1);
    const items = [...body.matchAll(new RegExp(`^${indent}  case (.+)`, "gm"))].flatMap(([, list]) =>
      list.split(" , "),
    );
    const cubes = items.map(
      (item) =>
        /^\d+'s?([01-]+)$/.exec(item)?.[1] ?? (/^\d+$/.test(item) ? Number(item).toString(2).padStart(32, "0") : ""),
    );
    const apart = cubes.every((cube, i) => cube !== "" && !cubes.some((other, k) => k < i && overlap(cube, other)));
    const covered = cubes.reduce((share, cube) => share + 2 ** -cube.replaceAll("-", "").length, 0);
    // Where the source has no default, Yosys adds one that assigns x.
    const isOpen = new RegExp(`\n${indent}  case ?\n(?: +assign .* \\d+'x+\n)+$`).test(body);
    if (head.includes("\\parallel_case ") && !apart) parallel.push(srcIn(head));
    if (head.includes("\\full_case ") && isOpen && !(apart && covered === 1)) full.push(srcIn(head));
  }
  return { full, parallel };
}

/** The lines that assign a literal with an x. */
function assignedUnknowns({ tokens }: Definition): Place[] {
  const places: Place[] = [];
  let [assigning, declaring] = [false, false];
  tokens.forEach((token, i) => {
    const { text } = token;
    if (/^(?:;|begin)$/.test(text)) assigning = declaring = false;
    declaring ||= /^(?:parameter|localparam)$/.test(text);
    assigning ||= text === "=" && !declaring;
    const compared = [tokens[i - 1], tokens[i + 1]].some((other) => /^[=!]=/.test(other?.text ?? ""));
    if (assigning && !compared && /^[^"\\]*'.*x/i.test(text)) places.push(token.source.place(lineOf(token)));
  });
  return places;
}

/** `a.v:3, 7 and b.v:2` */
function atLines(places: readonly Place[]): string {
  const sorted = [...new Set(places.map(({ file, line }) => `${file}:${line}`))].sort(
    new Intl.Collator("en", { numeric: true }).compare,
  );
  const fileOf = (place: string = ""): string => place.replace(/\d+$/, "");
  return listed(
    sorted.map((place, i) => (fileOf(place) === fileOf(sorted[i - 1]) ? place.slice(fileOf(place).length) : place)),
  );
}

/** The design with comparisons as a simulator makes them, and a warning for each kind of difference. */
export function settleUnknowns(
  rtlil: string,
  design: RtlilDesign,
  definitions: readonly Definition[],
  files: SourceFiles,
): { rtlil: string; warnings: string[] } {
  const compared: string[] = [];
  const settled = withKnownItems(withKnownComparisons(rtlil, compared), compared);
  const { full, parallel } = doubtfulCases(settled);
  const lines = (places: readonly string[]): Place[] => places.flatMap((src) => files.placeIn(src) ?? []);
  const nets = new Map(
    Array.from(design.values(), ({ name, wires }) => [name, new Set(wires.map((wire) => plain(wire.name)))]),
  );
  const kinds = [
    ["an x or z in a comparison or case item matches no 0 or 1 here, though synthesis may let it", lines(compared)],
    ["an x that is assigned is 0 here", definitions.flatMap(assignedUnknowns)],
    [
      "a process follows all that it reads, and a simulator only what its list names",
      definitions.flatMap((definition) => incompleteLists(definition, nets.get(definition.name) ?? new Set())),
    ],
    ["a full, unique or priority case gives 0 where no item matches, and a simulator keeps the old value", lines(full)],
    [
      "a parallel or unique case gives the OR of the items that match, and a simulator takes the first",
      lines(parallel),
    ],
  ] as const;
  return {
    rtlil: settled === rtlil ? rtlil : settled + CASE_EQUALITY_MODULES,
    warnings: kinds.flatMap(([rule, at]) => (at.length > 0 ? `${rule} (${atLines(at)})` : [])),
  };
}
