import { applyFaults } from "../../circuit/apply.js";
import {
  coverOfGate,
  faninsOf,
  findNet,
  isMacro,
  type Netlist,
  netNamed,
  Op,
  sourceCount,
} from "../../circuit/netlist.js";
import { formulaOf, plainGateOf } from "../../explain/gate-functions.js";
import { differ, notInjected, type Signals, signalsOf } from "../../explain/signals.js";
import { originalOf } from "../../inject/origin.js";
import { withHidden } from "../../support/tag.js";
import { grouped, listed, plural } from "../../support/words.js";
import type { Scene } from "../view.js";
import { excerptOf, MOST_PINS } from "./excerpt.js";
import { type GraphEdge, layOutGraph } from "./graph-layout.js";
import { changedNets, legendOf, markedFaults, type Marks, marksOf } from "./marks.js";
import type { Picture } from "./picture.js";
import { type Drawing, framed, type Mark, MARK_COLORS, rounded, shortened, svgText } from "./svg.js";
import { nodeOf, type Part, partSvg, wireStyle } from "./symbols.js";
import { type Branch, partTarget, wireTarget } from "./targets.js";
import { MOST_TABLE_PINS, tableFace } from "./truth-table.js";

interface Wire extends GraphEdge {
  readonly active: boolean;
  /** A fault on this branch. */
  readonly mark?: Mark;
  readonly note?: string;
  readonly branch?: Branch;
}

/** The parts and wires of the chosen nets. A net that is not chosen but feeds one that is appears as its name. */
class Sheet {
  private readonly parts: (Part & { readonly active: boolean })[] = [];
  private readonly wires: Wire[] = [];
  private readonly drivers: Map<number, number> = new Map();
  private readonly netlist: Netlist;

  constructor(
    private readonly scene: Scene,
    private readonly chosen: ReadonlySet<number>,
    private readonly marks: Marks,
    private readonly signals?: Signals,
  ) {
    const netlist = (this.netlist = scene.circuit.netlist);
    for (const net of [...chosen].sort((a, b) => a - b)) {
      const driver = this.driver(net);
      const pins = this.shownPins(net);
      const sink =
        netlist.ops[net] === Op.FlipFlop
          ? this.end("next", `next ${netlist.names[net]}`, "pins", pins[0], netlist.fanins[pins[0]])
          : driver;
      pins.forEach((pin, position) =>
        this.connect(netlist.fanins[pin], sink, position, "pins", pin, sink !== driver || this.isActive(net)),
      );
      const hidden = faninsOf(netlist, net).length - pins.length;
      if (hidden > 0)
        this.wires.push({
          from: this.add({ shape: "elsewhere", name: `${hidden} more`, pins: 0 }, false),
          to: sink,
          pin: pins.length,
          active: false,
        });
    }
    netlist.outputs.forEach((net, i) => {
      if (chosen.has(net) || marks.outputs.has(i))
        this.connect(net, this.end("output", netlist.outputNames[i], "outputs", i, net), 0, "outputs", i, true);
    });
  }

  async draw(): Promise<Drawing> {
    const nodes = this.parts.map(nodeOf);
    const gap = this.scene.tables || this.scene.labels ? { width: 54, height: 24 } : { width: 38, height: 14 };
    const { width, height, centres, routes } = await layOutGraph(nodes, this.wires, gap);
    const wires = this.wires.map(
      ({ active, mark }, i) => `<path d="${routes[i].path}" ${wireStyle(mark ?? (active ? "active" : undefined))}/>`,
    );
    const parts = this.parts.map((part, i) => partSvg(part, nodes[i], centres[i], part.active));
    const crosses = this.wires.flatMap(({ mark }, i) => {
      const { x, y } = routes[i].end;
      return mark
        ? [
            `<path d="M${rounded(x - 7)},${rounded(y - 5)}l10,10m0,-10l-10,10" stroke="${MARK_COLORS[mark]}" stroke-width="3"/>`,
          ]
        : [];
    });
    const labels = this.wires.flatMap(({ note }, i) => {
      const { x, y } = routes[i].end;
      return note ? svgText(x + 3, y - 1, note, { anchor: "end", size: 10, bold: true, halo: true }) : [];
    });
    const targets = [
      ...this.wires.flatMap(({ branch }, i) => (branch && wireTarget(this.netlist, branch, routes[i].path)) ?? []),
      ...[...this.drivers].flatMap(([net, i]) => partTarget(this.netlist, net, centres[i], nodes[i]) ?? []),
    ];
    return { width, height, body: [...wires, ...parts, ...crosses, ...labels].join("\n"), targets };
  }

  private add(part: Part, active: boolean): number {
    return this.parts.push({ ...part, active }) - 1;
  }

  private driver(net: number): number {
    const { names } = this.netlist;
    if (!this.drivers.has(net)) {
      const isWhole = this.chosen.has(net) || net < sourceCount(this.netlist);
      const pins = isMacro(this.netlist, net) ? faninsOf(this.netlist, net).length : 0;
      const part: Part = {
        ...(isWhole ? this.faceOf(net) : { shape: "elsewhere" }),
        name: names[net],
        pins: isWhole ? Math.min(pins, MOST_PINS) : 0,
        value: this.value("nets", net),
        label: this.scene.labels?.("nets", net),
        mark: this.marks.nets.get(net),
        tooltip: pins > 0 ? shortened(`${names[net]} = ${formulaOf(this.netlist, net)}`, 240) : undefined,
      };
      this.drivers.set(net, this.add(part, this.isActive(net)));
    }
    return this.drivers.get(net) as number;
  }

