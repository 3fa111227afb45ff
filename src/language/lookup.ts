import { fieldOf, fieldsOf, hasField } from "../display/fields.js";
import { InputError } from "../support/errors.js";
import { didYouMean, listed } from "../support/words.js";
import { CONSTANTS } from "./functions.js";
import type { Runtime, Scope } from "./runtime.js";

/** `owner.name`. On a list it is a column, with `none` for a row that lacks a field which others have. */
export async function readField(owner: unknown, name: string, runtime: Runtime): Promise<unknown> {
  const owners = Array.isArray(owner) ? owner : [owner];
  const computed = runtime.vocabulary.computedFields.find(
    (field) => field.name === name && owners.every((one) => field.belongsTo(one)),
  );
  if (computed && owners.length > 0) {
    const values = await computed.compute(owners, runtime.context());
    return Array.isArray(owner) ? values : values[0];
  }
  if (!Array.isArray(owner)) return fieldOf(owner, name);
  if (owner.some((row) => hasField(row, name)))
    return owner.map((row) => (hasField(row, name) ? fieldOf(row, name) : null));
  const column: unknown[] = [];
  for (const row of owner) column.push(await readField(row, name, runtime));
  return column;
}

/** Where a binding goes: a function's bindings are its own. */
export function variablesOf({ locals }: Scope, { variables }: Runtime): Map<string, unknown> {
  return locals ?? variables;
}

export function isVariable(name: string, { locals }: Scope, { variables }: Runtime): boolean {
  return locals?.has(name) === true || variables.has(name);
}

/** Whether `outer.x` means the x outside the row in hand. A field or a variable called outer comes first. */
export function isOuter(scope: Scope, runtime: Runtime): boolean {
  for (let around = scope.rows; around; around = around.outer) if (hasField(around.row, "outer")) return false;
  return scope.rows !== undefined && !isVariable("outer", scope, runtime);
}

/** A field of the row in hand (`it` is the row itself), else a variable. */
export function readName(name: string, { rows: innermost, locals }: Scope, { variables }: Runtime): unknown {
  for (let scope = innermost; scope; scope = scope.outer)
    if (hasField(scope.row, name)) return fieldOf(scope.row, name);
  if (innermost && name === "it") return innermost.row;
  if (locals?.has(name)) return locals.get(name);
  if (variables.has(name)) return variables.get(name);
  if (CONSTANTS.has(name)) return CONSTANTS.get(name);
  const names = [...(locals?.keys() ?? []), ...variables.keys()];
  if (!innermost)
    throw new InputError(`${name} has no value yet`, {
      hint: didYouMean(name, names) ?? "no line that binds it has run",
    });
  if (innermost.rows.some((row) => hasField(row, name))) return null;
  const fields = fieldsOf(innermost.row);
  const known =
    fields.length > 0
      ? `the rows have ${listed(fields, "and", 12)}; text goes in quotes`
      : "inside where, each element is called it";
  throw new InputError(`unknown name ${name}`, { hint: didYouMean(name, [...fields, ...names]) ?? known });
}
