import type { Netlist } from "../../circuit/netlist.js";
import { Aig, FALSE, TRUE } from "../../solve/aig.js";
import { AigSolver } from "../../solve/aig-solver.js";
import { lowerCycle } from "../../solve/lower.js";
import { Meter } from "../../solve/race.js";
import type { System } from "../../solve/safety/system.js";
import type { Steps } from "../../support/steps.js";
import type { PartialTest } from "../product-machine.js";

const CONFLICTS_A_CALL = 2000;
/** To lower a net and make clauses of it. */
const WORK_A_NET = 15;

const constants = (bits: string): number[] => Array.from(bits, (bit) => (bit === "1" ? TRUE : FALSE));

/** All outputs, cycle after cycle. */
function* responseOf(
  aig: Aig,
  meter: Meter,
  netlist: Netlist,
  sequence: readonly (readonly number[])[],
  state: readonly number[],
): Steps<number[]> {
  const response: (readonly number[])[] = [];
  for (const inputs of sequence) {
    const { outputs, next } = lowerCycle(aig, { netlist }, [...inputs, ...state]);
    state = next;
    response.push(outputs);
    if (meter.add(WORK_A_NET * netlist.names.length)) yield;
  }
  return response.flat();
}

const differ = (aig: Aig, a: readonly number[], b: readonly number[]): number =>
  aig.some(a.map((bit, i) => aig.xor(bit, b[i])));

/** Two circuits with the same flip-flops that start in the same state, which may be any. Bad: an output differs. */
export function twinSystem(good: Netlist, faulty: Netlist): System {
  const aig = new Aig();
  const [inputs, state, own, [started]] = [good.inputCount, good.flipflopCount, good.flipflopCount, 1].map((count) =>
    aig.inputs(count),
  );
  const ours = lowerCycle(aig, { netlist: good }, [...inputs, ...state]);
  const faultyState = own.map((bit, i) => aig.mux(started, bit, state[i]));
  const theirs = lowerCycle(aig, { netlist: faulty }, [...inputs, ...faultyState]);
  const latches = [
    ...state.map((bit, i) => ({ state: bit, next: ours.next[i], initial: "x" })),
    ...own.map((bit, i) => ({ state: bit, next: theirs.next[i], initial: "0" })),
    { state: started, next: TRUE, initial: "0" },
  ];
  return { aig, inputs, latches, bad: differ(aig, ours.outputs, theirs.outputs) };
}

/** A good initial state near `state` that answers `test` as the faulty circuit does from `state`. */
function* explanation(
  good: Netlist,
  faulty: Netlist,
  state: string,
  test: readonly string[],
): Steps<string | "unsat" | "unknown"> {
  const [aig, meter] = [new Aig(), new Meter()];
  const solver = new AigSolver(aig);
  const [free, sequence] = [aig.inputs(state.length), test.map(constants)];
  const response = yield* responseOf(aig, meter, faulty, sequence, constants(state));
  solver.addClause([differ(aig, yield* responseOf(aig, meter, good, sequence, free), response) ^ 1]);
  // Hold every bit at its value in `state`, and let go of one that is in the way until it fits.
  for (let held = free.map((bit, i) => (state[i] === "1" ? bit : bit ^ 1)); ;) {
    const answer = yield* solver.solving(held, CONFLICTS_A_CALL);
    if (answer === "unknown") return answer;
    if (answer === "sat") return solver.bits(free);
    const [inTheWay] = solver.core;
    if (inTheWay === undefined) return answer;
    held = held.filter((literal) => literal !== inTheWay);
  }
}

/**
 * Looks for a partial test of `length` free inputs, with a faulty state that it works for. One solver proposes
 * a state and a sequence; another looks for a good state that explains the response. The bits in which that state
 * differs become a change that later proposals must withstand, up to `rounds` times.
 */
export function* proposePartialTest(
  good: Netlist,
  faulty: Netlist,
  prefix: readonly string[],
  length: number,
  rounds: number,
): Steps<PartialTest | undefined> {
  const [aig, meter] = [new Aig(), new Meter()];
  const solver = new AigSolver(aig);
  const free = aig.inputs(good.flipflopCount);
  const inputs = Array.from({ length }, () => aig.inputs(good.inputCount));
  const sequence = [...prefix.map(constants), ...inputs];
  const response = yield* responseOf(aig, meter, faulty, sequence, free);
  for (let round = 0, changed = free; round < rounds; round++) {
    solver.addClause([differ(aig, response, yield* responseOf(aig, meter, good, sequence, changed))]);
    if ((yield* solver.solving([], CONFLICTS_A_CALL)) !== "sat") break;
    const [state, test] = [solver.bits(free), [...prefix, ...inputs.map((row) => solver.bits(row))]];
    const other = yield* explanation(good, faulty, state, test);
    if (other === "unsat") return { inputs: test, state };
    if (other === "unknown") break;
    changed = free.map((bit, i) => (other[i] === state[i] ? bit : bit ^ 1));
  }
  return undefined;
}
