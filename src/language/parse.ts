import type { FaultlabGrammar, FaultlabSemantics } from "../../grammar/faultlab.ohm-bundle.js";
import { type Building, treeActions } from "./build-tree.js";
import { grammarFor } from "./grammar.js";
import { type Fragment, layOut } from "./layout.js";
import { errorAt, type Source } from "./source.js";
import { syntaxError } from "./syntax-error.js";
import type { Statement } from "./tree.js";
import type { Verb } from "./verb.js";

const DEFERRED_MARK = "\x01";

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
    const build = ({ start, end, rule, inner }: Fragment): unknown => {
      let text = layout.text.slice(start, end);
      for (const hole of inner) {
        text =
          text.slice(0, hole.start - start) +
          DEFERRED_MARK.padEnd(hole.end - hole.start) +
          text.slice(hole.end - start);
      }
      const match = this.grammar.match(text, rule);
      if (match.failed()) throw syntaxError({ source, offset: start, text, match }, this.verbs, isVariable);
      const deferred = new Map(inner.map((hole) => [hole.start, build(hole)]));
      this.building = { source, offset: start, deferred };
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
