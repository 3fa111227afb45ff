// Where simulation and synthesis differ. Nets hold 0 or 1 here, so nothing matches an x or a z; Yosys would take
// them as free. What is left undefined is 0.
import { listed } from "../../support/words.js";
import type { SourceFiles } from "./files.js";
import { type Definition, lineOf } from "./outline.js";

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
    const [width, result] = [/Y_WIDTH (\d+)/, /connect \\Y (.*)/].map((pattern) => pattern.exec(body)?.[1]);
    const constant = `  connect ${result} ${width}'${(type === "nex" ? "1" : "0").padStart(Number(width), "0")}\n`;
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

/** The lines that assign a literal with an x. */
function assignedUnknowns({ tokens }: Definition): string[] {
  const lines: string[] = [];
  let [assigning, declaring] = [false, false];
  tokens.forEach((token, i) => {
    const { text } = token;
    if (/^(?:;|begin)$/.test(text)) assigning = declaring = false;
    declaring ||= /^(?:parameter|localparam)$/.test(text);
    assigning ||= text === "=" && !declaring;
    const compared = [tokens[i - 1], tokens[i + 1]].some((other) => /^[=!]=/.test(other?.text ?? ""));
    if (assigning && !compared && /^[^"\\]*'.*x/i.test(text)) lines.push(`${token.source.file}:${lineOf(token)}`);
  });
  return lines;
}

/** `a.v:3, 7 and b.v:2` */
function atLines(places: readonly string[]): string {
  const sorted = [...new Set(places)].sort(new Intl.Collator("en", { numeric: true }).compare);
  const fileOf = (place: string = ""): string => place.replace(/\d+$/, "");
  return listed(
    sorted.map((place, i) => (fileOf(place) === fileOf(sorted[i - 1]) ? place.slice(fileOf(place).length) : place)),
  );
}

/** The design with comparisons as a simulator makes them, and a warning for each kind of difference. */
export function settleUnknowns(
  rtlil: string,
  definitions: Iterable<Definition>,
  files: SourceFiles,
): { rtlil: string; warnings: string[] } {
  const compared: string[] = [];
  const settled = withKnownItems(withKnownComparisons(rtlil, compared), compared);
  const switches = [...rtlil.matchAll(/^(?: {4,}attribute .*\n)+ +switch /gm)].map(([attributes]) => attributes);
  const marked = (pragma: string): string[] => switches.filter((text) => text.includes(`\\${pragma} `)).map(srcIn);
  const lines = (places: readonly string[]): string[] =>
    places.flatMap((src) => files.placeIn(src) ?? []).map(({ file, line }) => `${file}:${line}`);
  const kinds = [
    ["a comparison or case item with x or z never matches here, though synthesis may let it", lines(compared)],
    ["an x that is assigned is 0 here", [...definitions].flatMap(assignedUnknowns)],
    [
      "a full, unique or priority case gives 0 where no item matches, and a simulator keeps the old value",
      lines(marked("full_case")),
    ],
    [
      "a parallel or unique case gives the OR of the items that match, and a simulator takes the first",
      lines(marked("parallel_case")),
    ],
  ] as const;
  return { rtlil: settled, warnings: kinds.flatMap(([rule, at]) => (at.length > 0 ? `${rule} (${atLines(at)})` : [])) };
}
