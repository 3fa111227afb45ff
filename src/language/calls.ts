// Calls of built-in and defined functions.
import { InputError } from "../support/errors.js";
import { lazy } from "../support/memo.js";
import { grouped } from "../support/words.js";
import { forEachRow } from "./control.js";
import { checkArity, signatureOf } from "./defined.js";
import { FUNCTIONS } from "./functions.js";
import type { Signature } from "./functions/built-in.js";
import { itemsOf } from "./operators.js";
import type { Code, Compiler, Definition, Runtime } from "./runtime.js";
import { placeOf } from "./source.js";
import type { NodeOf } from "./tree.js";

const DEEPEST_CALLS = 1000;
const MOST_HINT_LINES = 6;

interface Compiled {
  readonly signature: Signature;
  readonly fallbacks: readonly (Code | undefined)[];
  readonly body: Code;
}

/** Each function is compiled once in each run that calls it. */
const compiledByRun: WeakMap<Runtime, Map<Definition, Compiled>> = new WeakMap();

function compiled(caller: Compiler, definition: Definition): Compiled {
  const { runtime } = caller;
  const known = compiledByRun.get(runtime) ?? new Map<Definition, Compiled>();
  compiledByRun.set(runtime, known);
  if (!known.has(definition)) {
    const [{ node }, compiler] = [definition, caller.of(definition.source)];
    known.set(definition, {
      signature: signatureOf(node.name.text, runtime.functions) as Signature,
      fallbacks: node.parameters.map(({ fallback }) => fallback && compiler.combine(fallback, [fallback], ([v]) => v)),
      body: compiler.block(node.body, true),
    });
  }
  return known.get(definition) as Compiled;
}

/** An error inside a function keeps its place there, and says which calls led to it. */
function withCaller(error: unknown, caller: string): unknown {
  if (!(error instanceof InputError)) return error;
  const lines = error.hint?.split("\n") ?? [];
  if (lines.includes(caller) || lines.length >= MOST_HINT_LINES) return error;
  return new InputError(error.message, { place: error.place, hint: [...lines, caller].join("\n") });
}

function definedCall(compiler: Compiler, node: NodeOf<"call">): Code {
  const name = node.callee.text;
  const caller = lazy(() => {
    const { file, line } = placeOf(compiler.source, node);
    return `in ${name}, called at ${file}:${line}`;
  });
  return compiler.combine(node, node.args, async (args, { depth }) => {
    const definition = compiler.runtime.functions.get(name);
    if (!definition) throw new InputError(`${name} is not defined yet`, { hint: "its define has not run" });
    const { signature, fallbacks, body } = compiled(compiler, definition);
    // A later cell may have defined it anew, after this call was checked.
    checkArity(name, signature, args.length);
    if (depth === DEEPEST_CALLS)
      throw new InputError(`the limit is ${grouped(DEEPEST_CALLS)} calls inside one another`, {
        hint: `does ${name} reach a case in which it does not call itself?`,
      });
    const scope = { locals: new Map<string, unknown>(), depth: depth + 1 };
    try {
      for (const [i, parameter] of definition.node.parameters.entries())
        scope.locals.set(parameter.name.text, i < args.length ? args[i] : await fallbacks[i]?.(scope));
      // Waiting here unwinds the stack, which a call with no arguments would not do otherwise.
      await Promise.resolve();
      return await body(scope);
    } catch (error) {
      throw withCaller(error, caller());
    }
  });
}

function builtInCall(compiler: Compiler, node: NodeOf<"call">): Code | undefined {
  const builtIn = FUNCTIONS.get(node.callee.text);
  if (!builtIn) return undefined;
  const { runtime } = compiler;
  if (!builtIn.perRow) return compiler.combine(node, node.args, (args) => builtIn.call(args, runtime));
  const [table, formula] = node.args;
  const compute = forEachRow(
    compiler,
    formula,
    compiler.combine(formula, [formula], ([value]) => value),
  );
  return compiler.combine(node, [table], async ([rows], scope) =>
    builtIn.call([rows, await compute(itemsOf(rows, node.callee.text), scope)], runtime),
  );
}

export function call(compiler: Compiler, node: NodeOf<"call">): Code {
  const [defined, builtIn] = [lazy(() => definedCall(compiler, node)), lazy(() => builtInCall(compiler, node))];
  return async (scope) => ((!compiler.runtime.functions.has(node.callee.text) && builtIn()) || defined())(scope);
}
