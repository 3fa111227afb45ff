import { NetlistBuilder } from "../../circuit/builder.js";
import type { CircuitParts } from "../../circuit/circuit.js";
import { Op } from "../../circuit/netlist.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { didYouMean, plural } from "../../support/words.js";
import { finishNetlist } from "../finish.js";
import { unescapedName } from "../names.js";
import { quoted, type Source, stemOf } from "../source.js";
import { GATE_TYPES, type GateType, gateType, lutCover } from "./gates.js";
import { isZeroName } from "./names.js";

const FORMS = "a line is INPUT(a), OUTPUT(z) or z = GATE(a, b)";
const POWERUP_OF_FLIPFLOP: ReadonlyMap<string, string> = new Map([
  ["DFF", "x"],
  ["DFFRSE", "x"],
  ["DFF0", "0"],
  ["DFF1", "1"],
]);

/** With no `__`, which begins an escape or a constant's name. */
const NAME = String.raw`(?![\w.[\]]*__)[\w.[\]]+`;
/** A gate as its net, type, first pin, second pin and other pins; or a port; or a comment or a blank line. */
const PLAIN_LINE = new RegExp(
  String.raw`[ \t]*(?:(${NAME}) *= *(\w+)\((${NAME})(?:, *(${NAME}))?((?:, *${NAME}){0,99})\)|(\w+\(${NAME}\))|#[^\n]*)?\n`,
  "y",
);

class BenchReader {
  private readonly builder: NetlistBuilder;
  private readonly types: Map<string, GateType> = new Map();
  private readonly inputs: Set<string> = new Set();
  /** `gnd` and `vdd` are constants unless the file drives nets of these names. */
  private readonly undrivenSupplies: Set<string> = new Set(["gnd", "vdd"]);
  private line: number = 0;

  constructor(private readonly source: Source) {
    this.builder = new NetlistBuilder(stemOf(source.file), (line, word) => source.place(line, word));
  }

  read(): CircuitParts {
    const firstUnread = this.plainLines();
    if (firstUnread !== undefined) this.linesFrom(firstUnread);
    for (const name of this.undrivenSupplies)
      if (this.builder.has(name)) this.builder.gate(name, name === "vdd" ? Op.Const1 : Op.Const0, []);
    return { netlist: finishNetlist(this.builder, this.source) };
  }

  private linesFrom(first: number): void {
    let pending = "";
    for (const { text, line } of this.source.lines()) {
      if (line < first) continue;
      if (pending === "") this.line = line;
      pending += text;
      if (text.endsWith(",") || text.endsWith("(")) continue;
      this.statement(pending);
      pending = "";
    }
    if (pending !== "") this.fail("the file ends inside this gate");
  }

  /** Most files hold only lines that need none of the care below. Gives the number of the first that does. */
  private plainLines(): number | undefined {
    const { builder } = this;
    const { text } = this.source;
    for (PLAIN_LINE.lastIndex = 0; PLAIN_LINE.lastIndex < text.length;) {
      const line = ++this.line;
      const match = PLAIN_LINE.exec(text);
      if (!match) return line;
      if (match[1] === undefined) {
        if (match[6] !== undefined) this.statement(match[6]);
        continue;
      }
      const type = GATE_TYPES.get(match[2]);
      const count = match[4] === undefined ? 1 : 2;
      const isSimple = typeof type?.logic === "number" && (type.pins ?? count) === count && match[5] === "";
      // A name of three letters may be gnd or vdd.
      if (!isSimple || match[1].length === 3) this.statement(match[0].trim());
      else if (count === 1) builder.gate(match[1], type.logic, [builder.net(match[3], line)], line);
      else builder.gate(match[1], type.logic, [builder.net(match[3], line), builder.net(match[4], line)], line);
    }
    return undefined;
  }

  private statement(text: string): void {
    const equals = text.indexOf("=");
    const open = text.indexOf("(", equals + 1);
    const type = text.slice(equals + 1, open < 0 ? text.length : open).trim();
    const pins = open < 0 ? [] : this.pins(text, open);
    if (equals >= 0) return this.gate(this.name(text.slice(0, equals)), type, pins);
    const keyword = type.toUpperCase();
    if (pins.length > 0 && keyword === "INPUT") pins.forEach((name) => this.input(name));
    else if (pins.length > 0 && keyword === "OUTPUT")
      pins.forEach((name) => this.builder.output(name, this.builder.net(name, this.line)));
    // The mark that vi shows past the end of a file comes along when its screen is copied.
    else if (text === "~") this.source.warn("skipped a stray ~", this.line);
    else if (keyword !== "END")
      this.fail(`cannot read ${quoted(text)}`, type, didYouMean(type, ["INPUT", "OUTPUT"]) ?? FORMS);
  }

