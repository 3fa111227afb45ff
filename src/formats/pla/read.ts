import { NetlistBuilder } from "../../circuit/builder.js";
import type { CircuitParts } from "../../circuit/circuit.js";
import { type Cube, intersectCubes } from "../../circuit/cube.js";
import { type Netlist, Op } from "../../circuit/netlist.js";
import { checkLimit } from "../../support/limits.js";
import { plural } from "../../support/words.js";
import { findClash } from "../overlaps.js";
import { quoted, type Source, stemOf, wordsOf } from "../source.js";
import { TableHeader, type TablePorts } from "../table-header.js";

/** `output` has `1` for the on-set, `0` for the off-set, `-` for the don't-care set and `~` for none. */
interface Row {
  readonly input: Cube;
  readonly output: string;
  readonly line: number;
}

const SYNONYMS: Readonly<Record<string, string>> = { 2: "-", x: "-", X: "-", 3: "~", 4: "1" };
const MULTIPLE_VALUED = [".mv", ".symbolic", ".symbolic-output", ".label", ".kiss"];

class PlaReader {
  readonly header: TableHeader;
  readonly rows: Row[] = [];
  /** Which of the on-set (f), the don't-care set (d) and the off-set (r) the rows give. */
  type: string = "fd";
  private cube: string = "";
  private cubeLine: number = 0;

  constructor(private readonly source: Source) {
    this.header = new TableHeader(source);
    for (const { text, line } of source.lines()) {
      if (line === 1 && /^[A-Za-z][\w.-]*$/.test(text))
        source.remarks.note(`the first line, ${text}, is taken as a title`);
      else if (!text.startsWith(".")) this.cubePart(text, line);
      else if (/^\.e(?:nd)?(?:\s|$)/i.test(text)) break;
      else this.keyword(wordsOf(text), line);
    }
    this.checkNoOpenCube();
    this.header.checkRowCount(this.rows.length);
  }

  private keyword(words: readonly string[], line: number): void {
    this.checkNoOpenCube();
    const [word, keyword] = [words[0], words[0].toLowerCase()];
    if (this.header.take(keyword, words, line)) return;
    if (keyword === ".type") {
      this.type = words.slice(1).join(" ").toLowerCase();
      if (!/^(?:f|fd|fr|fdr|r|dr)$/.test(this.type))
        throw this.source.error(`cannot read a PLA of type ${quoted(this.type)}`, line, {
          word: words[1],
          hint: "the types are f, fd, fr, fdr, r and dr",
        });
    } else if (keyword === ".phase" || keyword === ".pair") {
      this.source.remarks.note(`${keyword} tells a minimizer how to work, and leaves the function as the rows give it`);
    } else if (MULTIPLE_VALUED.includes(keyword)) {
      const hint = "encode them in bits, or write a state machine as .kiss2";
      throw this.source.error(`${keyword} declares symbolic variables, which have no bits`, line, { word, hint });
    } else if (keyword !== ".model" && keyword !== ".name") {
      throw this.source.error(`a PLA has no keyword ${quoted(word)}`, line, { word });
    }
  }

  /** A cube may go on over several lines, but ends where a line does: else one lost bit would shift all later rows. */
  private cubePart(text: string, line: number): void {
    const [inputs, outputs] = [this.header.width(".i", line), this.header.width(".o", line)];
    const stray = /[^-~0-4xX|\s]/u.exec(text)?.[0];
    if (stray && this.rows.length === 0 && this.header.continueLabels(wordsOf(text))) return;
    if (stray) throw this.source.error(`a cube cannot hold ${quoted(stray)}`, line, { word: stray });
    if (this.cube === "") this.cubeLine = line;
    this.cube += text.replace(/[|\s]/g, "").replace(/[234xX]/g, (bit) => SYNONYMS[bit]);
    if (this.cube.length > inputs + outputs) this.checkNoOpenCube();
    if (this.cube.length < inputs + outputs) return;
    const input = this.cube.slice(0, inputs);
    if (input.includes("~")) throw this.source.error("an input is 0, 1 or -", this.cubeLine, { word: "~" });
    this.rows.push({ input, output: this.cube.slice(inputs), line: this.cubeLine });
    this.cube = "";
  }

