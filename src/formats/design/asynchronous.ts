// Asynchronous sets, resets and loads as logic. A flip-flop's own net becomes its settled value, which all logic reads.
import { checkLimit } from "../../support/limits.js";
import { Emitter } from "./emitter.js";
import { choice, type Formula, isAt, literalOf, ONE, ZERO } from "./formula.js";
import { type Graph, postorder } from "./graph.js";
import { type Control, controlPins, type FlipFlop } from "./module.js";

type Renaming = (net: number) => number;

/** A flip-flop that is written in every step. */
export interface Stored {
  readonly output: number;
  readonly next: number;
  /** Those that can be active. */
  readonly controls: readonly Control[];
  /** Whether they can act again within a step. */
  readonly entangled: boolean;
}

/** `otherwise`, unless a control is active. */
function overridden(controls: readonly Control[], otherwise: Formula, at: Renaming = (net) => net): Formula {
  return controls.reduceRight(
    (rest, { signal, active, value }) =>
      choice(isAt(at(signal), active), typeof value === "number" ? at(value) : value === "1" ? ONE : ZERO, rest),
    otherwise,
  );
}

class Settler {
  private readonly emitter: Emitter;
  /** By a flip-flop's own net. */
  private readonly controlled: Map<number, { stored: number; controls: readonly Control[]; line: number }> = new Map();
  private readonly looped: Set<number> = new Set();

  constructor(private readonly graph: Graph) {
    const { module } = graph;
    this.emitter = new Emitter(module);
    for (const { output, controls: all, line } of module.flipflops) {
      const controls = all?.filter(({ signal, active }) => graph.level(signal) !== 1 - active);
      if (controls?.length)
        this.controlled.set(output, { stored: module.innerNet(module.names[output]), controls, line });
    }
  }

  settle(nexts: readonly Formula[]): Stored[] {
    const { graph, controlled, emitter } = this;
    const { flipflops, names } = graph.module;
    const pins = [...new Set([...controlled.values()].flatMap(({ controls }) => controlPins(controls)))];
    const cone = postorder(pins, (net) => graph.fanins(net) ?? controlPins(controlled.get(net)?.controls ?? []));
    this.findLoops(cone);
    for (const [output, { stored, controls, line }] of controlled)
      if (!this.looped.has(output)) emitter.drive(output, overridden(controls, stored), line);
    this.unroll();

    const written = new Map<number, Formula>();
    const storedOf = ({ output }: FlipFlop): number => controlled.get(output)?.stored ?? output;
    const controlsOf = ({ output }: FlipFlop): readonly Control[] => controlled.get(output)?.controls ?? [];
    const netOf = ({ output, line }: FlipFlop, formula: Formula): number =>
      typeof formula === "number" ? formula : emitter.netOf(formula, `${names[output]}_d`, line);
    flipflops.forEach((flipflop, i) => written.set(storedOf(flipflop), overridden(controlsOf(flipflop), nexts[i])));

    // After the edge, the controls act once more, on the new state and the old inputs.
    const mixed = this.mixed(pins, written);
    const late = new Set(flipflops.filter((each) => controlPins(controlsOf(each)).some((pin) => mixed.has(pin))));
    const byStored = new Map(late.size > 0 ? flipflops.map((each) => [storedOf(each), each]) : []);
    const after = this.copy(
      [...late].flatMap((each) => (this.looped.has(each.output) ? each.output : controlPins(controlsOf(each)))),
      (net) => (byStored.has(net) ? netOf(byStored.get(net) as FlipFlop, written.get(net) as Formula) : undefined),
      "after",
    );
    return flipflops.map((flipflop) => {
      const [output, controls] = [storedOf(flipflop), controlsOf(flipflop)];
      let next = written.get(output) as Formula;
      if (late.has(flipflop))
        next = this.looped.has(flipflop.output) ? after(flipflop.output) : overridden(controls, next, after);
      return {
        output,
        next: netOf(flipflop, next),
        controls,
        entangled: late.has(flipflop) || this.looped.has(flipflop.output),
      };
    });
  }

  /** Enough flip-flops to cut every loop through controls: those whose controls depend on one. */
  private findLoops(cone: readonly number[]): void {
    const sound = new Set<number>();
    for (const net of cone) {
      const flipflop = this.controlled.get(net);
      const pins = flipflop ? controlPins(flipflop.controls) : (this.graph.fanins(net) ?? []);
      if (pins.every((pin) => sound.has(pin))) sound.add(net);
      else if (flipflop) this.looped.add(net);
    }
  }

