import { type Circuit, completed, stateText } from "../circuit/circuit.js";
import { asCube } from "../circuit/cube.js";
import { refuseUpsets } from "../circuit/fault-models.js";
import { type PatternOptions, resolvePatterns } from "../circuit/patterns.js";
import { alignPorts } from "../circuit/ports.js";
import { unpackVectors } from "../circuit/vectors.js";
import { cubesOf } from "../solve/bdd/inspect.js";
import { factsOf, isStronglyConnected, type MachineFacts, statesAfter } from "../statespace/explicit/facts.js";
import { listedStateCount, type Machine, Tabulator } from "../statespace/explicit/machine.js";
import { directSum, type Partition, partitionsOf } from "../statespace/explicit/partition.js";
import { domainOfPair, type Side, sideOf } from "../statespace/model/fault-domain.js";
import { MOST_LISTED_FLIPFLOPS } from "../statespace/model/listed-states.js";
import { withinSteps } from "../statespace/step-limit.js";
import { toBits } from "../support/bits.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { addTo } from "../support/multimap.js";
import type { Steps } from "../support/steps.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import { grouped, plural } from "../support/words.js";
import { completionNotes } from "./completion-notes.js";

const STEPS_TO_EXPLAIN = 50_000_000;
/** In the state table, the partitions or the responses. */
const MOST_CELLS = 2_000_000;

export interface ExplainOptions extends PatternOptions, AnalysisOptions {
  /** A faulty circuit. Its states join the good ones in a direct sum, with a prime on their names. */
  readonly against?: Circuit;
}

export interface ResponseRow {
  readonly state: string;
  readonly response: readonly string[];
  readonly final: string;
  /** Against a faulty circuit: the states of the other circuit that give the same response. */
  readonly sameAs?: readonly string[];
}

export interface Explanation extends MachineFacts, Tagged<"Explanation"> {
  readonly circuit: Circuit;
  readonly faulty?: Circuit;
  readonly states: readonly string[];
  readonly faultyStates?: readonly string[];
  /** An input is a cube, with `-` for either value. */
  readonly table: readonly { state: string; input: string; next: string; output: string }[];
  /** At step k, states share a block iff no k inputs tell them apart. The last step is state equivalence. */
  readonly partitions: readonly { step: number; blocks: readonly (readonly string[])[] }[];
  /** The groups of two or more equivalent states. */
  readonly equivalent: readonly (readonly string[])[];
  /** Where `synchronizing` leads. */
  readonly synchronizedTo: string | null;
  readonly faultyStronglyConnected?: boolean;
  readonly patterns?: readonly string[];
  readonly responses?: readonly ResponseRow[];
  readonly notes: readonly string[];
}

function namesOf(side: Side, mark: string): string[] {
  const bitsOf = (state: number): string => toBits(state, side.graph.flipflops);
  return Array.from({ length: listedStateCount(side) }, (_, state) => stateText(side.circuit, bitsOf(state)) + mark);
}

function blocksOf(partition: Partition, names: readonly string[]): string[][] {
  const blocks: string[][] = [];
  partition.forEach((block, state) => (blocks[block] ??= []).push(names[state]));
  return blocks.filter(Boolean);
}

function checkSize(cells: number, what: string, subject?: string): void {
  if (cells > MOST_CELLS) throw new InputError(`the limit is ${grouped(MOST_CELLS)} entries in ${what}`, { subject });
}

function* tableOf({ bdd, levels }: Tabulator, machine: Machine, names: readonly string[]): Steps<Explanation["table"]> {
  const rows: Explanation["table"][number][] = [];
  for (const [state, moves] of machine.entries()) {
    for (const { inputs, next, output } of moves) {
      for (const cube of cubesOf(bdd, inputs, levels, MOST_CELLS / 4))
        rows.push({ state: names[state], input: asCube(cube), next: names[next], output });
      checkSize(4 * rows.length, "a state table");
    }
    yield;
  }
  return rows;
}

