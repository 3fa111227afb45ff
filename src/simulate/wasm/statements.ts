// Statements of a kernel. Each appends to the function that `assemble` is recording, so an ordinary
// TypeScript function that calls them is a macro.
import { type FunctionBody, I32, unsigned, V128 } from "./module.js";
import { type Code, codeOf, Int, type IntLike, simd, Vec } from "./values.js";

const [BLOCK, LOOP, IF, ELSE, END, BRANCH_IF, NO_RESULT] = [0x02, 0x03, 0x04, 0x05, 0x0b, 0x0d, 0x40];
const [GET_LOCAL, SET_LOCAL] = [0x20, 0x21];

let recording: FunctionBody;

function emit(...parts: readonly Code[]): void {
  for (let i = 0; i < parts.length; i++) recording.code.push(...parts[i]);
}

/** A local or a place in memory. `set` emits the address, the value, and then the store. */
export class IntCell extends Int {
  constructor(
    private readonly address: Code,
    load: Code,
    private readonly store: Code,
  ) {
    super(address.concat(load));
  }
  set(value: IntLike): void {
    emit(this.address, codeOf(value), this.store);
  }
  add(value: IntLike): void {
    this.set(this.plus(value));
  }
}

export class VecCell extends Vec {
  constructor(
    private readonly address: Code,
    load: Code,
    private readonly store: Code,
  ) {
    super(address.concat(load));
  }
  set(value: Vec): void {
    emit(this.address, value.code, this.store);
  }
}

function local(type: number): [address: Code, load: Code, store: Code] {
  const index = unsigned(recording.parameters + recording.locals.push(type) - 1);
  return [[], [GET_LOCAL].concat(index), [SET_LOCAL].concat(index)];
}

/** A new local that holds the value as it is now. */
export function int(value: IntLike): IntCell {
  const cell = new IntCell(...local(I32));
  cell.set(value);
  return cell;
}

export function vec(value: Vec): VecCell {
  const cell = new VecCell(...local(V128));
  cell.set(value);
  return cell;
}

function access(address: IntLike, offset: number, load: Code, store: Code): [Code, Code, Code] {
  const immediate = unsigned(offset);
  return [codeOf(address), load.concat(0, immediate), store.concat(0, immediate)];
}

export const byteAt = (address: IntLike, offset = 0): IntCell =>
  new IntCell(...access(address, offset, [0x2d], [0x3a]));
export const halfAt = (address: IntLike, offset = 0): IntCell =>
  new IntCell(...access(address, offset, [0x2f], [0x3b]));
export const intAt = (address: IntLike, offset = 0): IntCell => new IntCell(...access(address, offset, [0x28], [0x36]));
export const vecAt = (address: IntLike, offset = 0): VecCell =>
  new VecCell(...access(address, offset, simd(0), simd(11)));
/** One word of memory in all four words. */
export const splatAt = (address: IntLike, offset = 0): Vec =>
  new Vec([...codeOf(address), ...simd(9), 0, ...unsigned(offset)]);

export function when(condition: Int, then: () => void, otherwise?: () => void): void {
  emit(condition.code, [IF, NO_RESULT]);
  then();
  if (otherwise) {
    emit([ELSE]);
    otherwise();
  }
  emit([END]);
}

export function whileTrue(condition: Int, body: () => void): void {
  emit([BLOCK, NO_RESULT], condition.isZero().code, [BRANCH_IF, 0, LOOP, NO_RESULT]);
  body();
  emit(condition.code, [BRANCH_IF, 0, END, END]);
}

/** From `first` up to but not including `end`, which is evaluated once. */
export function forRange(first: IntLike, end: IntLike, step: number, body: (at: Int) => void): void {
  const [at, limit] = [int(first), int(end)];
  whileTrue(at.below(limit), () => {
    body(at);
    at.add(step);
  });
}

/** The position of each set bit, lowest first. */
export function forBits(word: Int, body: (bit: Int) => void): void {
  const left = int(word);
  whileTrue(left, () => {
    body(int(left.lowestBit()));
    left.set(left.and(left.minus(1)));
  });
}

/** Emits a function's statements, given its parameters, and returns its result if it has one. */
export type Kernel = (...parameters: Int[]) => Int | void;

export function assemble(kernel: Kernel): FunctionBody {
  recording = { parameters: kernel.length, locals: [], code: [] };
  const result = kernel(...Array.from({ length: kernel.length }, (_, i) => new Int([GET_LOCAL, i])));
  emit(codeOf(result ?? 0));
  return recording;
}
