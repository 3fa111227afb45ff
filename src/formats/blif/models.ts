import type { Cover } from "../../circuit/cover.js";
import { Op } from "../../circuit/netlist.js";
import { didYouMean, plural } from "../../support/words.js";
import { type Connection, Module } from "../design/module.js";
import { KissReader } from "../kiss/read.js";
import { type Line, quoted, type Source, stemOf, wordsOf } from "../source.js";

/** Keywords about timing, area and names, which leave the function as it is. */
const NO_FUNCTION =
  /^\.(?:area|delay|wire|wire_load_slope|(?:default_)?(?:input_(?:arrival|drive)|output_(?:required|load)|max_input_load)|and_gate_delay|(?:input|output)_(?:arrival|required)|cycle|clock_event|cname|attr|attrib|param|no_merge|spec)$/;
const KEYWORDS = [".model", ".inputs", ".outputs", ".names", ".latch", ".subckt", ".gate", ".end"];
const LATCH_TYPES = ["re", "fe", "ah", "al", "as"];
const YOSYS_CONSTANTS = ["$false", "$true", "$undef"];

export class Model extends Module {
  table?: KissReader;
  /** The flip-flops that the bits of the table's codes stand for. */
  latchOrder?: readonly string[];
}

interface Node {
  readonly nets: readonly string[];
  readonly line: number;
  readonly cubes: string[];
  value?: string;
}

class BlifReader {
  readonly models: Model[] = [];
  private current?: Model;
  private node?: Node;
  private section: "logic" | "table" | "exdc" = "logic";
  private readonly covers: Map<string, Cover> = new Map();
  private readonly latchTypes: Set<string> = new Set();
  private inputs: Set<string> = new Set();

  constructor(private readonly source: Source) {
    for (const line of source.lines()) this.take(line);
    this.endModel();
  }

  private get model(): Model {
    return this.current ?? this.beginModel(stemOf(this.source.file), 1);
  }

  private take({ text, line }: Line): void {
    const words = wordsOf(text);
    const keyword = text.startsWith(".") ? words[0].toLowerCase() : undefined;
    if (keyword !== undefined) this.endNode();
    if (keyword === ".model") this.beginModel(words.slice(1).join(" ") || stemOf(this.source.file), line);
    else if (keyword === ".end") this.endModel();
    else if (keyword === ".end_kiss") this.section = "logic";
    else if (this.section === "table") this.model.table?.take({ text, line });
    else if (this.section === "exdc") return;
    else if (keyword === undefined) this.row(words, line);
    else if (!this.current && this.models.length > 0)
      throw this.source.error(`${keyword} stands after .end, in no model`, line, { word: words[0] });
    else this.command(keyword, words.slice(1), { text, line });
  }

  private command(keyword: string, words: readonly string[], { text, line }: Line): void {
    const { model, source } = this;
    switch (keyword) {
      case ".inputs":
      case ".input":
        for (const name of words) {
          if (this.inputs.has(name)) source.warn(`input ${name} is declared again, and counts once`, line);
          else model.ports.push({ name, direction: "input", nets: [model.net(name)] });
          this.inputs.add(name);
        }
        return;
      case ".outputs":
      case ".output":
        for (const name of words) model.ports.push({ name, direction: "output", nets: [model.net(name)] });
        return;
      case ".clock":
        for (const name of words) model.clocks.push(model.net(name));
        return;
      case ".names":
        if (words.length === 0) throw source.error(".names takes the inputs of a node and then its output", line);
        this.node = { nets: words, line, cubes: [] };
        return;
      case ".latch":
        return this.latch(words, line);
      case ".subckt":
      case ".gate":
        return this.instance(keyword, words, line);
      case ".conn":
      case ".barbuf":
        if (words.length !== 2) throw source.error(`${keyword} takes two nets`, line);
        return model.wire(model.net(words[1]), model.net(words[0]), line);
      case ".blackbox": {
        const hint = 'name a file that defines it: with library = "cells.v"';
        model.refusal = () => source.error(`${model.name} is a black box, whose function is not given`, line, { hint });
        return;
      }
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
      case ".search":
        return source.remarks.note(`.search is not followed; library = "${words.join(" ")}" supplies its models`);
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
    const [width, bits] = [node.nets.length - 1, words.join("")];
    const [cube, value] = [bits.slice(0, -1), bits.slice(-1)];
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
    const inputs = nets.map((name) => this.model.net(name));
    const output = inputs.pop() as number;
    if (inputs.length === 0) return this.constant(nets[0], cubes.length > 0 && value === "1", line);
    const key = `${inputs.length} ${value} ${cubes.join("")}`;
    const logic = this.covers.get(key) ?? { width: inputs.length, cubes, value: value === "1" ? 1 : 0 };
    this.covers.set(key, logic);
    this.model.gates.push({ output, logic, inputs, line });
  }

  private constant(name: string, one: boolean, line: number): void {
    this.model.gates.push({
      output: this.model.net(name),
      logic: one ? Op.Const1 : Op.Const0,
      inputs: [],
      line,
      wiring: YOSYS_CONSTANTS.includes(name),
      warning: name === "$undef" ? `the undefined value $undef is taken as ${one ? 1 : 0}` : undefined,
    });
  }

  private latch([input, output, ...rest]: readonly string[], line: number): void {
    const { model, source } = this;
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

  private instance(keyword: string, [cell, ...pairs]: readonly string[], line: number): void {
    const { model, source } = this;
    if (cell === undefined) throw source.error(`${keyword} takes a cell and then PIN=NET for each pin`, line);
    const joined = pairs.join(" ").replace(/ ?= ?/g, "=");
    const connections = wordsOf(joined).map((pair): Connection => {
      const equals = pair.indexOf("=");
      if (equals < 1) throw source.error(`${quoted(pair)} is not PIN=NET`, line, { word: pair });
      const net = pair.slice(equals + 1);
      return { port: pair.slice(0, equals), nets: net === "" ? [] : [model.net(net)] };
    });
    model.instances.push({ cell, name: `${cell}_${model.instances.length + 1}`, connections, line });
  }

  private beginModel(name: string, line: number): Model {
    this.endModel();
    this.current = new Model(name, this.source, line);
    this.models.push(this.current);
    return this.current;
  }

  private endModel(): void {
    this.endNode();
    const model = this.current;
    // Yosys can be told to leave its constants undefined.
    for (const name of YOSYS_CONSTANTS) {
      const net = model?.find(name);
      if (model && net !== undefined && !this.inputs.has(name) && !model.gates.some(({ output }) => output === net))
        this.constant(name, name === "$true", model.line);
    }
    [this.current, this.section, this.inputs] = [undefined, "logic", new Set()];
  }
}

export function readModels(source: Source): Model[] {
  return new BlifReader(source).models;
}
