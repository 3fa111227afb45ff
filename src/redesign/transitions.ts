// Transitions under an added input that leave no transition fault of a state table partial.
import { type Circuit, makeCircuit, tableParts } from "../circuit/circuit.js";
import { holding } from "../circuit/held-circuit.js";
import type { Change } from "../circuit/redesign.js";
import { rowsByState, type StateTable, type Transition } from "../circuit/state-table.js";
import { reachedFrom, reversed, type StateGraph } from "../statespace/explicit/state-graph.js";
import { type RedesignProblem, CUT_SHORT, proofIn, type Redesigned } from "./problem.js";
import { namerFor } from "./names.js";

/** Of the time that is left. */
const SHARE = 0.4;

/** By state: where it goes in test mode, and whether it then raises the first output. Other states ignore the mode. */
type Jumps = ReadonlyMap<number, { readonly to: number; readonly marked?: boolean }>;

function withJumps(circuit: Circuit, jumps: Jumps): { circuit: Circuit; changes: Change[] } {
  if (jumps.size === 0) return { circuit, changes: [] };
  const table = circuit.table as StateTable;
  const enable = namerFor(circuit)("test_mode");
  const added = [...jumps].map(([from, { to, marked }]): Transition => {
    const output = table.outputs.map((_, i) => (marked && i === 0 ? "1" : "0")).join("");
    return { from, input: "-".repeat(table.inputs.length) + "1", to, output };
  });
  const rows = table.rows.map((row) => ({ ...row, input: row.input + (jumps.has(row.from) ? "0" : "-") }));
  const parts = tableParts(
    { ...table, inputs: [...table.inputs, enable], rows: [...rows, ...added] },
    circuit.codes?.map(({ code }) => code),
  );
  return {
    circuit: makeCircuit({
      ...circuit,
      ...parts,
      netlist: { ...parts.netlist, powerup: circuit.netlist.powerup },
      reset: circuit.reset,
      added: [...(circuit.added ?? []), enable],
    }),
    changes: added.map(({ from, to, output }) => ({
      kind: "transition",
      at: table.states[from],
      effect: `goes to ${table.states[to as number]} and gives ${output} while ${enable} is 1`,
    })),
  };
}

/** One state of each strongly connected component that no other leads to. */
function sourceComponents(neighbours: StateGraph): number[] {
  const reached = new Set<number>();
  let sources: number[] = [];
  for (const state of neighbours.keys()) {
    if (reached.has(state)) continue;
    const own = reachedFrom(neighbours, state);
    sources = [...sources.filter((source) => !own.has(source)), state];
    for (const other of own) reached.add(other);
  }
  return sources;
}

/** Jumps from the components that cannot be left to those that cannot be entered, until one component is all there is. */
function connectingJumps(table: StateTable): Jumps | undefined {
  const successors = rowsByState(table).map((rows) => [...new Set(rows.flatMap(({ to }) => to ?? []))]);
  const predecessors = reversed(successors);
  const jumps = new Map<number, { to: number }>();
  for (;;) {
    const [sources, [sink]] = [sourceComponents(successors), sourceComponents(predecessors)];
    const [members, above] = [reachedFrom(successors, sink), reachedFrom(predecessors, sink)];
    if (members.size === successors.length) return jumps;
    const from = [...members].find((state) => !jumps.has(state));
    if (from === undefined) return undefined;
    // A source that does not lead here, or else one that also leads elsewhere, keeps a way out open.
    const leadsAway = (source: number): boolean =>
      [...reachedFrom(successors, source)].some((state) => !above.has(state));
    const to = sources.find((source) => !above.has(source)) ?? sources.find(leadsAway) ?? sources[0];
    jumps.set(from, { to });
    successors[from].push(to);
    predecessors[to].push(from);
  }
}

/** A ring through all the states with one step marked makes any machine reduced and strongly connected. */
function ring({ states }: StateTable): Jumps {
  return new Map(states.map((_, state) => [state, { to: (state + 1) % states.length, marked: state === 0 }]));
}

/** A state table in which no transition fault is partial. */
export async function addTransitions(problem: RedesignProblem): Promise<Redesigned> {
  const { circuit, held, budget } = problem;
  const proved = async (jumps: Jumps): Promise<Redesigned | undefined> => {
    const built = withJumps(circuit, jumps);
    const notes = problem.cutShort ? [CUT_SHORT] : [];
    const proof = proofIn(await problem.classify(built.circuit, "transition", SHARE));
    return proof && { ...built, proof, kept: [], notes };
  };
  const connecting = connectingJumps(holding(circuit, held).table as StateTable);
  for (const jumps of [new Map(), ...(connecting?.size ? [connecting] : [])]) {
    const found = await proved(jumps);
    if (found) return found;
  }
  let jumps = ring(circuit.table as StateTable);
  let best: Redesigned = { ...withJumps(circuit, jumps), proof: "Theorem 6", kept: [], notes: [] };
  for (const state of [...jumps.keys()].reverse()) {
    if (budget.spent) break;
    const fewer = new Map([...jumps].filter(([from]) => from !== state));
    const found = await proved(fewer);
    if (found) [jumps, best] = [fewer, found];
  }
  return { ...best, notes: problem.cutShort || budget.spent ? [CUT_SHORT] : [] };
}
