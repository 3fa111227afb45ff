// Up to 128 faults at once, one to a lane, cycle after cycle. Only the group's region is evaluated: the fault
// sites, and the fan-outs of every node that has differed from the good circuit. It grows as differences spread.
import { GOOD } from "../good-kernels.js";
import { BitSet } from "../wasm/bit-set.js";
import { forBits, forRange, int, intAt, vec, vecAt, type VecCell, when, whileTrue } from "../wasm/statements.js";
import { type Int, LANE_BYTES, NO_LANES, type Vec } from "../wasm/values.js";
import { CELL_WORDS, FAULTS, masksOf, NODE_SHIFT, NodeRecord, numberOf } from "./layout.js";
import { assign, exclusiveOr, faultyNode, faultyOf, Region, type Values } from "./region.js";

const { pending, results, live: liveLanes, cells } = FAULTS.cells;
const { size, firstAnd } = GOOD.cells;

function evaluateAnd({ complete }: Values, node: Int, first: Int, second: Int): void {
  const [[a, notA], [b, notB]] = [first, second].map(faultyOf);
  assign(faultyNode(node), complete([a.and(b), notA.or(notB)]));
}

/** An AND that may have no entry yet. Without a fault its injection is empty. */
function evaluateWithFaults({ complete }: Values, node: Int, record: NodeRecord): void {
  const [[a, notA], [b, notB]] = [record.word("first"), record.word("second")].map(int).map(faultyOf);
  const [firstHigh, secondHigh, low] = masksOf(record);
  const ones = a.or(firstHigh).and(b.or(secondHigh)).andNot(low);
  const zeros = notA.andNot(firstHigh).or(notB.andNot(secondHigh)).or(low);
  assign(faultyNode(node), complete([ones, zeros]));
}

/** Whether a node differs whose fan-outs may be outside the region. */
function escaped(region: Region, live: Vec): Int {
  const lanes = vec(NO_LANES);
  region.frontier.forEach((node) => lanes.set(lanes.or(region.differs(node))));
  return lanes.and(live).any();
}

/** Finishes this cycle event by event, and takes what it meets into the region. */
function grow(region: Region, live: Vec): void {
  const queue = new BitSet(pending, size);
  const expand = (record: NodeRecord): void => {
    record.raise("expanded");
    record.forFanouts((fanout) => queue.add(fanout));
  };
  region.frontier.forEach((node) => when(region.differs(node).and(live).any(), () => expand(new NodeRecord(node))));
  // Flip-flops have lower numbers than what feeds them, so it takes a second pass to admit them.
  forRange(0, 2, 1, (pass) =>
    queue.drain(0, pass.choose(firstAnd, size).minus(1), (number) => {
      const node = int(number.shl(NODE_SHIFT));
      const record = new NodeRecord(node);
      region.admit(node, record);
      when(number.below(firstAnd).isZero(), () => {
        const [ones, zeros] = faultyNode(node).map(vec);
        evaluateWithFaults(region.values, node, record);
        when(region.values.differing(faultyNode(node), [ones, zeros]).and(live).any(), () => expand(record));
      });
    }),
  );
  region.entries.merge();
  region.frontier.filter((node) =>
    when(new NodeRecord(node).has("expanded").isZero(), () => region.frontier.push(node)),
  );
}

/** Gives each lane that an output shows its result, and retires it. */
function detect(region: Region, live: VecCell, cycle: Int): void {
  const shown = vec(NO_LANES);
  region.outputs.forEach((node) => {
    const [[ones, zeros], [goodOne, goodZero]] = [faultyNode(node), region.good(node)];
    shown.set(shown.or(ones.and(goodZero)).or(zeros.and(goodOne)));
  });
  shown.set(shown.and(live));
  when(shown.any(), () => {
    live.set(live.andNot(shown));
    for (const word of [0, 1, 2, 3])
      forBits(shown.word(word), (lane) => intAt(results.plus(lane.shl(2)), 128 * word).set(cycle));
  });
}

const nextOf = (flipflop: Int): Int => int(new NodeRecord(flipflop).word("first"));

/** Writes a cell for each flip-flop that will differ in the next cycle, and gives the end of the cells. */
function saveState(region: Region, live: Vec): Int {
  const cell = int(cells);
  region.flipflops.forEach((node) => {
    const [ones, zeros] = exclusiveOr(faultyNode(node), region.goodLiteral(nextOf(node))).map((rail) =>
      vec(rail.and(live)),
    );
    intAt(cell).set(numberOf(node));
    assign([vecAt(cell, 4), vecAt(cell, 4 + LANE_BYTES)], [ones, zeros]);
    cell.add(
      ones
        .or(zeros)
        .any()
        .choose(4 * CELL_WORDS, 0),
    );
  });
  return cell;
}

/** Names a fault site, or a flip-flop that differs, for the next group. */
export function include(number: Int): void {
  new BitSet(pending, size).add(number);
}

/** Runs the group that has been set up for `cycles` cycles, or until all its faults are detected. Gives the end of the cells. */
export function runGroup(values: Values, cycles: Int): Int {
  const [region, live, cycle] = [new Region(values), vec(vecAt(liveLanes)), int(0)];
  whileTrue(cycle.below(cycles).and(live.any()), () => {
    region.beginCycle(cycle);
    region.entries.forEach((...entry) => evaluateAnd(values, ...entry));
    // The first growth admits what was included, and the second follows the flip-flops among it.
    forRange(0, cycle.choose(escaped(region, live), 2), 1, () => grow(region, live));
    detect(region, live, cycle);
    // In any order, since no flip-flop feeds another without a node between them.
    region.flipflops.forEach((node) => assign(faultyNode(node), values.complete(faultyOf(nextOf(node)))));
    cycle.add(1);
  });
  const end = saveState(region, live);
  region.clear();
  return end;
}
