import type { Logic } from "../circuit/lower.js";
import { withRoom } from "./arrays.js";

/** A literal is twice a node's number, plus 1 for its complement. Node 0 is the constant. */
export const FALSE = 0;
export const TRUE = 1;

/**
 * Two-valued logic as a graph of two-input ANDs and XORs with free inversion. It is structurally hashed: asking
 * for the same gate twice gives the same literal. Nodes are numbered as they are made, so each follows its operands.
 */
export class Aig implements Logic<number> {
  readonly zero: number = FALSE;
  size: number = 1;
  /** The operands of each node: `left < right` for an AND, `left > right` for an XOR, both 0 for an input. */
  left: Int32Array = new Int32Array(16);
  right: Int32Array = new Int32Array(16);
  /** Open addressing; 0 is an empty slot. */
  private table: Int32Array = new Int32Array(256);

  input(): number {
    return 2 * this.append(0, 0);
  }

  inputs(count: number): number[] {
    return Array.from({ length: count }, () => this.input());
  }

  isGate(node: number): boolean {
    return this.left[node] !== 0;
  }

  isAnd(node: number): boolean {
    return this.left[node] < this.right[node];
  }

  isXor(node: number): boolean {
    return this.left[node] > this.right[node];
  }

  not(a: number): number {
    return a ^ 1;
  }

  and(a: number, b: number): number {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === (b ^ 1)) return FALSE;
    if (a === TRUE || a === b) return b;
    const { left, right } = this;
    if (this.isAnd(b >> 1)) {
      const b0 = left[b >> 1];
      const b1 = right[b >> 1];
      if (a === (b0 ^ 1) || a === (b1 ^ 1)) return b & 1 ? a : FALSE;
      if (!(b & 1) && (a === b0 || a === b1)) return b;
      const spellsXor = a & b & 1 && left[a >> 1] === (b0 ^ 1) && right[a >> 1] === (b1 ^ 1);
      if (spellsXor) return this.xor(b0, b1);
    }
    return this.gate(a, b);
  }

  or(a: number, b: number): number {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  /** Its node has plain operands; any inversion is in the literal. */
  xor(a: number, b: number): number {
    const inverted = (a ^ b) & 1;
    const high = Math.max(a, b) & ~1;
    const low = Math.min(a, b) & ~1;
    if (high === low) return inverted;
    if (low === FALSE) return high ^ inverted;
    if (this.isXor(high >> 1)) {
      if (this.left[high >> 1] === low) return this.right[high >> 1] ^ inverted;
      if (this.right[high >> 1] === low) return this.left[high >> 1] ^ inverted;
    }
    return this.gate(high, low) ^ inverted;
  }

  mux(select: number, whenTrue: number, whenFalse: number): number {
    if (whenTrue === whenFalse) return whenTrue;
    return this.or(this.and(select, whenTrue), this.and(select ^ 1, whenFalse));
  }

  /** The AND of any number of literals, as a balanced tree. */
  every(literals: readonly number[]): number {
    const queue = [...literals];
    for (let at = 0; at + 1 < queue.length; at += 2) queue.push(this.and(queue[at], queue[at + 1]));
    return queue.at(-1) ?? TRUE;
  }

  some(literals: readonly number[]): number {
    return this.every(literals.map((literal) => literal ^ 1)) ^ 1;
  }

  /** Whether `literals` have the values of `bits`. */
  spells(literals: readonly number[], bits: string): number {
    return this.every(literals.map((literal, i) => (bits[i] === "1" ? literal : literal ^ 1)));
  }

  /** Makes the gate `node` of `source` here, given the literal here of each earlier node. */
  copyGate(source: Aig, node: number, images: ArrayLike<number>): number {
    const a = imageOf(images, source.left[node]);
    const b = imageOf(images, source.right[node]);
    return source.isXor(node) ? this.xor(a, b) : this.and(a, b);
  }

  /** By node: 1 for those that `roots` depend on, themselves included. */
  cone(roots: Iterable<number>): Uint8Array {
    const inCone = new Uint8Array(this.size);
    for (const root of roots) inCone[root >> 1] = 1;
    for (let node = this.size - 1; node > 0; node--)
      if (inCone[node]) inCone[this.left[node] >> 1] = inCone[this.right[node] >> 1] = 1;
    return inCone;
  }

  private gate(a: number, b: number): number {
    const slot = this.slotOf(a, b);
    if (this.table[slot] !== 0) return 2 * this.table[slot];
    const node = (this.table[slot] = this.append(a, b));
    if (2 * this.size > this.table.length) this.rehash();
    return 2 * node;
  }

  private slotOf(a: number, b: number): number {
    const { table, left, right } = this;
    const mask = table.length - 1;
    const hash = Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b);
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (table[slot] !== 0 && (left[table[slot]] !== a || right[table[slot]] !== b)) slot = (slot + 1) & mask;
    return slot;
  }

  private rehash(): void {
    this.table = new Int32Array(8 << (31 - Math.clz32(this.size)));
    for (let node = 1; node < this.size; node++)
      if (this.isGate(node)) this.table[this.slotOf(this.left[node], this.right[node])] = node;
  }

  private append(a: number, b: number): number {
    if (this.size === this.left.length) {
      this.left = withRoom(this.left, this.size + 1);
      this.right = withRoom(this.right, this.size + 1);
    }
    this.left[this.size] = a;
    this.right[this.size] = b;
    return this.size++;
  }
}

/** What `literal` becomes, given what each node becomes. */
export function imageOf(images: ArrayLike<number>, literal: number): number {
  return images[literal >> 1] ^ (literal & 1);
}
