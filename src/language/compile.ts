import { seedOfText } from "../support/random.js";
import { noWork } from "../support/steps.js";
import { call } from "./calls.js";
import { assertion, condition, conditional, filter, loop } from "./control.js";
import { faultPart, makeFault } from "./faults.js";
import { help, isHelp } from "./help.js";
import { helpOnDefined } from "./defined.js";
import { isOuter, readField, readName, variablesOf } from "./lookup.js";
import { elementOf, numberOf, OPERATORS, truthOf } from "./operators.js";
import type { Code, Compiler, Runtime, Scope } from "./runtime.js";
import { errorAt, located, placeOf, type Source, type Span } from "./source.js";
import type { Command, Expression, FaultLiteral, NodeOf, Statement } from "./tree.js";
import { accepted } from "./value-types.js";
import type { Verb } from "./verb.js";

/** Turns a checked tree into closures that call the engine. */
class ClosureCompiler implements Compiler {
  constructor(
    readonly runtime: Runtime,
    readonly source: Source,
  ) {}

  of(source: Source): Compiler {
    return new ClosureCompiler(this.runtime, source);
  }

  block(statements: readonly Statement[], keepsBinding: boolean = false): Code {
    const codes = statements.map((statement) => {
      try {
        return this.at(statement, this.statement(statement));
      } catch (error) {
        throw this.placed(error, statement);
      }
    });
    const last = statements.at(-1);
    return async (scope) => {
      let value: unknown;
      for (const code of codes) {
        value = await code(scope);
        await this.runtime.budget.finish(noWork(), this.runtime.loops[0]);
      }
      return keepsBinding && last?.type === "bind" ? variablesOf(scope, this.runtime).get(last.name.text) : value;
    };
  }

  private statement(node: Statement): Code {
    const { runtime } = this;
    switch (node.type) {
      case "bind":
        return this.combine(
          node,
          [node.value],
          ([value], scope) => void variablesOf(scope, runtime).set(node.name.text, value),
        );
      case "print":
        return this.combine(node, node.values, (values) => runtime.print(values));
      case "seed":
        return this.combine(node.value, [node.value], ([seed]) =>
          runtime.seed(typeof seed === "string" ? seedOfText(seed) : numberOf(seed, "seed")),
        );
      case "assert":
        return assertion(this, node.condition, node.message && this.expression(node.message));
      case "define":
        return async () => void runtime.functions.set(node.name.text, { node, source: this.source });
      case "if":
        return this.expression(node);
      default:
        return this.combine(node, [node], ([value]) => (isHelp(value) ? runtime.print([value]) : value));
    }
  }

  private expression(node: Expression): Code {
    const { runtime } = this;
    switch (node.type) {
      case "literal":
        return async () => node.value;
      case "name":
        return this.at(node, async (scope) => readName(node.name, scope, runtime));
      case "list":
        return this.combine(node, node.items, (items) => items);
      case "record":
        return this.combine(
          node,
          node.fields.map(({ value }) => value),
          (values) => Object.fromEntries(node.fields.map(({ name }, i) => [name.text, values[i]])),
        );
      case "field":
        return this.field(node);
      case "index":
        return this.combine(node, [node.of, node.index], ([whole, index]) =>
          typeof index === "string" ? readField(whole, index, runtime) : elementOf(whole, index),
        );
      case "call":
        return call(this, node);
      case "not":
        return this.combine(node.operand, [node.operand], ([value]) => !truthOf(value, "not"));
      case "minus":
        return this.combine(node, [node.operand], ([value]) => 0 - numberOf(value, "-"));
      case "binary":
        return this.combine(node, [node.left, node.right], ([left, right]) => OPERATORS[node.operator](left, right));
      case "and":
      case "or": {
        const [left, right] = [condition(this, node.left, node.type), condition(this, node.right, node.type)];
        return async (scope) => ((await left(scope)) === (node.type === "or") ? node.type === "or" : right(scope));
      }
      case "where":
        return filter(this, node.left, node.right);
      case "for":
        return loop(this, node);
      case "if":
        return conditional(this, node);
      case "help":
        return async () =>
          helpOnDefined(runtime.functions, node.topic?.text) ?? help(runtime.vocabulary.verbs, node.topic?.text);
      case "fault":
        return this.fault(node);
      case "command":
        return this.command(node);
    }
  }

