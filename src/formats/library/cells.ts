// Which definition an instance of a cell gets.
import { listed } from "../../support/words.js";
import type { Instance, Module } from "../design/module.js";
import { VerilogModule } from "../verilog/module-reader.js";
import { NotGateLevel } from "../verilog/tokens.js";
import { yosysCell } from "./built-in.js";
import { familyOf, fpgaCell } from "./fpga/cells.js";

/** The design's own modules, then those of each library, then the built-in ones. A black box gives way to a later one. */
export class Cells {
  private readonly found: Map<string, Module | undefined> = new Map();
  private readonly byInstance: Map<Instance, Module | undefined> = new Map();
  /** The names of the FPGA primitives in use, by their maker. */
  private readonly primitives: Map<string, Set<string>> = new Map();
  private readonly replaced: Set<string> = new Set();

  constructor(
    private readonly defined: Map<string, Module>,
    libraries: readonly Module[],
  ) {
    for (const cell of libraries) {
      cell.isCell = true;
      if (defined.get(cell.name)?.blackBox ?? true) defined.set(cell.name, cell);
    }
  }

  /** The cell of an instance in `parent`. */
  readonly find = (instance: Instance, parent: Module): Module | undefined => {
    const { cell, parameters } = instance;
    if (this.byInstance.has(instance)) return this.byInstance.get(instance);
    const key = parameters ? JSON.stringify([cell, ...parameters]) : cell;
    if (!this.found.has(key)) this.found.set(key, this.resolve(instance, parent));
    if (parameters) this.byInstance.set(instance, this.found.get(key));
    return this.found.get(key);
  };

  /** What was assumed of the cells that were found. */
  notes(): string[] {
    const notes = [...this.found.values()].flatMap((cell) => cell?.assumption ?? []);
    for (const [maker, names] of this.primitives)
      notes.push(`taken as primitives of ${maker}: ${listed([...names].sort(), "and", 20)}`);
    if (this.replaced.size > 0)
      notes.push(
        `the library's models of ${listed([...this.replaced].sort())} are more than gates, so the built-in ones are used`,
      );
    return notes;
  }

  private resolve(instance: Instance, parent: Module): Module | undefined {
    const { cell: name, line } = instance;
    // The model of $lut that comes with Yosys is a tree of cells.
    const generic =
      name === "$lut" && this.defined.get(name)?.isCell ? undefined : (this.defined.get(name) ?? yosysCell(name));
    const cell = generic && this.specialized(generic, instance, parent);
    const isBehavioural = cell?.isCell && cell.refusal?.() instanceof NotGateLevel;
    const primitive = !cell || cell.blackBox || isBehavioural ? fpgaCell(instance, parent) : undefined;
    if (primitive && !(isBehavioural && primitive.refusal)) {
      const maker = familyOf(name)?.maker as string;
      if (!name.startsWith("$"))
        this.primitives.set(maker, (this.primitives.get(maker) ?? new Set<string>()).add(name));
      if (isBehavioural) this.replaced.add(name);
      return primitive;
    }
    if (!cell && /^\$[a-z]/.test(name) && !name.startsWith("$paramod") && parent instanceof VerilogModule)
      throw new NotGateLevel(`${name} is not gate-level Verilog`, { place: parent.place(line, name) });
    return cell;
  }

  private specialized(cell: Module, { parameters, line }: Instance, parent: Module): Module {
    if (!parameters || cell.blackBox) return cell;
    const result = cell.specialize?.(parameters) ?? cell;
    if (!cell.specialize && !cell.isCell && parent instanceof VerilogModule)
      throw new NotGateLevel("an instance with parameters is not gate-level Verilog", {
        place: parent.place(line, "#"),
      });
    const known = cell.parameters ?? (cell.specialize ? undefined : []);
    // Values by position may also be delays.
    const strangers = [...parameters.keys()].filter((key) => known && !known.includes(key) && !/^\d+$/.test(key));
    if (strangers.length > 0 && !result.refusal)
      parent.source.remarks.warn(`${cell.name} has no parameter ${listed(strangers, "or")}, so that value is left out`);
    return result;
  }
}
