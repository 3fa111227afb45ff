import type { Cover } from "../../circuit/cover.js";
import { checkLimit } from "../../support/limits.js";
import { didYouMean, plural } from "../../support/words.js";
import type { Connection } from "../design/module.js";
import { KissReader } from "../kiss/read.js";
import { unescapedName } from "../names.js";
import { type Line, quoted, type Source, stemOf, wordsOf } from "../source.js";
import { Model } from "./model.js";

/** Keywords about timing, area and names, which leave the function as it is. */
const NO_FUNCTION =
  /^\.(?:area|delay|wire|wire_load_slope|(?:default_)?(?:input_(?:arrival|drive)|output_(?:required|load)|max_input_load)|and_gate_delay|(?:input|output)_(?:arrival|required)|cycle|clock_event|cname|attr|attrib|no_merge|spec)$/;
const KEYWORDS = [".model", ".inputs", ".outputs", ".names", ".latch", ".subckt", ".gate", ".end"];
const LATCH_TYPES = ["re", "fe", "ah", "al", "as"];

interface Node {
  readonly nets: readonly string[];
  readonly line: number;
  readonly cubes: string[];
  value?: string;
}

class BlifReader {
  readonly models: Model[] = [];
  readonly searched: Source[] = [];
  private current?: Model;
  private node?: Node;
  private afterInstance: boolean = false;
  private section: "logic" | "table" | "exdc" = "logic";
  private readonly covers: Map<string, Cover> = new Map();
  private readonly latchTypes: Set<string> = new Set();

  constructor(private readonly source: Source) {
    for (const line of source.lines()) this.take(line);
    this.endModel();
  }

  /** A command outside any model begins one with the file's name. */
  private modelAt(line: number): Model {
    return this.current ?? this.beginModel(stemOf(this.source.file), line);
  }

  private take({ text, line }: Line): void {
    const words = wordsOf(text);
    const keyword = text.startsWith(".") ? words[0].toLowerCase() : undefined;
    const names = keyword === undefined ? [] : words.slice(1).map(unescapedName);
    if (keyword !== undefined) this.endNode();
    if (keyword === ".model") this.beginModel(names.join(" ") || stemOf(this.source.file), line);
    else if (keyword === ".end") this.endModel();
    else if (keyword === ".end_kiss") this.section = "logic";
    else if (this.section === "table") this.current?.table?.take({ text, line });
    else if (this.section === "exdc") return;
    else if (keyword === undefined) this.row(words, line);
    else if (keyword === ".search") this.search(names.join(" "), line);
    else this.command(keyword, names, { text, line });
  }

  private search(name: string, line: number): void {
    const found = this.source.include(name);
    if (!found) throw this.source.error(`cannot find the file ${quoted(name)}`, line, { word: name });
    this.searched.push(found);
  }

  private command(keyword: string, words: readonly string[], { text, line }: Line): void {
    const { source } = this;
    if (!this.current && this.models.length > 0) source.warn("what follows .end is another model, with no name", line);
    const model = this.modelAt(line);
    if (!/^\.(?:param|cname|attr)/.test(keyword)) this.afterInstance = keyword === ".subckt" || keyword === ".gate";
    switch (keyword) {
      case ".inputs":
      case ".input":
        for (const name of words) model.addInput(name, line);
        return;
      case ".outputs":
      case ".output":
        for (const name of words) model.addPort(name, "output", line);
        return;
      case ".clock":
        for (const name of words) model.clocks.push(model.net(name));
        return;
      case ".names":
        if (words.length === 0) throw source.error(".names takes the inputs of a node and then its output", line);
        this.node = { nets: words, line, cubes: [] };
        return;
      case ".latch":
        return this.latch(model, words, line);
      case ".subckt":
      case ".gate":
        return this.instance(model, words, line);
      case ".param":
        return this.parameter(model, text, line);
      case ".conn":
      case ".barbuf":
        if (words.length !== 2) throw source.error(`${keyword} takes two nets`, line);
        return model.wire(model.net(words[1]), model.net(words[0]), line);
      case ".blackbox":
        return model.markBlackBox(line);
      case ".exdc":
        this.section = "exdc";
        return source.remarks.note(
          "the external don't-cares of .exdc are left out: outputs are as the logic gives them",
        );
      case ".start_kiss":
        this.section = "table";
        model.table = new KissReader(source);
        return;
      case ".code":
        return model.table?.take({ text, line });
      case ".latch_order":
        model.latchOrder = words;
        return;
      default:
        if (NO_FUNCTION.test(keyword)) return;
        throw source.error(`cannot read the keyword ${quoted(keyword)}`, line, {
          word: keyword,
          hint: didYouMean(keyword, KEYWORDS),
        });
    }
  }

