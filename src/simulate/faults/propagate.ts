// One node changed in 128 patterns at once, within one cycle. A work row holds the lanes in which its literal
// differs from the good circuit.
import { GOOD } from "../good-kernels.js";
import { BitSet } from "../wasm/bit-set.js";
import { WordList } from "../wasm/list.js";
import { int, type IntCell, vec, when } from "../wasm/statements.js";
import { type Int, NO_LANES, type Vec } from "../wasm/values.js";
import { COMPLEMENT, FAULTS, goodOf, NODE_SHIFT, nodeOf, NodeRecord, numberOf, workOf } from "./layout.js";

const { pending, changed } = FAULTS.cells;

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

/**
 * Changes a node with several uses in the lanes that are asked, and follows the change to the roots. Once it
 * has narrowed to one later node, the lanes that were asked of that node are settled by its answer.
 */
export function propagate({ rails, differences }: Screening, origin: Int, record: NodeRecord, effort: IntCell): Vec {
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
    effort.add(1);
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