  /** A stuck gate is a constant in the netlist, and keeps its own symbol or table here. */
  private faceOf(net: number): Pick<Part, "shape" | "inverted" | "table"> {
    const { netlist, scene } = this;
    const original = originalOf(scene.circuit).netlist;
    const isStuck = netlist.ops[net] === Op.Const0 || netlist.ops[net] === Op.Const1;
    const before = isStuck ? findNet(original, netlist.names[net]) : undefined;
    const [source, gate] = before === undefined ? [netlist, net] : [original, before];
    const { op, inverted } = plainGateOf(source, gate);
    const pins = faninsOf(netlist, net).length;
    const asTable = scene.tables && isMacro(netlist, net) && pins > 0 && pins <= MOST_TABLE_PINS;
    return {
      shape: inverted && pins > MOST_PINS ? Op.Cover : op,
      inverted: pins > MOST_PINS ? undefined : inverted,
      table: asTable ? tableFace(scene, net, coverOfGate(source, gate), this.signals) : undefined,
    };
  }

  private end(shape: "next" | "output", name: string, place: "pins" | "outputs", index: number, net: number): number {
    return this.add(
      { shape, name, pins: 1, value: this.value(place, index) },
      this.differs(place, index) && this.signals?.sensitized[net] === 1,
    );
  }

  private connect(
    net: number,
    to: number,
    pin: number,
    place: "pins" | "outputs",
    index: number,
    observed: boolean,
  ): void {
    this.wires.push({
      from: this.driver(net),
      to,
      pin,
      active: observed && this.differs(place, index),
      mark: this.marks[place].get(index),
      note: this.scene.labels?.(place, index),
      branch: { net, place, index },
    });
  }

  /** Of a very wide gate, the pins that are marked or differ come first. */
  private shownPins(net: number): number[] {
    const pins = Array.from(faninsOf(this.netlist, net), (_, i) => this.netlist.faninStart[net] + i);
    if (pins.length <= MOST_PINS) return pins;
    const dull = (pin: number): number => Number(!this.marks.pins.has(pin) && !this.differs("pins", pin));
    return pins
      .sort((a, b) => dull(a) - dull(b))
      .slice(0, MOST_PINS - 1)
      .sort((a, b) => a - b);
  }

  private isActive(net: number): boolean {
    return this.signals?.sensitized[net] === 1 && this.differs("nets", net);
  }

  private differs(place: "nets" | "pins" | "outputs", index: number): boolean {
    return this.signals !== undefined && differ(this.signals.good[place][index], this.signals.faulty[place][index]);
  }

  private value(place: "nets" | "pins" | "outputs", index: number): string | undefined {
    const [good, faulty] = [this.signals?.good[place][index], this.signals?.faulty[place][index]];
    return good === faulty ? good : `${good}/${faulty}`;
  }
}

export async function schematic(scene: Scene, around: readonly string[], limit: number): Promise<Picture> {
  const { netlist, macros, name } = scene.circuit;
  const { reference } = scene;
  const [signals, supposed] = [signalsOf(scene), notInjected(scene.circuit, scene.faults)];
  // Without a pattern they are only marked, yet one that does not fit the circuit must be refused.
  if (!signals && supposed.length > 0) applyFaults(scene.circuit, supposed);
  const highlight =
    reference && originalOf(scene.circuit) !== reference
      ? { nets: changedNets(netlist, reference.netlist), meaning: `Differs from ${shortened(reference.name, 60)}` }
      : scene.highlight;
  const marks = marksOf({ ...scene, highlight });
  const focus = around.length > 0 ? around.map((net) => netNamed(netlist, net)) : marks.focus;
  const chosen = excerptOf(netlist, focus, signals?.sensitized, limit);
  const [remarks, legend] = [[...(scene.remarks ?? [])], legendOf({ ...scene, highlight })];
  const isExcerpt = chosen.size < netlist.names.length;
  const central = [...new Set(focus.length > 0 ? focus : [[...chosen][0]])].map((net) => netlist.names[net]);
  if (isExcerpt) {
    const centre = listed(
      central.map((name) => shortened(name)),
      "and",
      3,
    );
    remarks.push(
      `${grouped([...chosen].filter((net) => isMacro(netlist, net)).length)} of ${plural(macros.length, "macro")}, around ${centre}.`,
    );
  }
  if (signals) {
    const twoSided =
      signals.good.nets.some((value, net) => value !== signals.faulty.nets[net]) || signals.sensitized.includes(1);
    remarks.push(
      `Pattern ${shortened(scene.pattern as string, 48)}${twoSided ? `; 1/0 is the value without and with the ${scene.candidates?.length && !scene.faults?.length ? "best candidate" : "fault"}` : ""}.`,
    );
    if (scene.tables)
      remarks.push(`The row in use is dark${twoSided ? "; the faulty circuit's, if another, is framed" : ""}.`);
    if (signals.sensitized.includes(1)) legend.push(["active", "Sensitized path"]);
    else if (markedFaults(scene).length > 0 && !scene.remarks)
      remarks.push("No difference reaches an output or a flip-flop.");
  }
  if (scene.tables && [...chosen].some((net) => faninsOf(netlist, net).length > MOST_TABLE_PINS))
    remarks.push(`Tables are drawn for up to ${MOST_TABLE_PINS} inputs.`);
  const picture = framed(await new Sheet(scene, chosen, marks, signals).draw(), {
    title: shortened(name, 60),
    remarks,
    legend,
  });
  return withHidden(picture, { centre: isExcerpt ? central : undefined });
}
