// Faults one at a time on 128 patterns at once, within one cycle: where does each change a root?
// A work row holds the lanes in which its literal differs from the good circuit.
import { GOOD, validLanes } from "../good-kernels.js";
import { StuckAt } from "../schedule.js";
import { BitSet } from "../wasm/bit-set.js";
import { WordList } from "../wasm/list.js";
import { forRange, int, intAt, vec, when, whileTrue } from "../wasm/statements.js";
import { type Int, NO_LANES, type Vec } from "../wasm/values.js";
import { COMPLEMENT, workOf, FAULTS, goodOf, NODE_SHIFT, nodeOf, NodeRecord, numberOf } from "./layout.js";

const { pending, asking: askingSet, visited, changed, sites, results } = FAULTS.cells;

/** What it means for a change to travel. */
export interface Screening {
  /** Where a literal lets a change through an AND, or counts as 1 for a fault that is to change it. */
  passes(literal: Int): Vec;
  /** How many of a node's two differences are used. */
  readonly rails: 1 | 2;
  /** The differences of an AND. */
  differences(node: Int, first: Int, second: Int): Vec[];
}

const faulty = (literal: Int, difference: Int = literal): Vec => goodOf(literal).xor(workOf(difference));
const mayBeOne = (literal: Int): Vec => goodOf(literal.xor(COMPLEMENT)).not();

/** Exact, where every value is known. */
export const BINARY: Screening = {
  passes: goodOf,
  rails: 1,
  differences: (node, a, b) => [
    faulty(a, nodeOf(a))
      .and(faulty(b, nodeOf(b)))
      .xor(goodOf(node)),
  ],
};

/** Exactly the lanes in which a root takes the opposite of a known value. */
export const TERNARY: Screening = {
  passes: goodOf,
  rails: 2,
  differences: (node, a, b) => [
    faulty(a).and(faulty(b)).xor(goodOf(node)),
    faulty(int(a.xor(COMPLEMENT)))
      .or(faulty(int(b.xor(COMPLEMENT))))
      .xor(goodOf(node.plus(COMPLEMENT))),
  ],
};

/** At least the lanes in which a root changes in any way, be it only to or from unknown. */
export const TAINT: Screening = {
  passes: mayBeOne,
  rails: 1,
  differences(_, a, b) {
    const [taintA, taintB] = [a, b].map((literal) => vec(workOf(nodeOf(literal))));
    return [taintA.and(taintB.or(mayBeOne(b))).or(taintB.and(mayBeOne(a)))];
  },
};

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

/**
 * Changes a node with several uses in the lanes that are asked, and follows the change to the roots. Once it
 * has narrowed to one later node, the lanes that were asked of that node are settled by its answer.
 */
function propagate({ rails, differences }: Screening, origin: Int, record: NodeRecord): Vec {
  const queue = new BitSet(pending, GOOD.cells.size);
  const [open, found, last, touched] = [vec(record.row("asked")), vec(NO_LANES), int(0), new WordList(changed)];
  const setDifferences = (node: Int, values: readonly Vec[]): void =>
    values.slice(0, rails).forEach((value, rail) => workOf(rail ? node.plus(COMPLEMENT) : node).set(value));
  const spread = (node: Int, own: NodeRecord, values: readonly Vec[]): void => {
    setDifferences(node, values);
    touched.push(node);
    own.forFanouts((fanout) =>
      when(fanout.above(numberOf(node)), () => {
        queue.add(fanout);
        last.set(fanout.above(last).choose(fanout, last));
      }),
    );
  };
  spread(origin, record, [open, open]);
  queue.drain(numberOf(origin), last, (number) => {
    const node = int(number.shl(NODE_SHIFT));
    const own = new NodeRecord(node);
    const values = differences(node, int(own.word("first")), int(own.word("second"))).map(vec);
    const opposite = values.reduce((a: Vec, b) => a.and(b), open);
    const differs = (rails === 1 ? values[0] : values[0].or(values[1])).and(open).any();
    const settle = (seen: Vec, settled: Vec): void => {
      found.set(found.or(seen));
      open.set(open.andNot(settled));
    };
    when(own.has("root"), () => settle(opposite, opposite));
    when(number.equals(last), () => settle(opposite.and(own.row("reaching")), own.row("asked")));
    when(differs, () => spread(node, own, values));
  });
  touched.forEach((node) => setDifferences(node, [NO_LANES, NO_LANES]));
  return found;
}

function firstLane(lanes: Vec): Int {
  const first = int(-1);
  for (const word of [3, 2, 1, 0])
    first.set(
      lanes.word(word).choose(
        lanes
          .word(word)
          .lowestBit()
          .plus(32 * word),
        first,
      ),
    );
  return first;
}

/**
 * For each of `count` sites, the first lane in which it changes a root, or -1. Questions flow forward through
 * nodes with one use, and answers flow back, so only a node with several uses is ever simulated, and only once.
 */
export function screen(screening: Screening, count: Int): void {
  const asking = new BitSet(askingSet, GOOD.cells.size);
  const ask = (node: Int, lanes: Vec): void =>
    when(lanes.any(), () => {
      const row = new NodeRecord(node).row("asked");
      row.set(row.or(lanes));
      asking.add(int(numberOf(node)));
    });
  const forSites = (body: (node: Int, record: NodeRecord, active: Vec, offset: Int) => void): void =>
    forRange(0, count.shl(2), 4, (offset) => {
      const site = int(intAt(sites.plus(offset)));
      const node = int(site.shr(2).shl(NODE_SHIFT));
      const record = new NodeRecord(node);
      body(node, record, activation(screening, site, node, record), offset);
    });
  const userOf = (record: NodeRecord): Int => int(intAt(record.word("fanouts")).shl(NODE_SHIFT));
  const passed = (record: NodeRecord): Vec => vec(record.row("asked").and(screening.passes(record.word("side"))));

  forSites((node, _, active) => ask(node, active));
  const asked = new WordList(visited);
  asking.drain(0, GOOD.cells.size.minus(1), (number) => {
    const node = int(number.shl(NODE_SHIFT));
    const record = new NodeRecord(node);
    asked.push(node);
    when(record.word("side"), () => ask(userOf(record), passed(record)));
  });

  const entry = int(asked.end);
  whileTrue(entry.above(visited), () => {
    entry.add(-4);
    const node = int(intAt(entry));
    const record = new NodeRecord(node);
    const reaching = record.row("reaching");
    when(
      record.word("side"),
      () => reaching.set(passed(record).and(new NodeRecord(userOf(record)).row("reaching"))),
      () =>
        when(
          record.has("root"),
          () => reaching.set(record.row("asked")),
          () => reaching.set(propagate(screening, node, record)),
        ),
    );
  });

  forSites((_, record, active, offset) =>
    intAt(results.plus(offset)).set(firstLane(vec(active.and(record.row("reaching"))))),
  );
  asked.forEach((node) => {
    const record = new NodeRecord(node);
    for (const field of ["asked", "reaching"] as const) record.row(field).set(NO_LANES);
  });
}
