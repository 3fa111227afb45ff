import { wordLogic } from "../../circuit/lower.js";
import { counterWord } from "../../solve/words.js";
import { Cycle } from "../model/cycle.js";
import type { SiteGraph } from "../model/site-graph.js";

/** Whether some output is known in both and differs. */
export function clash(a: string, b: string): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && a[i] !== "x" && b[i] !== "x") return true;
  return false;
}

/** The bits on which all the outputs agree, and `x` elsewhere. */
export function agreed(outputs: Iterable<string>): string {
  return [...new Set(outputs)].reduce((a, b) => Array.from(a, (bit, i) => (bit === b[i] ? bit : "x")).join(""));
}

/** The outputs of `state`, with `x` for an open one, read from the roots of the word that holds it. */
export function outputIn({ outputs, flipflops, hasOpenOutputs }: SiteGraph, roots: Int32Array, state: number): string {
  let output = "";
  for (let i = 0; i < outputs; i++) {
    const open = hasOpenOutputs && (roots[outputs + flipflops + i] >>> state) & 1;
    output += open ? "x" : (roots[i] >>> state) & 1 ? "1" : "0";
  }
  return output;
}

export function nextIn({ outputs, flipflops }: SiteGraph, roots: Int32Array, state: number): number {
  let next = 0;
  for (let i = 0; i < flipflops; i++) next = 2 * next + ((roots[outputs + i] >>> state) & 1);
  return next;
}

/** One input applied to every state, 32 states to a word. Each word is computed when it is first needed. */
export class ListedCycle {
  private readonly inputs: number[];
  private readonly words: (Cycle | undefined)[] = [];

  constructor(
    readonly graph: SiteGraph,
    input: string,
  ) {
    this.inputs = Array.from(input, (bit) => (bit === "1" ? -1 : 0));
  }

  word(word: number): Cycle {
    return (this.words[word] ??= new Cycle(this.graph, wordLogic, this.inputs, this.statesOf(word)));
  }

  private statesOf(word: number): number[] {
    const { flipflops } = this.graph;
    return Array.from({ length: flipflops }, (_, i) => counterWord(flipflops - 1 - i, word));
  }
}
