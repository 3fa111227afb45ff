import type { Node } from "ohm-js";
import type { FaultlabActionDict } from "../../grammar/faultlab.ohm-bundle.js";
import { errorAt, type Source, type Span } from "./source.js";
import { unquote, verbatim } from "./text-literals.js";
import type { BinaryOperator, Expression, FaultForm, Named, NodeOf, Parameter, Statement, Word } from "./tree.js";

type Built = Statement | Named | Parameter | readonly Built[];

/** Where the fragment being built lies, and the trees of the fragments inside it, by their start. */
export interface Building {
  readonly source: Source;
  offsetOf(index: number): number;
  readonly deferred: ReadonlyMap<number, unknown>;
}

/** The actions of the operation `tree`. They only build; nothing is evaluated here. */
export function treeActions(building: () => Building): FaultlabActionDict<Built> {
  const span = (node: Node): Span => {
    const { startIdx, endIdx, contents } = node.source;
    const { offsetOf } = building();
    return {
      start: offsetOf(endIdx - contents.trimStart().length),
      end: offsetOf(startIdx + contents.trimEnd().length),
    };
  };
  const word = (node: Node): Word => ({ ...span(node), text: node.sourceString });
  const tree = <T = Expression>(node: Node): NoInfer<T> => node.tree() as T;
  const optional = <T = Expression>(node: Node): NoInfer<T> | undefined => {
    while (node?.isIteration()) node = node.children[0];
    return node && tree<T>(node);
  };
  const list = <T>(node: Node): T[] => node.asIteration().children.map((child) => tree<T>(child));
  const literal = (node: Node, value: string | number | boolean): Expression => ({
    type: "literal",
    ...span(node),
    value,
  });
  const fault = (node: Node, form: FaultForm, parts: Record<string, Expression | undefined>): Expression => ({
    type: "fault",
    ...span(node),
    form,
    parts,
  });
  const branch = (net: Node, sink: Node | undefined, pin: Node): Record<string, Expression | undefined> => ({
    net: tree(net),
    ...(sink?.sourceString === "output" ? { output: literal(sink, true) } : { sink: sink && tree(sink) }),
    pin: optional(pin),
  });
  const only = (brackets: Node, items: Node): Expression => {
    const inside = tree<Expression[]>(items);
    if (inside.length === 1) return inside[0];
    throw errorAt(
      building().source,
      span(brackets),
      `expected one value here, but found ${inside.length}`,
      "a list is written [a, b]",
    );
  };
  function chain(this: Node, first: Node, operators: Node, rest: Node): Expression {
    const { start } = span(this);
    return rest.children.reduce((left: Expression, operand, i): Expression => {
      const operator = operators.children[i].sourceString.replace(/ +/, " ");
      const sides = { start, end: span(operand).end, left, right: tree(operand) };
      if (operator === "and" || operator === "or" || operator === "where") return { type: operator, ...sides };
      return { type: "binary", operator: operator as BinaryOperator, ...sides };
    }, tree(first));
  }

  return {
    deferred: (mark) => building().deferred.get(span(mark).start) as Built,
    Statements_lines: (_before, statements, _after) => list(statements),
    Items_list: (items, _comma) => list(items),
    Item_plain: (value, _comma) => tree(value),
    Fields_list: (fields, _comma) => list(fields),

    Statement_bind(name, _is, value) {
      return { type: "bind", ...span(this), name: word(name), value: tree(value) };
    },
    Statement_print(_print, values) {
      return { type: "print", ...span(this), values: list(values) };
    },
    Statement_assert(_assert, condition, _comma, message) {
      return { type: "assert", ...span(this), condition: tree(condition), message: optional(message) };
    },
    Statement_seed(_seed, value) {
      return { type: "seed", ...span(this), value: tree(value) };
    },
    Statement_define(_define, name, _open, parameters, _close, body) {
      const parts = { name: word(name), parameters: tree<Parameter[]>(parameters), body: tree<Statement[]>(body) };
      return { type: "define", ...span(this), ...parts };
    },
    Statement_if: (conditional, _end) => tree(conditional),
    Block: (_open, statements, _close) => tree(statements),
    Parameters: (parameters, _comma) => list(parameters),
    Parameter: (name, _is, fallback) => ({ name: word(name), fallback: optional(fallback) }),
    If(_if, condition, body, _else, rest) {
      const otherwise = ([] as Statement[]).concat(optional<Statement | Statement[]>(rest) ?? []);
      return { type: "if", ...span(this), condition: tree(condition), body: tree<Statement[]>(body), otherwise };
    },

    Expr: chain,
    Or: chain,
    And: chain,
    Comparison: chain,
    Range: chain,
    Sum: chain,
    Product: chain,
    Not_not(_not, operand) {
      return { type: "not", ...span(this), operand: tree(operand) };
    },
    Signed_minus(_minus, operand) {
      return { type: "minus", ...span(this), operand: tree(operand) };
    },
    Postfix(primary, suffixes) {
      const { start } = span(this);
      return suffixes.children.reduce((of: Expression, { children: [suffix] }): Expression => {
        const [whole, inside] = [{ start, end: span(suffix).end, of }, suffix.children[1]];
        return suffix.ctorName === "Suffix_field"
          ? { type: "field", ...whole, field: word(inside) }
          : { type: "index", ...whole, index: only(suffix, inside) };
      }, tree(primary));
    },

    Primary_for(_for, variable, _in, items, body) {
      return { type: "for", ...span(this), variable: word(variable), list: tree(items), body: tree<Statement[]>(body) };
    },
    Primary_help(_help, topic) {
      return { type: "help", ...span(this), topic: topic.children.map(word)[0] };
    },
    Primary_call(callee, _open, args, _close) {
      return { type: "call", ...span(this), callee: word(callee), args: tree<Expression[]>(args) };
    },
    Primary_group(_open, items, _close) {
      return only(this, items);
    },
    Primary_list(_open, items, _close) {
      return { type: "list", ...span(this), items: tree<Expression[]>(items) };
    },
    Primary_record(_open, fields, _close) {
      return { type: "record", ...span(this), fields: tree<Named[]>(fields) };
    },
    Primary_truth: (truth) => literal(truth, truth.sourceString === "true"),
    Field: (key, _colon, value) => ({
      name: key.ctorName === "text" ? { ...span(key), text: String(tree<NodeOf<"literal">>(key).value) } : word(key),
      value: tree(value),
    }),

    Form(verb, subject, _preposition, object, options) {
      return {
        type: "command",
        ...span(this),
        verb: word(verb),
        subject: tree(subject),
        object: optional(object),
        options: optional<Named[]>(options) ?? [],
      };
    },
    Options: (_with, options) => list(options),
    Option: (name, _is, value) => ({ name: word(name), value: tree(value) }),

    Fault_flip(_flip, macro, open, row, _close) {
      return fault(this, "flip", { macro: tree(macro), row: optional(row) ?? literal(open, "") });
    },
    Fault_rewire(_rewire, net, _arrow, sink, pin, _to, to) {
      return fault(this, "rewire", { ...branch(net, sink, pin), to: tree(to) });
    },
    Fault_stuck(_stuck, net, _arrow, sink, pin, _at, value) {
      return fault(this, "stuck", { ...branch(net, sink.children[0], pin), value: tree(value) });
    },
    Fault_upset(_upset, flipflop, _at, cycle) {
      return fault(this, "upset", { flipflop: tree(flipflop), cycle: tree(cycle) });
    },
    Fault_glitch(_glitch, net, _at, cycle) {
      return fault(this, "glitch", { net: tree(net), cycle: tree(cycle) });
    },
    Fault_bridge(_bridge, net, mode, other) {
      return fault(this, "bridge", { net: tree(net), mode: literal(mode, mode.sourceString), other: tree(other) });
    },
    Fault_transition(_transition, state, _on, input, _to, to) {
      return fault(this, "transition", { state: tree(state), input: tree(input), to: tree(to) });
    },
    Fault_output(_transition, state, _on, input, _gives, gives) {
      return fault(this, "transition", { state: tree(state), input: tree(input), gives: tree(gives) });
    },
    Fault_powerup(_powerup, flipflop, _to, value) {
      return fault(this, "powerup", { flipflop: tree(flipflop), value: tree(value) });
    },
    Fault_random(_random, kind) {
      return fault(this, "random", { of: literal(kind, kind.sourceString) });
    },
    Pin: (_colon, count) => tree(count),
    Computed(_open, items, _close) {
      return only(this, items);
    },

    name(name) {
      return { type: "name", ...span(this), name: name.sourceString };
    },
    netName(_letters) {
      return literal(this, this.sourceString);
    },
    bits(_bits) {
      return literal(this, this.sourceString);
    },
    whole(_digits) {
      return literal(this, Number(this.sourceString));
    },
    number(_digits, _point, _fraction, _e, _sign, _exponent) {
      const value = Number(this.sourceString);
      if (!Number.isFinite(value)) throw errorAt(building().source, span(this), "this number is too large");
      return literal(this, value);
    },
    verbatim(_open, _mask, _close) {
      return verbatim(building().source, span(this));
    },
    quoted(_open, _letters, _close) {
      return literal(this, unquote(this.sourceString));
    },
  };
}
