// Differences from the good circuit spread event by event, so a cycle costs what the faults disturb.
import { BitSet } from "../../simulate/wasm/bit-set.js";
import { WordList } from "../../simulate/wasm/list.js";
import { byteAt, forRange, int, intAt, vec, vecAt, when, whileTrue } from "../../simulate/wasm/statements.js";
import { constant, type Int, LANE_BYTES, NO_LANES, type Vec } from "../../simulate/wasm/values.js";
import {
  CELL_HEAD,
  COMPLEMENT,
  differenceOf,
  DIFFERENCES,
  fieldOf,
  lanesAt,
  NODE_BYTES,
  NODE_SHIFT,
  SETTINGS,
  Sink,
} from "./layout.js";

const at = SETTINGS.cells;

const mux = (select: Vec, yes: Vec, no: Vec): Vec => yes.and(select).or(no.andNot(select));
const operandsOf = (node: Int): Int[] => (["select", "yes", "no"] as const).map((field) => int(fieldOf(node, field)));

function setRows(node: Int, ones: Vec): void {
  vecAt(node).set(ones);
  vecAt(node, COMPLEMENT).set(ones.not());
}

/** The good rows of all gates, from those of the sources. */
export function evaluate(): void {
  forRange(at.firstGate, at.firstSink, NODE_BYTES, (node) => {
    const [select, yes, no] = operandsOf(node).map((literal) => vec(vecAt(literal)));
    setRows(node, vec(mux(select, yes, no)));
  });
}

/**
 * Gives each bit of state, in each cycle of the block but the first, its next value of the cycle before. Tells whether
 * that changed anything. With `evaluate` in turn, each round makes at least one more cycle right.
 */
export function clock(): Int {
  const changes = int(0);
  forRange(at.firstStateSink, at.end, NODE_BYTES, (sink) => {
    const [next, bit] = [int(fieldOf(sink, "yes")), int(fieldOf(sink, "no"))];
    for (const offset of [12, 8, 4, 0]) {
      const carry = offset === 0 ? intAt(bit).and(1) : intAt(next, offset - 4).shr(31);
      const word = int(intAt(next, offset).shl(1).or(carry));
      changes.set(changes.or(word.xor(intAt(bit, offset))));
      intAt(bit, offset).set(word);
      intAt(bit, COMPLEMENT + offset).set(word.xor(-1));
    }
  });
  return changes;
}

class Events {
  private readonly queue: BitSet = new BitSet(at.queue, at.end.shr(NODE_SHIFT));
  private readonly changed: WordList = new WordList(at.changed);

  /** Gives a node its difference, and its readers a visit. */
  raise(node: Int, difference: Int): void {
    fieldOf(node, "difference").set(difference);
    this.changed.push(node);
    forRange(fieldOf(node, "fanouts"), fieldOf(node, "fanoutsEnd"), 4, (entry) => this.queue.add(int(intAt(entry))));
  }

  /** `gate` gives a gate's difference. `sink` hears of each sink whose driver differs. Leaves no node with a difference. */
  settle(gate: (node: Int) => Int, sink: (target: Int, difference: Int) => void): void {
    const firstSink = int(at.firstSink);
    this.queue.drain(at.firstGate.shr(NODE_SHIFT), int(at.end.shr(NODE_SHIFT).minus(1)), (number) => {
      const node = int(number.shl(NODE_SHIFT));
      const visitGate = (): void => {
        const difference = gate(node);
        when(difference, () => this.raise(node, difference));
      };
      when(node.below(firstSink), visitGate, () =>
        sink(int(fieldOf(node, "no")), int(differenceOf(fieldOf(node, "yes")))),
      );
    });
    this.changed.forEach((node) => fieldOf(node, "difference").set(0));
  }
}

const alarmedOrWrong = (target: Int): Int => int(target.equals(Sink.alarm).choose(at.alarmed, at.wrong));

/**
 * Upsets one bit in each `live` cycle of the block, each time for that cycle alone. Marks the cycles in which an
 * output or an alarm then differs, those after which the bit still does (`kept`), and those after which another does.
 */
