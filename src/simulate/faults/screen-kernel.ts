// Where does each fault change a root, within one cycle? Questions flow forward through nodes with one use, and
// answers flow back, so only a node with several uses is ever simulated, and only once for all faults.
import { GOOD, validLanes } from "../good-kernels.js";
import { StuckAt } from "../schedule.js";
import { BitSet } from "../wasm/bit-set.js";
import { forRange, int, intAt, vec, when, whileTrue } from "../wasm/statements.js";
import { type Int, NO_LANES, type Vec } from "../wasm/values.js";
import { COMPLEMENT, FAULTS, NODE_SHIFT, NodeRecord, numberOf } from "./layout.js";
import { propagate, type Screening } from "./propagate.js";

const { asking, asked, askedEnd, sites, results } = FAULTS.cells;

/** A call returns after about this many evaluations, for an interrupt, and for the engine to swap in optimized code. */
const MOST_EFFORT = 50_000;

/** The lanes in which the fault changes its node. */
function activation({ passes }: Screening, site: Int, node: Int, record: NodeRecord): Vec {
  const [place, lanes] = [int(site.and(3)), vec(validLanes())];
  when(
    place.below(StuckAt.First1),
    () => lanes.set(lanes.and(passes(node.plus(place.times(COMPLEMENT))))),
    () => {
      const stuck = int(place.equals(StuckAt.First1).choose(record.word("first"), record.word("second")));
      const other = record.word("first").xor(record.word("second")).xor(stuck);
      lanes.set(lanes.and(passes(stuck.xor(COMPLEMENT))).and(passes(other)));
    },
  );
  return lanes;
}

function forSites(screening: Screening, count: Int, body: (node: Int, active: Vec, offset: Int) => void): void {
  forRange(0, count.shl(2), 4, (offset) => {
    const site = int(intAt(sites.plus(offset)));
    const node = int(site.shr(2).shl(NODE_SHIFT));
    body(node, activation(screening, site, node, new NodeRecord(node)), offset);
  });
}

/** For a node with one use: the node that uses it, and the asked lanes that get through to it. */
const userOf = (record: NodeRecord): Int => int(intAt(record.word("fanouts")).shl(NODE_SHIFT));
const passed = ({ passes }: Screening, record: NodeRecord): Vec =>
  vec(record.row("asked").and(passes(record.word("side"))));

/** Forgets the last questions, and lists the nodes that `count` sites change, ascending. Gives the end of that list. */
export function ask(screening: Screening, count: Int): Int {
  forRange(asked, askedEnd, 4, (entry) => {
    const record = new NodeRecord(intAt(entry));
    for (const field of ["asked", "reaching"] as const) record.row(field).set(NO_LANES);
  });
  askedEnd.set(asked);
  const queue = new BitSet(asking, GOOD.cells.size);
  const askOf = (node: Int, lanes: Vec): void =>
    when(lanes.any(), () => {
      const row = new NodeRecord(node).row("asked");
      row.set(row.or(lanes));
      queue.add(int(numberOf(node)));
    });
  forSites(screening, count, askOf);
  queue.drain(0, GOOD.cells.size.minus(1), (number) => {
    const node = int(number.shl(NODE_SHIFT));
    const record = new NodeRecord(node);
    intAt(askedEnd).set(node);
    askedEnd.add(4);
    when(record.word("side"), () => askOf(userOf(record), passed(screening, record)));
  });
  return askedEnd;
}

/** Answers some of the listed nodes, backwards from `end`. Gives the end of those that are left. */
export function answer(screening: Screening, end: Int): Int {
  const [entry, effort] = [int(end), int(0)];
  whileTrue(entry.above(asked).and(effort.below(MOST_EFFORT)), () => {
    entry.add(-4);
    const node = int(intAt(entry));
    const record = new NodeRecord(node);
    const reaching = record.row("reaching");
    const simulate = (): void => reaching.set(propagate(screening, node, record, effort));
    when(
      record.word("side"),
      () => reaching.set(passed(screening, record).and(new NodeRecord(userOf(record)).row("reaching"))),
      () => when(record.has("root"), () => reaching.set(record.row("asked")), simulate),
    );
  });
  return entry;
}

/** The result of each site: the first lane in which it changes a root, or -1. */
export function report(screening: Screening, count: Int): void {
  forSites(screening, count, (node, active, offset) => {
    const [lanes, first] = [vec(active.and(new NodeRecord(node).row("reaching"))), int(-1)];
    for (const index of [3, 2, 1, 0]) {
      const word = int(lanes.word(index));
      first.set(word.choose(word.lowestBit().plus(32 * index), first));
    }
    intAt(results.plus(offset)).set(first);
  });
}
