// In `rows where class == class` both names are the row's field, though one was meant as a variable.
import { hasField } from "../display/fields.js";
import { isVariable } from "./lookup.js";
import type { Compiler, Scope } from "./runtime.js";
import { placeOf } from "./source.js";
import { childrenOf, type NodeOf, type Statement } from "./tree.js";

/** The parts that stand on their own: the sides of `and` and `or`, and the fields of a record. */
function termsOf(node: Statement): readonly Statement[] {
  return ["and", "or", "not", "record", "if"].includes(node.type) ? childrenOf(node).flatMap(termsOf) : [node];
}

/** Without those of an inner `where`, which has rows and a check of its own. */
function namesIn(node: Statement): NodeOf<"name">[] {
  if (node.type === "name") return [node];
  return (node.type === "where" ? [node.left] : childrenOf(node)).flatMap(namesIn);
}

/**
 * Warns, once, of a name in `node` that is both a field and a variable. A term that reads the row only through that
 * name, as `errors > 6` does, can only mean the field, and passes.
 */
export function hidingCheck(
  { runtime, source }: Compiler,
  node: Statement,
): (rows: readonly unknown[], scope: Scope) => void {
  const terms = termsOf(node)
    .map(namesIn)
    .filter((names) => names.length > 1);
  const told = new Set<string>();
  return (rows, scope) => {
    const isField = (name: string): boolean => rows.some((row) => hasField(row, name));
    for (const names of terms) {
      for (const use of names.toReversed()) {
        const { name } = use;
        if (told.has(name) || !isVariable(name, scope, runtime) || !isField(name)) continue;
        if (!names.some((other) => other !== use && (other.name === "it" || isField(other.name)))) continue;
        told.add(name);
        const { file, line, column } = placeOf(source, use);
        runtime
          .context()
          .warn(
            `${file}:${line}:${column}: ${name} is the row's field here, and hides the variable ${name}; ` +
              `write outer.${name} for the variable and it.${name} for the field`,
          );
      }
    }
  };
}