  private field({ of, field }: NodeOf<"field">): Code {
    const { runtime } = this;
    const ofValue = this.combine(field, [of], ([owner]) => readField(owner, field.text, runtime));
    if (of.type !== "name" || of.name !== "outer") return ofValue;
    const outside = this.at(field, async (scope) =>
      readName(field.text, { ...scope, rows: scope.rows?.outer }, runtime),
    );
    return (scope) => (isOuter(scope, runtime) ? outside : ofValue)(scope);
  }

  private command(node: Command): Code {
    const verb = this.runtime.vocabulary.verbs.find(({ name }) => name === node.verb.text) as Verb;
    const subject = this.combine(node.subject, [node.subject], ([value]) =>
      accepted(verb.subject.type, value, verb.name),
    );
    const target = verb.object;
    const object =
      node.object &&
      target &&
      this.combine(node.object, [node.object], ([value]) =>
        accepted(target.type, value, `${verb.name} ... ${target.preposition}`),
      );
    const options = this.named(
      node.options.map(({ name, value }) => [name.text, value]),
      (name, value) => accepted(verb.options[name].type, value, name),
    );
    const start = node.subject.type === "literal" ? node.subject.verbatimAt : undefined;
    const subjectPlace = start === undefined ? undefined : placeOf(this.source, { start, end: start });
    const typed = [node.subject, node.object].flatMap((part) =>
      part ? this.source.text.slice(part.start, part.end) : [],
    );
    const upcoming = (): number => this.runtime.context().random.copy().word();
    return this.at(node, async (scope) => {
      const before = upcoming();
      const given = { subject: await subject(scope), object: await object?.(scope), options: await options(scope) };
      return verb.run({ ...given, subjectPlace, typed, drew: upcoming() !== before }, this.runtime.context());
    });
  }

  private fault({ form, parts }: FaultLiteral): Code {
    const given = Object.entries(parts).filter((entry): entry is [string, Expression] => entry[1] !== undefined);
    const values = this.named(given, (part, value) => faultPart(form, part, value));
    return async (scope) => makeFault(form, await values(scope));
  }

  /** A record of the entries' values, each passed through `accept`. */
  private named(
    entries: readonly (readonly [string, Expression])[],
    accept: (name: string, value: unknown) => unknown,
  ): Code<Record<string, unknown>> {
    const codes = entries.map(
      ([name, node]) => [name, this.combine(node, [node], ([value]) => accept(name, value))] as const,
    );
    return async (scope) => {
      const record: Record<string, unknown> = {};
      for (const [name, code] of codes) record[name] = await code(scope);
      return record;
    };
  }

  combine<T>(
    span: Span,
    operands: readonly Expression[],
    combine: (values: unknown[], scope: Scope) => T | Promise<T>,
  ): Code<T> {
    const codes: Code[] = [];
    for (const operand of operands) codes.push(this.expression(operand));
    return async (scope) => {
      const values: unknown[] = [];
      for (const code of codes) values.push((await code(scope)) ?? null);
      try {
        return await combine(values, scope);
      } catch (error) {
        throw this.placed(error, span);
      }
    };
  }

  /** Places what `code` throws at `span`, unless it has a place. */
  private at<T>(span: Span, code: Code<T>): Code<T> {
    return (scope) => code(scope).catch((error: unknown) => Promise.reject(this.placed(error, span)));
  }

  private placed(error: unknown, span: Span): unknown {
    const { source } = this;
    const exhausted =
      error instanceof RangeError &&
      /call stack|alloc|Invalid (?:string|array|typed array) length/i.test(error.message);
    return exhausted
      ? errorAt(source, span, "this is too large or too deeply nested to compute")
      : located(error, source, span);
  }
}

export function compile(statements: readonly Statement[], source: Source, runtime: Runtime): () => Promise<unknown> {
  const code = new ClosureCompiler(runtime, source).block(statements);
  return () => code({ depth: 0 });
}
