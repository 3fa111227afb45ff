import { bitsAt, holdsAt, type Point } from "../../solve/bdd/inspect.js";
import { type Bdd, FALSE, TRUE } from "../../solve/bdd/nodes.js";
import type { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import type { PartialTest } from "../product-machine.js";
import { statesGiving, stepAt } from "./machine.js";
import type { PartialTestQuery } from "./query.js";

const INPUTS_TRIED = 16;
/** How often a walk repeats its last input, in 16ths. A counter gets far only if its enable holds still. */
const STEADINESS = [0, 8, 15];
const LONGEST_WALK_BITS = 10;

/** By cycle, what a faulty circuit was given, what it answered, and its state before. */
interface Walked {
  readonly inputs: readonly string[];
  readonly responses: readonly string[];
  readonly states: readonly string[];
}

/** Where every state is an initial one, a partial test can begin at the last cycle from which no good state fits. */
function* withoutLeadIn({ product, prefix }: PartialTestQuery, walked: Walked): Steps<PartialTest> {
  const [{ space, machine, images, start }, { inputs, responses, states }] = [product.good, walked];
  const anywhere = prefix.length === 0 && start === TRUE && product.faultyStart === TRUE;
  let first = anywhere ? inputs.length : 0;
  for (let fitting = TRUE; first > 0 && fitting !== FALSE;) {
    const input = space.inputCube(inputs[--first]);
    const leading = yield* images.backward(space.bdd.and(fitting, input));
    fitting = statesGiving(space, machine, leading, input, responses[first]);
  }
  return { inputs: [...inputs.slice(first), ...prefix.slice(inputs.length)], state: states[first] };
}

/**
 * One faulty state and one good state that has answered like it so far, walking together on inputs that keep them
 * from becoming equivalent. That takes no diagram operation. Only when their outputs differ is the whole uncertainty set
 * brought up to date, to find that it is empty or to draw another good state from it.
 */
function* walk(query: PartialTestQuery, longest: number, random: Random): Steps<PartialTest | undefined> {
  const { product, prefix, equivalent, unmatched } = query;
  const { space, machine, images, start } = product.good;
  const { bdd } = space;
  const { faulty } = product;
  const exciting = bdd.and(unmatched, bdd.rename(product.excited, space.toFaulty));
  let point = space.pointIn(exciting !== FALSE && random.below(4) > 0 ? exciting : unmatched, random);
  let uncertainty = start;
  const drawWitness = (from: Bdd): void => {
    const drawn = space.pointIn(from, random);
    for (const level of space.good.now) point[level] = drawn[level];
  };
  const twin = bdd.andExists(product.twins, space.cubeAt(point, faulty.register.now), bdd.cube(space.faulty.now));
  drawWitness(bdd.meets(twin, start) ? twin : start);

  const attempt = (input: string): { input: string; next: Point; response: string; differs: boolean } => {
    space.inputs.forEach((level, i) => (point[level] = Number(input[i])));
    const next = point.slice();
    const response = stepAt(bdd, faulty, point, next);
    bdd.steps += faulty.outputs.length + faulty.next.length;
    return { input, next, response, differs: stepAt(bdd, machine, point, next) !== response };
  };
  const steadiness = random.pick(STEADINESS);
  const [inputs, responses, states]: string[][] = [[], [], []];
  for (let followed = 0; inputs.length < prefix.length + longest;) {
    const given = prefix.at(inputs.length) ?? (inputs.length === 0 ? bitsAt(point, space.inputs) : undefined);
    const repeated = random.below(16) < steadiness ? inputs.at(-1) : undefined;
    let step = attempt(given ?? repeated ?? random.bits(space.inputs.length));
    const merges = (): boolean => !step.differs && holdsAt(bdd, equivalent, step.next);
    for (let tries = 1; inputs.length >= prefix.length && tries < INPUTS_TRIED && merges(); tries++)
      step = attempt(random.bits(space.inputs.length));
    if (merges()) return undefined;
    states.push(bitsAt(point, faulty.register.now));
    inputs.push(step.input);
    responses.push(step.response);
    point = step.next;
    if (!step.differs) continue;
    for (; followed < inputs.length; followed++) {
      const input = space.inputCube(inputs[followed]);
      const fitting = statesGiving(space, machine, uncertainty, input, responses[followed]);
      if (fitting === FALSE) return yield* withoutLeadIn(query, { inputs, responses, states });
      uncertainty = yield* images.forward(bdd.and(fitting, input));
    }
    if (bdd.meets(bdd.and(uncertainty, space.cubeAt(point, faulty.register.now)), equivalent)) return undefined;
    drawWitness(uncertainty);
  }
  return undefined;
}

/** Random walks, longer and longer, until one is a partial test. It proves nothing, so it ends only at a limit. */
export function* walkToPartialTest(query: PartialTestQuery, random: Random): Steps<PartialTest> {
  const { bdd } = query.product.good.space;
  const mark = bdd.size;
  for (let walks = 1; ; walks++) {
    // Short walks come first and most often, so that the test is short too.
    const test = yield* walk(query, Math.min(Math.ceil(4 * (walks & -walks) ** 1.25), 2 ** LONGEST_WALK_BITS), random);
    if (test) return test;
    bdd.steps += query.product.good.space.variables;
    bdd.tidy(mark, []);
    yield;
  }
}