function* responsesOf(
  tables: Tabulator,
  machine: Machine,
  names: readonly string[],
  patterns: readonly string[],
): Steps<ResponseRow[]> {
  checkSize(machine.length * patterns.length, "a table of responses", "patterns");
  const runs = machine.map((_, state) => ({ state, response: [] as string[] }));
  for (const input of patterns) {
    const moveOf = tables.movesOn(machine, input);
    for (const run of runs) {
      const { output, next } = moveOf(run.state);
      run.response.push(output);
      run.state = next;
    }
    yield;
  }
  const rows = runs.map(({ state, response }, initial) => ({ state: names[initial], response, final: names[state] }));
  const goodCount = tables.good.length;
  if (machine.length === goodCount) return rows;
  const givers = new Map<string, string[]>();
  const keyOf = (state: number, ofGood: boolean): string => `${ofGood} ${rows[state].response.join()}`;
  rows.forEach((row, state) => addTo(givers, keyOf(state, state < goodCount), row.state));
  return rows.map((row, state) => ({ ...row, sameAs: givers.get(keyOf(state, state >= goodCount)) ?? [] }));
}

type Findings = Omit<Explanation, "circuit" | "faulty" | "notes" | typeof Symbol.toStringTag>;

function* study(
  tables: Tabulator,
  faultySide: Side | undefined,
  patterns: readonly string[] | undefined,
): Steps<Findings> {
  const faulty = faultySide && (yield* tables.tabulate(faultySide));
  const machine = faulty ? directSum(tables.good, faulty) : tables.good;
  const [states, faultyStates] = [namesOf(tables.side, ""), faultySide ? namesOf(faultySide, "'") : []];
  const names = [...states, ...faultyStates];
  const partitions = yield* partitionsOf(tables.bdd, machine);
  checkSize(partitions.length * machine.length, "the partitions");
  const facts = yield* factsOf(tables);
  return {
    states,
    table: yield* tableOf(tables, machine, names),
    partitions: partitions.map((partition, step) => ({ step, blocks: blocksOf(partition, names) })),
    equivalent: blocksOf(partitions[partitions.length - 1], names).filter((block) => block.length > 1),
    ...facts,
    synchronizedTo: facts.synchronizing && names[statesAfter(tables, machine, [0], facts.synchronizing)[0]],
    ...(faulty && { faultyStates, faultyStronglyConnected: isStronglyConnected(faulty) }),
    ...(patterns && { patterns, responses: yield* responsesOf(tables, machine, names, patterns) }),
  };
}

function checkListable({ circuit, graph }: Side): void {
  refuseUpsets([circuit.faults], "a state table", "explain the circuit without it");
  if (graph.flipflops === 0)
    throw new InputError(`${circuit.name} has no flip-flops, so it has no states to explain`, {
      hint: "simulate gives its truth table",
    });
  if (graph.flipflops > MOST_LISTED_FLIPFLOPS) {
    const size = `${circuit.name} has ${plural(graph.flipflops, "flip-flop")}`;
    throw new InputError(`${size}, and states are listed for up to ${MOST_LISTED_FLIPFLOPS}`, {
      hint: "classify works without listing them",
    });
  }
}

/** A machine's state table and what follows from it; with `patterns`, the response from every initial state. */
export async function explain(circuit: Circuit, options: ExplainOptions = {}): Promise<Explanation> {
  const { against } = options;
  const budget = Budget.of(options);
  const [first, second] = against ? alignPorts(completed(circuit), completed(against)) : [completed(circuit)];
  const { good, mutants } = second
    ? domainOfPair(first, second, "unknown", "unknown")
    : { good: sideOf(first, "unknown"), mutants: [] };
  [good, ...mutants].forEach(checkListable);
  const vectors = options.patterns === undefined ? undefined : resolvePatterns(circuit, options);
  if (vectors?.unknown) throw new InputError("a table of responses needs patterns without x", { subject: "patterns" });

  const progress = { task: "listing states", done: 0 };
  const tables = await budget.run(Tabulator.of(good, STEPS_TO_EXPLAIN), progress);
  const work =
    tables && withinSteps(tables.bdd, STEPS_TO_EXPLAIN, study(tables, mutants[0], vectors && unpackVectors(vectors)));
  const findings = work && (await budget.run(work, progress));
  if (!findings)
    throw new InputError(
      `the state table of ${circuit.name} is too large to list${budget.spent ? " within the budget" : ""}`,
    );
  const notes = completionNotes(against ? [circuit, against] : [circuit]);
  return tagged("Explanation", withHidden({ ...findings, notes }, { circuit, faulty: against }));
}