  private pins(text: string, open: number): string[] {
    const close = text.lastIndexOf(")");
    if (close < open) this.fail("this ( is never closed", "(");
    const rest = text.slice(close + 1).trim();
    if (rest !== "" && rest !== ";") this.fail(`unexpected ${quoted(rest)} after the )`, rest, FORMS);
    const inside = text.slice(open + 1, close);
    return inside.trim() === "" ? [] : inside.split(",").map((name) => this.name(name));
  }

  private name(text: string): string {
    const name = text.trim();
    if (name === "") this.fail("a net's name is missing", undefined, FORMS);
    if (/[\s=,()]/.test(name) && !/^[^\s=,()]+\([^\s=,()]*\)[^\s=,()]*$/.test(name))
      this.fail(`${quoted(name)} is not one net's name`, name, FORMS);
    return unescapedName(name);
  }

  private input(name: string): void {
    if (this.inputs.has(name)) return this.source.warn(`input ${name} is declared again, and counts once`, this.line);
    this.inputs.add(name);
    this.undrivenSupplies.delete(name);
    this.builder.input(name, this.line);
  }

  private gate(name: string, spelling: string, pins: string[]): void {
    const { builder, line } = this;
    if (name.length === 3) this.undrivenSupplies.delete(name);
    const upper = spelling.toUpperCase();
    const powerup = POWERUP_OF_FLIPFLOP.get(upper);
    if (powerup !== undefined) {
      // ABC writes four control pins, all tied off.
      const plain = pins.length === 1 || (upper === "DFFRSE" && pins.slice(1).join() === "gnd,gnd,gnd,gnd");
      if (!plain) this.fail(`${spelling} takes 1 input, not ${pins.length}`, spelling, "the clock is implicit");
      builder.flipflop(name, builder.net(pins[0], line), powerup, line);
      return;
    }
    if (upper === "XOR" && pins.length === 2 && pins[0] === pins[1] && isZeroName(name))
      return void builder.gate(name, Op.Tie0, [], line);
    const type = GATE_TYPES.get(upper) ?? this.rareType(upper, spelling, pins.length);
    if (type.pins === undefined ? pins.length === 0 : type.pins !== pins.length) {
      const expected = type.pins === undefined ? "at least 1 input" : plural(type.pins, "input");
      this.fail(`${spelling} takes ${expected}, not ${pins.length}`, spelling);
    }
    if (upper.startsWith("MUX"))
      this.source.remarks.warn("tools differ on MUX(s, a, b); as in ABC, it gives a where s is 1, and b where s is 0");
    const fanins = pins.map((pin) => builder.net(pin, line));
    builder.gate(name, type.logic, fanins, line);
  }

  private rareType(upper: string, spelling: string, width: number): GateType {
    const key = `${upper}/${width}`;
    const type = this.types.get(key) ?? gateType(upper) ?? this.lut(upper, spelling, width);
    this.types.set(key, type);
    return type;
  }

  private lut(upper: string, spelling: string, width: number): GateType {
    const hex = /^LUT\s*0X([0-9A-F]+)$/.exec(upper)?.[1];
    if (hex === undefined) {
      const hint = upper.startsWith("LUT")
        ? "write LUT 0x8 (a, b)"
        : (didYouMean(upper, [...GATE_TYPES.keys(), "DFF"]) ?? FORMS);
      this.fail(`there is no gate called ${quoted(spelling)}`, spelling, hint);
    }
    if (width > LIMITS.tableInputs.most) checkLimit("tableInputs", width, { place: this.source.place(this.line) });
    const logic = lutCover(hex, width);
    if (!logic) this.fail(`this table is too long for ${plural(width, "input")}`, spelling);
    return { logic, pins: width };
  }

  private fail(message: string, word?: string, hint?: string): never {
    throw this.source.error(message, this.line, { word, hint });
  }
}

/** The ISCAS netlist format, with ABC's additions. */
export function readBench(source: Source): CircuitParts {
  source.checkLineCount("gates", /[^\s#=]+[ \t]*=(?![ \t]*DFF)/);
  return new BenchReader(source).read();
}
