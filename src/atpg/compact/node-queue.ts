import { lowestBit } from "../../support/bits.js";

/** Nodes that wait to be evaluated, lowest first and each once: a bit for each, and a bit for each word of those. */
export class NodeQueue {
  size: number = 0;
  private readonly bits: Int32Array;
  private readonly words: Int32Array;
  /** No earlier entry of `words` has a bit. */
  private first: number = 0;

  constructor(nodes: number) {
    this.bits = new Int32Array((nodes >> 5) + 1);
    this.words = new Int32Array((nodes >> 10) + 1);
  }

  push(node: number): void {
    const word = this.bits[node >> 5];
    if (word & (1 << node)) return;
    this.bits[node >> 5] = word | (1 << node);
    this.words[node >> 10] |= 1 << (node >> 5);
    if (this.size++ === 0 || node >> 10 < this.first) this.first = node >> 10;
  }

  pop(): number {
    const { bits, words } = this;
    while (words[this.first] === 0) this.first++;
    const group = words[this.first];
    const at = (this.first << 5) | lowestBit(group);
    const word = bits[at];
    if ((bits[at] = word & (word - 1)) === 0) words[this.first] = group & (group - 1);
    this.size--;
    return (at << 5) | lowestBit(word);
  }

  clear(): void {
    while (this.size > 0) this.pop();
  }
}