  /** Flip-flops that set or reset one another settle in rounds, enough for each signal to act once. */
  private unroll(): void {
    const { module } = this.graph;
    const loop = [...this.looped].map((output) => ({ output, ...this.controlled.get(output)! }));
    const pins = [...new Set(loop.flatMap(({ controls }) => controlPins(controls)))];
    const rounds = new Set(loop.map(({ controls }) => JSON.stringify(controls.map(({ signal }) => signal)))).size;
    const forms = loop.reduce((most, { controls }) => Math.max(most, controls.length), 0);
    let values = new Map(loop.map(({ output, stored }) => [output, stored]));
    for (let round = rounds * forms; round > 0; round--) {
      const [before, size] = [values, module.gates.length];
      const at = this.copy(pins, (net) => before.get(net), "before");
      values = new Map();
      for (const { output, controls, line } of loop) {
        const net = round === 1 ? output : module.innerNet(`${module.names[output]}_before`);
        this.emitter.drive(net, overridden(controls, before.get(output) as number, at), line);
        values.set(output, net);
      }
      checkLimit("gates", size + round * (module.gates.length - size), { place: module.place(loop[0].line) });
    }
  }

  /** The pins whose activity after the edge the next cycle may not see, since they depend on both state and inputs. */
  private mixed(pins: readonly number[], states: ReadonlyMap<number, unknown>): Set<number> {
    const { graph } = this;
    const [STATE, INPUT] = [1, 2];
    const kinds = new Map<number, number>();
    for (const net of postorder(pins, graph.fanins)) {
      const own = states.has(net) ? STATE : INPUT;
      kinds.set(net, graph.fanins(net)?.reduce((kind, pin) => kind | (kinds.get(pin) ?? 0), 0) ?? own);
    }
    const mixed = new Set<number>();
    const synchronized = new Map<number, boolean>();
    for (const { controls } of this.controlled.values()) {
      for (const { signal, active, value } of controls) {
        const key = 2 * signal + active;
        if (!synchronized.has(key)) synchronized.set(key, this.isSynchronizer(signal, active, kinds));
        const kind = (kinds.get(signal) ?? 0) | (typeof value === "number" ? (kinds.get(value) ?? 0) : 0);
        if (kind === (STATE | INPUT) && (typeof value === "number" || !synchronized.get(key))) mixed.add(signal);
      }
    }
    return mixed;
  }

  /** Whether the signal is a flip-flop whose own controls can only make it active, so that it stays active for a cycle. */
  private isSynchronizer(signal: number, active: 0 | 1, kinds: ReadonlyMap<number, number>): boolean {
    for (let steps = 0; steps < kinds.size; steps++) {
      const flipflop = this.controlled.get(signal);
      if (flipflop) return !this.looped.has(signal) && flipflop.controls.every(({ value }) => value === String(active));
      const gate = this.graph.driver(signal);
      const literal = gate && literalOf(this.graph.formula(gate));
      if (!literal) break;
      [signal, active] = [literal.net, literal.active === active ? 1 : 0];
    }
    return false;
  }

  /** Copies the logic of `roots` as far as it depends on nets that `replace` has others for. */
  private copy(roots: readonly number[], replace: (net: number) => number | undefined, suffix: string): Renaming {
    const { module } = this.graph;
    const copies = new Map<number, number>();
    const at: Renaming = (net) => copies.get(net) ?? net;
    for (const net of postorder(roots, (each) => (replace(each) === undefined ? this.graph.fanins(each) : []))) {
      const [replacement, gate] = [replace(net), this.graph.driver(net)];
      if (replacement !== undefined) copies.set(net, replacement);
      else if (gate?.inputs.some((pin) => copies.has(pin))) {
        const output = module.innerNet(`${module.names[net]}_${suffix}`);
        module.gates.push({ ...gate, output, inputs: gate.inputs.map(at), wiring: true });
        copies.set(net, output);
      }
    }
    return at;
  }
}

/** Each flip-flop of the module, given what it takes in a step where no control is active. */
export function settleControls(graph: Graph, nexts: readonly Formula[]): Stored[] {
  return new Settler(graph).settle(nexts);
}
