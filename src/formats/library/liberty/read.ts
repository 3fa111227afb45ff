import { InputError } from "../../../support/errors.js";
import { Emitter } from "../../design/emitter.js";
import { type Formula, not } from "../../design/formula.js";
import { Module, type Port } from "../../design/module.js";
import { supplyLevel } from "../../design/supplies.js";
import type { Source } from "../../source.js";
import { parseInfix } from "../infix.js";
import { type Group, parseGroups } from "./groups.js";
import { type Pin, type Pins, readPins } from "./pins.js";
import { addClockGate, addStorage, addTableNode } from "./storage.js";

const STORAGE = /^(?:ff|latch)(?:_bank)?$/;

function levelOfType(type: string = ""): 0 | 1 | undefined {
  return /power|nwell/.test(type) ? 1 : /ground|pwell/.test(type) ? 0 : undefined;
}

class CellReader {
  private readonly emitter: Emitter;
  /** The bits behind the name of a bus, a bundle, or a variable of a bank. */
  private readonly members: Map<string, readonly string[]>;

  constructor(
    private readonly cell: Module,
    private readonly group: Group,
    private readonly pins: Pins,
  ) {
    this.emitter = new Emitter(cell);
    this.members = new Map(pins.members);
  }

  read(): void {
    const { cell, group } = this;
    this.addPorts();
    for (const each of group.groups) {
      if (STORAGE.test(each.kind)) this.addBank(each);
      else if (each.kind === "statetable") this.addTable(each);
    }
    for (const pin of this.pins.pins) this.drive(pin);
    for (const { kind, names, attributes } of group.groups) {
      for (const name of kind === "pg_pin" ? names : [])
        cell.supplies.set(cell.addPort(name, "input"), levelOfType(attributes.get("pg_type")) ?? supplyLevel(name));
    }
  }

  private addPorts(): void {
    const {
      cell,
      pins: { pins, buses, members },
    } = this;
    const busOf = new Map([...buses.keys()].flatMap((bus) => members.get(bus)?.map((bit) => [bit, bus]) ?? []));
    for (const { name, attributes, place, line } of pins) {
      const [declared, bus] = [attributes.get("direction"), busOf.get(name)];
      if (declared === "internal" || (bus !== undefined && place !== 0)) continue;
      const drives = attributes.has("function") || attributes.has("state_function") || declared === "output";
      const direction: Port["direction"] =
        declared === "inout" && attributes.has("three_state") ? "inout" : drives ? "output" : "input";
      const nets = (bus === undefined ? [name] : (members.get(bus) as string[])).map((bit) => cell.net(bit));
      cell.ports.push({ name: bus ?? name, direction, nets, range: buses.get(bus ?? ""), line });
    }
  }

  /** For the bit at `place` of a bank or a bus, the name of another such stands for its bit at that place. */
  private formula(attributes: Pin["attributes"], name: string, line: number, place: number = 0): Formula | undefined {
    const { cell, members } = this;
    const text = attributes.get(name);
    const netOf = (word: string): number => cell.net(members.get(word)?.[place] ?? word);
    return text === undefined ? undefined : parseInfix(text, cell, line, { dialect: "liberty", netOf });
  }

  private addBank(group: Group): void {
    const { cell, members } = this;
    const isBank = group.kind.endsWith("bank");
    const [variables, length] = isBank ? [group.names.slice(0, -1), Number(group.names.at(-1))] : [group.names, 1];
    if (
      variables.length === 0 ||
      variables.length > 2 ||
      !(length >= 1 && length <= Math.max(1, this.pins.pins.length))
    )
      throw cell.error(`cannot read the variables of this ${group.kind} of ${cell.name}`, group.line);
    const bitsOf = (variable: string): string[] => Array.from({ length }, (_, place) => `${variable}[${place}]`);
    for (const variable of isBank ? variables : []) members.set(variable, bitsOf(variable));
    for (let place = 0; place < length; place++) {
      const nets = variables.map((variable) => cell.net(members.get(variable)?.[place] ?? variable));
      addStorage(cell, group, nets, (name) => this.formula(group.attributes, name, group.line, place));
    }
  }

  /** Each pin that shows a node has a copy of it, on the inputs that its `input_map` names. */
  private addTable(table: Group): void {
    const { cell, members } = this;
    const [inputs = [], nodes = []] = table.names.map((names) => names.match(/\S+/g) ?? []);
    nodes.forEach((node, column) => {
      const pins = this.pins.pins.filter(({ attributes }) => attributes.get("internal_node") === node);
      const copies = pins.length > 0 ? pins : [{ name: node, attributes: new Map<string, string>(), place: 0 }];
      for (const { name, attributes, place = 0 } of copies) {
        const mapped = attributes.get("input_map")?.match(/\S+/g) ?? [];
        const nets = inputs.map((input, i) => {
          const word = mapped[i] === undefined || mapped[i] === "-" ? input : mapped[i];
          return cell.net(members.get(word)?.[place] ?? word);
        });
        const stored = cell.innerNet(node);
        addTableNode(cell, table, column, nets, stored);
        cell.wire(cell.net(name), stored, table.line);
      }
      if (!this.pins.pins.some(({ name }) => name === node) && pins.length > 0)
        cell.wire(cell.net(node), cell.net(pins[0].name), table.line);
    });
  }

  private drive({ name, attributes, line, place }: Pin): void {
    const { cell, emitter } = this;
    if (attributes.has("internal_node")) return;
    const [logic, state, off] = ["function", "state_function", "three_state"].map((key) =>
      this.formula(attributes, key, line, place),
    );
    const [output, value] = [cell.net(name), logic ?? state];
    if (value === undefined) {
      if (attributes.get("direction") === "output") this.driveWithoutFunction(name, attributes, line);
    } else if (off === undefined) emitter.drive(output, value, line);
    else
      cell.threeStates.push({
        output,
        data: emitter.netOf(value, "data", line),
        enable: emitter.netOf(not(off), "on", line),
        line,
      });
  }

  private driveWithoutFunction(name: string, attributes: Pin["attributes"], line: number): void {
    const { cell } = this;
    const marked = (role: string): number[] =>
      this.pins.pins.flatMap((pin) =>
        pin.attributes.get(`clock_gate_${role}_pin`) === "true" ? cell.net(pin.name) : [],
      );
    const [style, [clock]] = [this.group.attributes.get("clock_gating_integrated_cell") ?? "", marked("clock")];
    if (
      /^latch_(?:pos|neg)edge(?:_precontrol)?$/.test(style) &&
      clock !== undefined &&
      attributes.get("clock_gate_out_pin") === "true"
    )
      return addClockGate(cell, style, cell.net(name), clock, [...marked("enable"), ...marked("test")], line);
    cell.blackBox = true;
    throw cell.error(`cell ${cell.name} gives no function for ${name}`, line, {
      hint: 'add a file that models it: with library = ["cells.lib", "models.v"]',
    });
  }
}

/** The function of each cell of a Liberty library. */
export function readLiberty(source: Source): Module[] {
  return parseGroups(source).groups.flatMap(({ groups }) => {
    const types = groups.filter(({ kind }) => kind === "type");
    return groups.flatMap((group) => {
      if (group.kind !== "cell") return [];
      const cell = new Module(group.names.join(" "), source, group.line);
      try {
        new CellReader(cell, group, readPins(source, group, types)).read();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        cell.refusal = () => error;
      }
      return cell;
    });
  });
}