  private row(words: readonly string[], line: number): void {
    const { node, source } = this;
    if (!node) throw source.error(`cannot read ${quoted(words.join(" "))}, which follows no .names`, line);
    const width = node.nets.length - 1;
    const bits = words.join("");
    const cube = bits.slice(0, -1);
    const value = bits.slice(-1);
    if (cube.length !== width || /[^-01]/.test(cube) || /[^01]/.test(value)) {
      const message = `a row of ${node.nets[width]} has ${plural(width, "input")} (0, 1 or -) and then 0 or 1`;
      throw source.error(message, line);
    }
    if (value !== (node.value ??= value))
      throw source.error(`the rows of ${node.nets[width]} end in both 0 and 1`, line, {
        hint: "a node lists either its ones or its zeros",
      });
    node.cubes.push(cube);
  }

  private endNode(): void {
    if (!this.node) return;
    const { nets, line, cubes, value = "1" } = this.node;
    this.node = undefined;
    const model = this.modelAt(line);
    const inputs = nets.map((name) => model.net(name));
    const output = inputs.pop() as number;
    if (inputs.length === 0) return model.addConstant(nets[0], cubes.length > 0 && value === "1", line);
    const key = `${inputs.length} ${value} ${cubes.join("")}`;
    const logic = this.covers.get(key) ?? { width: inputs.length, cubes, value: value === "1" ? 1 : 0 };
    this.covers.set(key, logic);
    model.gates.push({ output, logic, inputs, line });
  }

  private latch(model: Model, [input, output, ...rest]: readonly string[], line: number): void {
    const { source } = this;
    const [type, control] = rest.length >= 2 ? rest.splice(0, 2) : [];
    const [initial = "3"] = rest;
    if (output === undefined || rest.length > 1 || !/^[0-3]$/.test(initial) || (type && !LATCH_TYPES.includes(type)))
      throw source.error("cannot read this latch", line, {
        hint: "write .latch INPUT OUTPUT, then perhaps re, fe, ah, al or as with a clock, then perhaps 0, 1, 2 or 3",
      });
    if (type && !this.latchTypes.has(type)) {
      this.latchTypes.add(type);
      if (type !== "re" && type !== "fe") source.warn(`latches of type ${type} are taken as flip-flops`, line);
      else if (this.latchTypes.has("re") && this.latchTypes.has("fe"))
        source.warn("latches on rising and on falling edges are taken to switch together", line);
    }
    const clock = control === undefined || control === "NIL" ? undefined : model.net(control);
    const powerup = initial === "0" || initial === "1" ? initial : "x";
    model.flipflops.push({ output: model.net(output), next: model.net(input), clock, powerup, line });
  }

  private instance(model: Model, [cell, ...pairs]: readonly string[], line: number): void {
    const { source } = this;
    if (cell === undefined) throw source.error("the cell is missing", line);
    const joined = pairs.join(" ").replace(/ ?= ?/g, "=");
    const connections = wordsOf(joined).map((pair): Connection => {
      const equals = pair.indexOf("=");
      if (equals < 1) throw source.error(`${quoted(pair)} is not PIN=NET`, line, { word: pair });
      const net = pair.slice(equals + 1);
      return { port: pair.slice(0, equals), nets: net === "" ? [] : [model.net(net)] };
    });
    model.instances.push({ cell, name: `${cell}_${model.instances.length + 1}`, connections, line });
  }

  /** A value is bits, a text in quotes, or blank. Only an instance has any use for one. */
  private parameter({ instances }: Model, text: string, line: number): void {
    const [, name, value] = /^\S+\s+(\S+)\s*(.*)$/.exec(text) ?? [];
    if (name === undefined) throw this.source.error(".param takes a name, and then its value", line);
    const last = this.afterInstance && value !== "" ? instances.pop() : undefined;
    if (last) instances.push({ ...last, parameters: new Map(last.parameters).set(name, value) });
  }

  private beginModel(name: string, line: number): Model {
    this.endModel();
    this.current = new Model(name, this.source, line);
    this.models.push(this.current);
    return this.current;
  }

  private endModel(): void {
    this.endNode();
    this.current?.finish();
    [this.current, this.section] = [undefined, "logic"];
  }
}

/** The models of a file, and then those of the files that it searches. */
export function readModels(source: Source): Model[] {
  const files = new Map([[source.file, source]]);
  const models: Model[] = [];
  // The map grows while it is walked.
  for (const file of files.values()) {
    const reader = new BlifReader(file);
    for (const model of reader.models) models.push(model);
    for (const found of reader.searched) if (!files.has(found.file)) files.set(found.file, found);
    checkLimit("nesting", files.size, { place: { file: file.file } });
  }
  return models;
}
