// The definitions of the 1993 paper, read as plainly as possible: every state, every input, no pruning.
import { stepTable } from "../../src/circuit/state-table.js";
import { allBits, step } from "./brute-force.js";

function remembering(move) {
  const known = new Map();
  return (state, input) => {
    const key = `${state} ${input}`;
    if (!known.has(key)) known.set(key, move(state, input));
    return known.get(key);
  };
}

/** A netlist as a machine on all its codes, or on those that fit `start`. */
export function netlistMachine({ netlist, flipflops }, start = "x".repeat(flipflops.length)) {
  const fits = (bits) => [...start].every((bit, i) => bit === "x" || bit === bits[i]);
  return {
    inputs: allBits(netlist.inputCount),
    initial: allBits(flipflops.length).filter(fits),
    move: remembering((state, input) => step(netlist, input, state)),
  };
}

/** A table as a machine on its named states. Open outputs are `open`. */
export function tableMachine({ table }, initial = table.states, open = "0") {
  const move = (state, input) => {
    const { to, output } = stepTable(table, table.states.indexOf(state), input);
    return { next: table.states[to], output: output.replaceAll("-", open) };
  };
  return { inputs: allBits(table.inputs.length), initial, move: remembering(move) };
}

export function responseOf(machine, state, sequence) {
  return sequence.map((input) => {
    const { next, output } = machine.move(state, input);
    state = next;
    return output;
  });
}

const differ = (a, b) => [...a].some((bit, i) => bit !== "x" && b[i] !== "x" && bit !== b[i]);

/** The faulty initial states whose response to `sequence` no good state gives. */
export function exposedStates(good, faulty, sequence) {
  const possible = good.initial.map((state) => responseOf(good, state, sequence).join(""));
  return faulty.initial.filter((state) => {
    const own = responseOf(faulty, state, sequence).join("");
    return possible.every((other) => differ(own, other));
  });
}

/** Whether at some cycle and output all good states give one value and all faulty states the other. */
export function showsAtOneTime(good, faulty, sequence) {
  const [ours, theirs] = [good, faulty].map((machine) =>
    machine.initial.map((state) => responseOf(machine, state, sequence).join("")),
  );
  return [...(ours[0] ?? "")].some((_, at) => ours.every((a) => theirs.every((b) => differ(a[at], b[at]))));
}

/** The length of a shortest sequence that begins with `prefix` and takes `node` to `true`, or `null`. */
function shortest(node, inputs, prefix, advance) {
  for (const input of prefix) if ((node = advance(node, input)) === true) return prefix.length;
  const depths = new Map([[JSON.stringify(node), prefix.length]]);
  for (const [key, depth] of depths) {
    for (const input of inputs) {
      const next = advance(JSON.parse(key), input);
      if (next === true) return depth + 1;
      if (!depths.has(JSON.stringify(next))) depths.set(JSON.stringify(next), depth + 1);
    }
  }
  return null;
}

const setOf = (items) => [...new Set(items)].sort();

function shortestForAll(good, faulty, faultyStates, prefix) {
  const pairs = good.initial.flatMap((g) => faultyStates.map((f) => `${g} ${f}`));
  return shortest(pairs, good.inputs, prefix, (alike, input) => {
    const moves = alike.map((pair) => pair.split(" ")).map(([g, f]) => [good.move(g, input), faulty.move(f, input)]);
    const left = setOf(moves.filter(([g, f]) => g.output === f.output).map(([g, f]) => `${g.next} ${f.next}`));
    return left.length === 0 || left;
  });
}

export const shortestTestLength = (good, faulty, prefix = []) => shortestForAll(good, faulty, faulty.initial, prefix);

export function hasSingleTest(good, faulty, prefix = []) {
  const advance = ([goodStates, faultyStates], input) => {
    const sides = [
      { ...good, initial: goodStates },
      { ...faulty, initial: faultyStates },
    ];
    return (
      showsAtOneTime(...sides, [input]) ||
      sides.map(({ initial, move }) => setOf(initial.map((state) => move(state, input).next)))
    );
  };
  return shortest([good.initial, faulty.initial], good.inputs, prefix, advance) !== null;
}

export function classOf(good, faulty, prefix = []) {
  if (shortestTestLength(good, faulty, prefix) !== null) return "detectable";
  return faulty.initial.some((state) => shortestForAll(good, faulty, [state], prefix) !== null)
    ? "partial"
    : "redundant";
}
