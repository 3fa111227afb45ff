// The forms that decide what runs, and how often.
import { inlineText, shortText } from "../display/inline.js";
import { InputError } from "../support/errors.js";
import { lazy } from "../support/memo.js";
import { noWork } from "../support/steps.js";
import { hidingCheck } from "./hiding.js";
import { variablesOf } from "./lookup.js";
import { itemsOf, OPERATORS, truthOf } from "./operators.js";
import type { Code, Compiler, Scope } from "./runtime.js";
import type { Expression, NodeOf } from "./tree.js";

export function condition(compiler: Compiler, node: Expression, user: string): Code<boolean> {
  return compiler.combine(node, [node], ([value]) => truthOf(value, user));
}

function items(compiler: Compiler, node: Expression, user: string): Code<readonly unknown[]> {
  return compiler.combine(node, [node], ([value]) => itemsOf(value, user));
}

/** Runs `code`, which is that of `node`, once for each row, with the row's fields as names. */
export function forEachRow<T>(
  compiler: Compiler,
  node: Expression,
  code: Code<T>,
): (rows: readonly unknown[], scope: Scope) => Promise<T[]> {
  const warnOfHiding = hidingCheck(compiler, node);
  return async (rows, scope) => {
    warnOfHiding(rows, scope);
    const values: T[] = [];
    for (const row of rows) {
      values.push(await code({ ...scope, rows: { row, rows, outer: scope.rows } }));
      await compiler.runtime.budget.finish(noWork());
    }
    return values;
  };
}

export function filter(compiler: Compiler, list: Expression, test: Expression): Code {
  const [all, judge] = [items(compiler, list, "where"), forEachRow(compiler, test, condition(compiler, test, "where"))];
  return async (scope) => {
    const rows = await all(scope);
    const holds = await judge(rows, scope);
    return rows.filter((_, i) => holds[i]);
  };
}

export function loop(compiler: Compiler, { variable, list, body }: NodeOf<"for">): Code {
  const { runtime } = compiler;
  // Compiled on the first round, which keeps the stack shallow however deeply loops nest.
  const [rounds, round] = [items(compiler, list, "for"), lazy(() => compiler.block(body, true))];
  return async (scope) => {
    const all = await rounds(scope);
    const values: unknown[] = [];
    const progress = { task: `for ${variable.text}`, done: 0, total: all.length };
    runtime.loops.push(progress);
    for (const item of all) {
      variablesOf(scope, runtime).set(variable.text, item);
      values.push((await round()(scope)) ?? null);
      progress.done++;
      await runtime.budget.finish(noWork(), progress);
    }
    runtime.loops.pop();
    return values;
  };
}

export function conditional(compiler: Compiler, node: NodeOf<"if">): Code {
  const holds = condition(compiler, node.condition, "if");
  const [body, otherwise] = [node.body, node.otherwise].map((branch) => lazy(() => compiler.block(branch, true)));
  return async (scope) => ((await holds(scope)) ? body : otherwise)()(scope);
}

/** Stops at the first false side of an `and`, and shows both sides of a comparison. */
export function assertion(compiler: Compiler, claim: Expression, message?: Code): Code {
  if (claim.type === "and") {
    const [left, right] = [claim.left, claim.right].map((side) => assertion(compiler, side, message));
    return async (scope) => left(scope).then(() => right(scope));
  }
  const operator = claim.type === "binary" ? claim.operator : undefined;
  const sides = claim.type === "binary" ? [claim.left, claim.right] : [claim];
  return compiler.combine(claim, sides, async ([left, right], scope) => {
    if (truthOf(operator ? OPERATORS[operator](left, right) : left, "assert")) return undefined;
    const reason = message ? `: ${inlineText(await message(scope))}` : "";
    throw new InputError(`assertion failed${reason}`, {
      hint: operator && `left:  ${shortText(left)}\nright: ${shortText(right)}`,
    });
  });
}