  private checkNoOpenCube(): void {
    if (this.cube === "") return;
    const [inputs, outputs] = [this.header.width(".i", 1), this.header.width(".o", 1)];
    const message = `this cube does not fit ${plural(inputs, "input")} and ${plural(outputs, "output")}`;
    throw this.source.error(message, this.cubeLine);
  }
}

function checkOnAgainstOff(source: Source, rows: readonly Row[], outputs: readonly string[]): void {
  const opposed = (a: Row, b: Row): number =>
    outputs.findIndex((_, i) => ["01", "10"].includes(a.output[i] + b.output[i]));
  const clash = findClash(rows, (a, b) => opposed(a, b) >= 0);
  if (!clash) return;
  const [first, second] = clash;
  const where = intersectCubes(first.input, second.input);
  const message = `this row and line ${first.line} make ${outputs[opposed(first, second)]} both 0 and 1 on ${where}`;
  throw source.error(message, second.line);
}

/** A cube is stored again for each output that it counts for. */
function checkSize({ file }: Source, rows: readonly Row[], type: string): void {
  const [counted, inputs] = [type.includes("r") ? "01-" : "1-", rows.at(0)?.input.length ?? 0];
  const used = new Set<number>();
  let cubes = 0;
  for (const { output } of rows) {
    for (let i = 0; i < output.length; i++) {
      if (!counted.includes(output[i])) continue;
      cubes++;
      used.add(i);
    }
  }
  checkLimit("pins", inputs * used.size, { place: { file } });
  checkLimit("literals", inputs * cubes, { place: { file } });
}

/** Adds a macro that is `value` on the cubes. Its pins are only the inputs that the cubes use. */
function addSum(builder: NetlistBuilder, name: string, cubes: readonly Cube[], value: 0 | 1): number {
  const used = Array.from(cubes[0] ?? "", (_, i) => i).filter((i) => cubes.some((cube) => cube[i] !== "-"));
  if (used.length === 0) return builder.gate(name, cubes.length > 0 === (value === 1) ? Op.Const1 : Op.Const0, []);
  const narrowed = used.length === cubes[0].length ? cubes : cubes.map((cube) => used.map((i) => cube[i]).join(""));
  // The inputs were added first, so their handles are their places.
  return builder.gate(name, { width: used.length, cubes: narrowed, value }, used);
}

function plane(name: string, ports: TablePorts, drive: (builder: NetlistBuilder, output: number) => void): Netlist {
  const builder = new NetlistBuilder(name);
  for (const input of ports.inputs) builder.input(input);
  for (const output of ports.outputs) builder.output(output);
  ports.outputs.forEach((_, output) => drive(builder, output));
  return builder.build();
}

/** Espresso's format. Each output becomes one macro. */
export function readPla(source: Source): CircuitParts {
  const { header, rows, type } = new PlaReader(source);
  const ports = header.ports();
  const [name, { outputs, namedInputs, namedOutputs }] = [stemOf(source.file), ports];
  checkSize(source, rows, type);
  const [givesOn, givesOpen, givesOff] = ["f", "d", "r"].map((set) => type.includes(set));
  if (givesOn && givesOff) checkOnAgainstOff(source, rows, outputs);
  const cubes = (output: number, marks: string): Cube[] =>
    rows.filter((row) => marks.includes(row.output[output])).map((row) => row.input);
  const netlist = plane(name, ports, (builder, i) =>
    givesOn
      ? addSum(builder, outputs[i], cubes(i, "1"), 1)
      : addSum(builder, outputs[i], cubes(i, givesOpen ? "0-" : "0"), 0),
  );
  const open = plane(name, ports, (builder, i) =>
    givesOn && givesOff
      ? addSum(builder, outputs[i], cubes(i, "01"), 0)
      : addSum(builder, outputs[i], cubes(i, givesOpen ? "-" : ""), 1),
  );
  const leavesOpen = open.outputs.some((net) => open.ops[net] !== Op.Const0);
  return { netlist, open: leavesOpen ? open : undefined, namedInputs, namedOutputs };
}
