// Parallel-pattern single-fault propagation. A known output can only be turned by a net that is itself turned, so a
// fault fails where it turns the stem of its fan-out-free region and that stem's complement shows.
import type { FaultEntry } from "../../circuit/fault-models.js";
import type { NetlistEdit } from "../../circuit/fault.js";
import { lowerGate } from "../../circuit/lower.js";
import { faninsOf, fanoutsOf } from "../../circuit/netlist.js";
import { sliceVectors } from "../../circuit/vector-lists.js";
import type { Vectors } from "../../circuit/vectors.js";
import { and, isEmpty, type Mask, or } from "../../simulate/masks.js";
import { type Experiment, singleOf, type Syndrome, type SyndromeSource } from "../experiment.js";
import { type Change, changesOf } from "./changes.js";
import { ConeSimulator, gatesOf } from "./cone-simulator.js";
import { opposed, type Rails, railsOf } from "./rails.js";

const MOST_WORDS_KEPT = 2 ** 22;
const FAULTS_IN_A_STEP = 16;

/** Outputs, ascending, each with the patterns on which it is turned. */
type Effect = readonly (readonly [output: number, turned: Mask])[];

class Block {
  private readonly simulator: ConeSimulator;
  /** By output: its good value, unknown where it is open. */
  private readonly outputs: readonly Rails[];
  /** By net: the stem of its region, and the patterns on which turning the net turns that stem. */
  private readonly paths: Map<number, readonly [stem: number, passing: Mask]> = new Map();
  private readonly effects: Map<number, Effect> = new Map();
  private wordsKept: number = 0;

  constructor(
    { circuit }: Experiment,
    inputs: Vectors,
    outputs: Vectors,
    private readonly firstWord: number,
  ) {
    this.simulator = new ConeSimulator(circuit.netlist, inputs);
    this.outputs = Array.from({ length: outputs.width }, (_, output) => railsOf(outputs, output));
  }

  syndrome(fault: NetlistEdit): Syndrome {
    const { simulator } = this;
    const changes = changesOf(simulator.logic, simulator.netlist, fault, (net) => simulator.value(net));
    const parts = changes.map((change) => this.follow(change));
    const [effect, excited] = parts.length === 1 ? parts[0] : [merged(parts), simulator.logic.zero[1]];
    const syndrome: number[] = [];
    for (let word = 0; word < excited.length; word++) {
      for (let i = 0; excited[word] !== 0 && i < effect.length; i++) {
        const bits = effect[i][1][word] & excited[word];
        if (bits !== 0) syndrome.push((this.firstWord + word) * this.outputs.length + effect[i][0], bits);
      }
    }
    return syndrome;
  }

  /** The effect of a change, which holds on the patterns of the mask. */
  private follow({ at, place, value }: Change<Rails>): readonly [Effect, Mask] {
    const { simulator } = this;
    if (at === "output") return [[[place, opposed(value, this.outputs[place])]], simulator.logic.zero[1]];
    const [stem, passing] = this.pathOf(place);
    const excited = and(opposed(value, simulator.value(place)), passing);
    return [isEmpty(excited) ? [] : this.effectOf(stem), excited];
  }

  private pathOf(first: number): readonly [stem: number, passing: Mask] {
    const { simulator, paths } = this;
    const { netlist, logic } = simulator;
    const [{ start, sinks }, { ports }] = [fanoutsOf(netlist), gatesOf(netlist)];
    const chain: number[] = [];
    let net = first;
    for (; !paths.has(net) && start[net + 1] - start[net] === 1 && !ports.has(net); net = sinks[start[net]])
      chain.push(net);
    let path = paths.get(net) ?? ([net, logic.zero[1]] as const);
    for (const link of chain.reverse()) {
      const sink = sinks[start[link]];
      const pins = Array.from(faninsOf(netlist, sink), (fanin) =>
        fanin === link ? logic.not(simulator.value(fanin)) : simulator.value(fanin),
      );
      path = [path[0], and(path[1], opposed(lowerGate(logic, netlist, sink, pins), simulator.value(sink)))];
      paths.set(link, path);
    }
    return path;
  }

  private effectOf(stem: number): Effect {
    const { simulator, effects } = this;
    const known = effects.get(stem);
    if (known) return known;
    const changed = simulator.force(stem, simulator.logic.not(simulator.value(stem)));
    const effect = Array.from(changed, ([output, value]) => [output, opposed(value, this.outputs[output])] as const);
    if ((this.wordsKept += effect.length * simulator.logic.zero[0].length) > MOST_WORDS_KEPT) {
      effects.clear();
      this.wordsKept = 0;
    }
    effects.set(
      stem,
      effect.sort((a, b) => a[0] - b[0]),
    );
    return effect;
  }
}

function merged(parts: readonly (readonly [Effect, Mask])[]): Effect {
  const turned = new Map<number, Mask>();
  for (const [effect, excited] of parts) {
    for (const [output, mask] of effect) {
      const own = and(mask, excited);
      turned.set(output, or(turned.get(output) ?? own, own));
    }
  }
  return [...turned].sort((a, b) => a[0] - b[0]);
}

/** For single edits of a combinational circuit. */
export function combinationalSource(
  experiment: Experiment,
  faults: readonly FaultEntry[],
  places: readonly number[],
): SyndromeSource {
  return {
    *block(first, end, visit) {
      const [inputs, outputs] = [experiment.inputs, experiment.good.outputs].map((all) =>
        sliceVectors(all, first, end),
      );
      const block = new Block(experiment, inputs, outputs, first >>> 5);
      const progress = { task: "simulating faults", done: first, total: experiment.inputs.count };
      for (let i = 0; i < places.length; i++) {
        if (i % FAULTS_IN_A_STEP === 0) yield progress;
        visit(places[i], block.syndrome(singleOf(faults[places[i]]) as NetlistEdit));
      }
    },
  };
}
