// Follows each flip-flop's clock back to an input, through buffers, inverters and clock gates.
import type { InputError } from "../../support/errors.js";
import { Emitter } from "./emitter.js";
import { cofactor, type Formula, isAt, joined, levelOf, literalOf, netsIn } from "./formula.js";
import { type Graph, postorder } from "./graph.js";
import type { FlipFlop, Gate, Latch } from "./module.js";

export interface Edge {
  readonly root: number;
  readonly falling: boolean;
}

/** When a flip-flop is written. One whose clock is constant has no edge, and never is. */
export interface Clocking {
  readonly edge?: Edge;
  /** The net that is 1 where its clock gates let the edge pass. */
  readonly gate?: number;
}

interface ClockGate {
  readonly gate: Gate;
  /** Where it lets the clock through. */
  readonly open: Formula;
  /** The level of the root during which it blocks the clock anyway, and its latch is transparent. */
  readonly idle: 0 | 1;
  readonly outer?: ClockGate;
  /** The enables of this gate and the outer ones together, for the rising and the falling edge of the root. */
  readonly enables: (number | undefined)[];
}

interface Path {
  /** Where the way back ends: an input, unless the clock is made by logic. */
  readonly root: number;
  readonly inverted: boolean;
  readonly gating?: ClockGate;
}

export class ClockTracer {
  /** The latches of clock gates. */
  readonly gateLatches: Set<Latch> = new Set();
  private readonly paths: Map<number, Path> = new Map();
  private readonly latches: ReadonlyMap<number, Latch>;
  private readonly states: ReadonlySet<number>;

  constructor(private readonly graph: Graph) {
    const { flipflops, latches } = graph.module;
    this.latches = new Map(latches.map((latch) => [latch.output, latch]));
    this.states = new Set([...flipflops.map(({ output }) => output), ...this.latches.keys()]);
    const clocks = new Set(flipflops.flatMap(({ clock }) => clock ?? []));
    // A clock gate is looked at after the enable of its latch.
    const before = (net: number): readonly number[] | undefined => {
      const latch = this.latches.get(net);
      return latch ? [latch.enable] : graph.fanins(net);
    };
    for (const net of postorder([...clocks], before)) this.paths.set(net, this.follow(net));
  }

  /** Adds the logic of the enable. Nothing if the clock is made by logic. */
  clocking({ clock, falling = false }: FlipFlop & { clock: number }): Clocking | undefined {
    if (this.graph.level(clock) !== undefined) return {};
    const { root, inverted, gating } = this.paths.get(clock) as Path;
    if (!this.isInput(root)) return undefined;
    const edge = { root, falling: falling !== inverted };
    const gates: ClockGate[] = [];
    const side = Number(edge.falling);
    for (let each = gating; each && each.enables[side] === undefined; each = each.outer) gates.push(each);
    for (const each of gates.reverse()) each.enables[side] = this.enable(each, edge);
    return { edge, gate: gating?.enables[side] };
  }

  derivedClockError({ output, clock, line }: FlipFlop & { clock: number }): InputError {
    const { module } = this.graph;
    const { root } = this.paths.get(clock) as Path;
    const origin = this.latches.has(root) ? "a latch" : this.states.has(root) ? "a flip-flop" : "logic";
    const hint =
      origin === "logic"
        ? "a clock is an input, perhaps through a clock gate with a latch; write any other condition as an enable"
        : "clock it by an input, and make the other signal an enable";
    const message = `flip-flop ${module.names[output]} is clocked by ${module.names[root]}, which comes from ${origin}`;
    return module.error(message, line, { word: module.names[root], hint });
  }

  private isInput(net: number): boolean {
    return !this.graph.driver(net) && !this.states.has(net);
  }

  private follow(net: number): Path {
    const end = { root: net, inverted: false };
    const gate = this.graph.driver(net);
    if (!gate) return end;
    const formula = this.graph.formula(gate);
    const literal = literalOf(formula);
    if (!literal) return this.throughGate(gate, formula) ?? end;
    const path = this.paths.get(literal.net);
    return path ? { ...path, inverted: path.inverted !== (literal.active === 0) } : end;
  }

  /** A gate passes whole pulses if it blocks one level of the clock, and its latches change only during that level. */
  private throughGate(gate: Gate, formula: Formula): Path | undefined {
    if (this.latches.size === 0) return undefined;
    const pins = [...netsIn([formula])];
    for (const pin of pins) {
      const path = this.paths.get(pin);
      if (!path || !this.isInput(path.root)) continue;
      const blocked = ([0, 1] as const).find((level) => levelOf(cofactor(formula, pin, level)) !== undefined);
      if (blocked === undefined) continue;
      const idle = (blocked ^ Number(path.inverted)) as 0 | 1;
      const conditions = postorder(
        pins.filter((other) => other !== pin),
        this.graph.fanins,
      );
      const latches = conditions.flatMap((net) => this.latches.get(net) ?? []);
      const inStep = ({ enable, active }: Latch): boolean => {
        const { root, inverted, gating = path.gating } = this.paths.get(enable) ?? {};
        return root === path.root && gating === path.gating && (active ^ Number(inverted)) === idle;
      };
      if (latches.length === 0 || !latches.every(inStep) || conditions.includes(path.root)) continue;
      for (const latch of latches) this.gateLatches.add(latch);
      const rest = levelOf(cofactor(formula, pin, blocked));
      const open = isAt(cofactor(formula, pin, blocked ? 0 : 1), rest ? 0 : 1);
      const gating = { gate, open, idle, outer: path.gating, enables: [] };
      return { root: path.root, inverted: rest !== idle, gating };
    }
    return undefined;
  }

  private enable({ gate, open, idle, outer }: ClockGate, { root, falling }: Edge): number {
    const { module } = this.graph;
    const emitter = new Emitter(module);
    const [name, { line }] = [module.names[gate.output], gate];
    const literal = literalOf(open);
    let passes = literal ? isAt(literal.net, literal.active) : open;
    // The edge that ends a pulse passes if the one that began it did, so here the latch does hold a state.
    if (falling === (idle === 0)) {
      const [next, output] = [emitter.netOf(open, `${name}_open`, line), module.innerNet(`${name}_held`)];
      module.flipflops.push({ output, next, clock: root, falling: !falling, powerup: "x", line });
      this.paths.set(root, { root, inverted: false });
      passes = output;
    }
    const both = outer ? joined("and", [outer.enables[Number(falling)] as number, passes]) : passes;
    return emitter.netOf(both, `${name}_enable`, line);
  }
}
