import type { FaultlabGrammar, FaultlabSemantics } from "../../grammar/faultlab.ohm-bundle.js";
import { type Building, treeActions } from "./build-tree.js";
import { grammarFor } from "./grammar.js";
import { type Fragment, layOut } from "./layout.js";
import { errorAt, type Source } from "./source.js";
import { syntaxError } from "./syntax-error.js";
import type { Statement } from "./tree.js";
import type { Verb } from "./verb.js";

const DEFERRED_MARK = "\x01";

/** The fragment's text with one mark in place of each inner fragment, and the way back to offsets in the source. */
function withoutInner(
  whole: string,
  { start, end, inner }: Fragment,
): { text: string; offsetOf(index: number): number } {
  const starts = [start, ...inner.map((hole) => hole.end)];
  const pieces = starts.map((from, i) => whole.slice(from, inner[i]?.start ?? end));
  return {
    text: pieces.join(DEFERRED_MARK),
    offsetOf(index) {
      let piece = 0;
      for (; piece < inner.length && index > pieces[piece].length; piece++) index -= pieces[piece].length + 1;
      return starts[piece] + index;
    },
  };
}

/** Turns text into statements with spans. */
export class Parser {
  private readonly grammar: FaultlabGrammar;
  private readonly semantics: FaultlabSemantics;
  private building?: Building;

  constructor(private readonly verbs: readonly Verb[]) {
    this.grammar = grammarFor(verbs);
    this.semantics = this.grammar.createSemantics().addOperation(
      "tree",
      treeActions(() => this.building as Building),
    );
  }

  /** `variables` only sharpen the errors. */
  parse(source: Source, variables: ReadonlyMap<string, unknown> = new Map()): Statement[] {
    const layout = layOut(source);
    const isVariable = (name: string): boolean =>
      variables.has(name) || new RegExp(`(?:^|\\s)(?:${name} *=|for +${name} )`, "u").test(layout.text);
    const build = (fragment: Fragment): unknown => {
      const { rule, inner } = fragment;
      const { text, offsetOf } = withoutInner(layout.text, fragment);
      const match = this.grammar.match(text, rule);
      if (match.failed()) throw syntaxError({ source, offsetOf, text, match }, this.verbs, isVariable);
      const deferred = new Map(inner.map((hole) => [hole.start, build(hole)]));
      this.building = { source, offsetOf, deferred };
      return this.semantics(match).tree();
    };
    return layout.statements.flatMap((statement) => {
      try {
        return build(statement) as Statement[];
      } catch (error) {
        throw error instanceof RangeError ? errorAt(source, statement, "this statement is nested too deeply") : error;
      }
    });
  }
}