export function screen(bit: Int): void {
  const [events, free] = [new Events(), int(at.scratch)];
  for (const result of [at.wrong, at.alarmed, at.spread, at.kept]) lanesAt(result).set(NO_LANES);
  events.raise(bit, at.live);
  events.settle(
    (node) => {
      const [select, yes, no] = operandsOf(node).map((literal) =>
        vec(vecAt(literal).xor(lanesAt(differenceOf(literal)))),
      );
      const lanes = vec(mux(select, yes, no).xor(vecAt(node)));
      lanesAt(free).set(lanes);
      const difference = int(lanes.any().choose(free, 0));
      free.add(LANE_BYTES);
      return difference;
    },
    (target, difference) => {
      const ofState = target.equals(bit).choose(at.kept, at.spread);
      const result = lanesAt(int(target.above(Sink.alarm).choose(ofState, alarmedOrWrong(target))));
      result.set(result.or(lanesAt(difference)));
    },
  );
}

/**
 * One cycle of the block, for a group of faulty circuits whose states are in the cells. Leaves the next states in the
 * spare cells and swaps the two. Tells whether an output or an alarm differed.
 */
export function step(cycle: Int): Int {
  const [events, free, width, shown] = [new Events(), int(at.scratch), int(at.width), int(0)];
  const [byte, shift, nextCell] = [int(cycle.shr(3)), int(cycle.and(7)), int(at.spareCells)];
  const goodByte = (literal: Int): Int => byteAt(literal.plus(byte));
  /** Writes a difference, and tells whether it has a lane. */
  const write = (into: Int, lanes: (offset: Int) => Vec): Int => {
    const any = vec(NO_LANES);
    forRange(0, width, LANE_BYTES, (offset) => {
      const value = vec(lanes(offset));
      lanesAt(into.plus(offset)).set(value);
      any.set(any.or(value));
    });
    return any.any();
  };

  const [cell, cellsEnd] = [int(at.cells), int(at.cellsEnd)];
  whileTrue(cell.below(cellsEnd), () => {
    events.raise(int(intAt(cell)), cell.plus(CELL_HEAD).minus(DIFFERENCES));
    cell.add(width.plus(CELL_HEAD));
  });
  events.settle(
    (node) => {
      const [select, yes, no] = operandsOf(node);
      const taken = int(goodByte(select).shr(shift).and(1).choose(yes, no));
      const [ofSelect, difference] = [int(differenceOf(select)), int(differenceOf(taken))];
      // Where the select is right, the gate differs as the pin that it takes. Elsewhere it takes the other one.
      when(ofSelect, () => {
        const ofOther = int(differenceOf(yes.xor(no).xor(taken)));
        const unlike = int(goodByte(yes).xor(goodByte(no)).shr(shift).and(1));
        const combine = (): void => {
          const mask = vec(constant(0).minus(unlike).splat());
          const any = write(free, (offset) =>
            mux(
              vec(lanesAt(ofSelect.plus(offset))),
              lanesAt(ofOther.plus(offset)).xor(mask),
              lanesAt(difference.plus(offset)),
            ),
          );
          difference.set(any.choose(free, 0));
          free.add(any.choose(width, 0));
        };
        when(difference.or(ofOther), combine, () => difference.set(unlike.choose(ofSelect, 0)));
      });
      return difference;
    },
    (target, difference) => {
      const live = int(at.live);
      const lanes = (offset: Int): Vec => lanesAt(difference.plus(offset)).and(lanesAt(live.plus(offset)));
      const store = (): void => {
        intAt(nextCell).set(target);
        nextCell.add(write(int(nextCell.plus(CELL_HEAD).minus(DIFFERENCES)), lanes).choose(width.plus(CELL_HEAD), 0));
      };
      when(target.above(Sink.alarm), store, () => {
        const result = alarmedOrWrong(target);
        shown.set(shown.or(write(result, (offset) => lanesAt(result.plus(offset)).or(lanes(offset)))));
      });
    },
  );
  const used = int(at.cells);
  at.cells.set(at.spareCells);
  at.cellsEnd.set(nextCell);
  at.spareCells.set(used);
  return shown;
}
