import { shareOf } from "../../solve/bdd/inspect.js";
import { type Bdd, FALSE, MOST_VARIABLES } from "../../solve/bdd/nodes.js";
import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import { Cycle } from "../model/cycle.js";
import type { Side, Mutant } from "../model/fault-domain.js";
import type { SiteGraph } from "../model/site-graph.js";
import type { Engine, PartialTest, ProductMachine, Redundancy } from "../product-machine.js";
import { MOST_STEPS_A_GATE, withinSteps } from "../step-limit.js";
import { type Images, imagesOf, SymbolicMachine } from "./machine.js";
import { searchPartialTest } from "./partial-test.js";
import { SymbolicProduct } from "./product-machine.js";
import { ringsFrom } from "./relation.js";
import { Space, variableCount } from "./space.js";

const INPUTS_TRIED_A_CYCLE = 12;
const FEW_STATES = 256;
const MOST_IDLE_CYCLES = 24;

class SearchableProduct extends SymbolicProduct implements ProductMachine<Bdd> {
  partialTest(prefix: readonly string[]): Steps<PartialTest | Redundancy> {
    return searchPartialTest(this, prefix);
  }
}

function cycleOf({ bdd, inputs, good }: Space, graph: SiteGraph): Steps<Cycle> {
  const variables = (levels: readonly number[]): Bdd[] => levels.map((level) => bdd.variable(level));
  return Cycle.onDiagrams(graph, bdd, variables(inputs), variables(good.now.slice(0, graph.flipflops)));
}

/** Greedily shrinks the set of states. The result is a synchronizing sequence if one state is left. */
function* homingSequence(
  space: Space,
  { forward }: Images,
  states: Bdd,
  width: number,
): Steps<{ sequence: string[]; states: Bdd }> {
  const { bdd } = space;
  const random = new Random();
  const sequence: string[] = [];
  let best = { length: 0, states, share: shareOf(bdd, states) };
  while (best.share > 2 ** -width && sequence.length - best.length < MOST_IDLE_CYCLES) {
    let choice = { input: "", states, share: Infinity };
    for (let trial = 0; trial < INPUTS_TRIED_A_CYCLE; trial++) {
      const input = random.bits(space.inputs.length);
      const next = yield* forward(bdd.and(states, space.inputCube(input)));
      const share = shareOf(bdd, next);
      if (share < choice.share) choice = { input, states: next, share };
    }
    sequence.push(choice.input);
    states = choice.states;
    if (choice.share < best.share) best = { ...choice, length: sequence.length };
  }
  return { sequence: sequence.slice(0, best.length), states: best.states };
}

function* prepare(space: Space, side: Side, steps: number): Steps<Engine | undefined> {
  const { bdd } = space;
  const cycle = yield* withinSteps(bdd, steps / 4, cycleOf(space, side.graph), MOST_STEPS_A_GATE);
  if (!cycle) return undefined;
  const machine = new SymbolicMachine(side.graph, cycle.roots, space.good);
  const images = yield* imagesOf(space, [machine]);
  const start = space.setOf(space.good, side.start);
  const homing = yield* withinSteps(bdd, steps / 4, homingSequence(space, images, start, side.graph.flipflops));
  const reach = yield* withinSteps(bdd, steps / 4, ringsFrom(bdd, homing?.states ?? start, images.forward));
  const good = { space, machine, images, start, working: reach?.reached ?? FALSE };
  return {
    bdd,
    homing: homing?.sequence ?? [],
    homes: shareOf(bdd, homing?.states ?? start) * 2 ** side.graph.flipflops <= FEW_STATES,
    *productWith(mutant: Mutant): Steps<ProductMachine> {
      const { graph, change } = mutant;
      const roots = (graph === side.graph ? cycle : yield* cycleOf(space, graph)).under(change);
      yield;
      return new SearchableProduct(good, mutant, roots);
    },
  };
}

/** The engine on decision diagrams, or nothing if the good circuit's take more than `steps` to make. */
export function* symbolicEngine(good: Side, width: number, steps: number): Steps<Engine | undefined> {
  if (variableCount(good.graph.inputs, width) > MOST_VARIABLES) return undefined;
  const space = new Space(good.graph, width);
  return yield* withinSteps(space.bdd, steps, prepare(space, good, steps));
}
