import { inlineText, shortText } from "../display/inline.js";
import { InputError } from "../support/errors.js";
import { lazy } from "../support/memo.js";
import { noWork } from "../support/steps.js";
import { accepted } from "./check.js";
import { faultPart, makeFault } from "./faults.js";
import { type BuiltIn, FUNCTIONS } from "./functions.js";
import { help, isHelp } from "./help.js";
import { readField, readName } from "./lookup.js";
import { elementOf, itemsOf, numberOf, OPERATORS, truthOf } from "./operators.js";
import type { Code, RowScope, Runtime } from "./runtime.js";
import { errorAt, located, type Span } from "./source.js";
import type { Command, Expression, FaultLiteral, NodeOf, Statement } from "./tree.js";
import type { Verb } from "./verb.js";

/** Turns a checked tree into closures that call the engine. */
class Compiler {
  constructor(private readonly runtime: Runtime) {}

  /** Gives the last statement's value, which is undefined unless that is an expression. */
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
      return keepsBinding && last?.type === "bind" ? this.runtime.variables.get(last.name.text) : value;
    };
  }

  private statement(node: Statement): Code {
    const { runtime } = this;
    switch (node.type) {
      case "bind":
        return this.then(node, [node.value], ([value]) => void runtime.variables.set(node.name.text, value));
      case "print":
        return this.then(node, node.values, (values) => runtime.print(values));
      case "seed":
        return this.then(node.value, [node.value], ([seed]) => runtime.seed(numberOf(seed, "seed")));
      case "assert":
        return this.assertion(node.condition, node.message && this.expression(node.message));
      default:
        return this.then(node, [node], ([value]) => (isHelp(value) ? runtime.print([value]) : value));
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
        return this.then(node, node.items, (items) => items);
      case "record":
        return this.then(
          node,
          node.fields.map(({ value }) => value),
          (values) => Object.fromEntries(node.fields.map(({ name }, i) => [name.text, values[i]])),
        );
      case "field":
        return this.then(node.field, [node.of], ([owner]) => readField(owner, node.field.text, runtime));
      case "index":
        return this.then(node, [node.of, node.index], ([whole, index]) => elementOf(whole, index));
      case "call":
        return this.then(node, node.args, (args) => (FUNCTIONS.get(node.callee.text) as BuiltIn).call(args));
      case "not":
        return this.then(node.operand, [node.operand], ([value]) => !truthOf(value, "not"));
      case "minus":
        return this.then(node, [node.operand], ([value]) => 0 - numberOf(value, "-"));
      case "binary":
        return this.then(node, [node.left, node.right], ([left, right]) => OPERATORS[node.operator](left, right));
      case "and":
      case "or": {
        const [left, right] = [this.condition(node.left, node.type), this.condition(node.right, node.type)];
        return async (scope) => ((await left(scope)) === (node.type === "or") ? node.type === "or" : right(scope));
      }
      case "where":
        return this.filter(node.left, node.right);
      case "for":
        return this.loop(node);
      case "help":
        return async () => help(runtime.vocabulary.verbs, node.topic?.text);
      case "fault":
        return this.fault(node);
      case "command":
        return this.command(node);
    }
  }

  private command(node: Command): Code {
    const verb = this.runtime.vocabulary.verbs.find(({ name }) => name === node.verb.text) as Verb;
    const subject = this.then(node.subject, [node.subject], ([value]) => accepted(verb.subject.type, value, verb.name));
    const target = verb.object;
    const object =
      node.object &&
      target &&
      this.then(node.object, [node.object], ([value]) =>
        accepted(target.type, value, `${verb.name} ... ${target.preposition}`),
      );
    const options = this.named(
      node.options.map(({ name, value }) => [name.text, value]),
      (name, value) => accepted(verb.options[name].type, value, name),
    );
    return this.at(node, async (scope) => {
      const call = { subject: await subject(scope), object: await object?.(scope), options: await options(scope) };
      return verb.run(call, this.runtime.context());
    });
  }

  private fault({ form, parts }: FaultLiteral): Code {
    const given = Object.entries(parts).filter((entry): entry is [string, Expression] => entry[1] !== undefined);
    const values = this.named(given, (part, value) => faultPart(form, part, value));
    return async (scope) => makeFault(form, await values(scope));
  }

  private filter(list: Expression, condition: Expression): Code {
    const [items, holds] = [this.items(list, "where"), this.condition(condition, "where")];
    return async (outer) => {
      const rows = await items(outer);
      const kept: unknown[] = [];
      for (const row of rows) {
        if (await holds({ row, rows, outer })) kept.push(row);
        await this.runtime.budget.finish(noWork());
      }
      return kept;
    };
  }

  private loop({ variable, list, body }: NodeOf<"for">): Code {
    // Compiled on the first round, which keeps the stack shallow however deeply loops nest.
    const [items, round] = [this.items(list, "for"), lazy(() => this.block(body, true))];
    return async (scope) => {
      const all = await items(scope);
      const values: unknown[] = [];
      const progress = { task: `for ${variable.text}`, done: 0, total: all.length };
      this.runtime.loops.push(progress);
      for (const item of all) {
        this.runtime.variables.set(variable.text, item);
        values.push((await round()(scope)) ?? null);
        progress.done++;
        await this.runtime.budget.finish(noWork(), progress);
      }
      this.runtime.loops.pop();
      return values;
    };
  }

  /** Stops at the first false side of an `and`, and shows both sides of a comparison. */
  private assertion(condition: Expression, message?: Code): Code {
    if (condition.type === "and") {
      const [left, right] = [this.assertion(condition.left, message), this.assertion(condition.right, message)];
      return async (scope) => left(scope).then(() => right(scope));
    }
    const operator = condition.type === "binary" ? condition.operator : undefined;
    const sides = this.then(
      condition,
      condition.type === "binary" ? [condition.left, condition.right] : [condition],
      (values) => values,
    );
    return this.at(condition, async (scope) => {
      const [left, right] = (await sides(scope)) as unknown[];
      if (truthOf(operator ? OPERATORS[operator](left, right) : left, "assert")) return undefined;
      const reason = message ? `: ${inlineText(await message(scope))}` : "";
      throw new InputError(`assertion failed${reason}`, {
        hint: operator && `left:  ${shortText(left)}\nright: ${shortText(right)}`,
      });
    });
  }

  private condition(node: Expression, user: string): Code {
    return this.then(node, [node], ([value]) => truthOf(value, user));
  }

  private items(node: Expression, user: string): (scope?: RowScope) => Promise<readonly unknown[]> {
    return this.then(node, [node], ([value]) => itemsOf(value, user));
  }

  /** A record of the entries' values, each passed through `accept`. */
  private named(
    entries: readonly (readonly [string, Expression])[],
    accept: (name: string, value: unknown) => unknown,
  ): (scope?: RowScope) => Promise<Record<string, unknown>> {
    const codes = entries.map(
      ([name, node]) => [name, this.then(node, [node], ([value]) => accept(name, value))] as const,
    );
    return async (scope) => {
      const record: Record<string, unknown> = {};
      for (const [name, code] of codes) record[name] = await code(scope);
      return record;
    };
  }

  /** Evaluates `operands` in order and combines them; what `combine` throws is placed at `span`. */
  private then<T>(
    span: Span,
    operands: readonly Expression[],
    combine: (values: unknown[]) => T | Promise<T>,
  ): (scope?: RowScope) => Promise<T> {
    const codes: Code[] = [];
    for (const operand of operands) codes.push(this.expression(operand));
    return async (scope) => {
      const values: unknown[] = [];
      for (const code of codes) values.push((await code(scope)) ?? null);
      try {
        return await combine(values);
      } catch (error) {
        throw this.placed(error, span);
      }
    };
  }

  private at(span: Span, code: Code): Code {
    return (scope) => code(scope).catch((error: unknown) => Promise.reject(this.placed(error, span)));
  }

  private placed(error: unknown, span: Span): unknown {
    const { source } = this.runtime;
    const exhausted =
      error instanceof RangeError &&
      /call stack|alloc|Invalid (?:string|array|typed array) length/i.test(error.message);
    return exhausted
      ? errorAt(source, span, "this is too large or too deeply nested to compute")
      : located(error, source, span);
  }
}

export function compile(statements: readonly Statement[], runtime: Runtime): Code {
  return new Compiler(runtime).block(statements);
}
