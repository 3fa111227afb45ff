// Gate by gate, a simulator passes through values that last no time. A test bench that waits for an edge of an output
// would wake at one, where the source has none. So the outputs change together, once the logic has come to rest.
import { indented, simulationOnly } from "../layout.js";
import type { Dropin } from "./module.js";

/** `#0` lets all gates settle, and still ends before the next nonblocking assignment takes effect. */
export function verilogOutputs({ outputs, scope }: Dropin): string[] {
  if (outputs.length === 0) return [];
  // The block reads this only to wake at time 0, when nothing else may change.
  const started = scope.like("started");
  return [
    "// The outputs wait for the gates to settle, so that a test bench sees no glitch.",
    ...simulationOnly([`reg ${started};`, `initial #0 ${started} = 1'b1;`]),
    "always @* begin",
    ...indented([
      ...simulationOnly([`if (${started} !== 1'b0) #0;`]),
      ...outputs.map(([target, value]) => `${target} = ${value};`),
    ]),
    "end",
  ];
}

/** A concurrent assignment, which may become one to a variable of the given type. */
export interface Assignment {
  readonly target: string;
  readonly expression: string;
  readonly type: string;
  readonly isAnchor?: boolean;
}

const VHDL_WORD = /\\(?:[^\\]|\\\\)*\\|'.'|"[^"]*"|\w+/g;
const wordsIn = (texts: readonly string[]): Set<string> =>
  new Set(texts.flatMap((text) => text.match(VHDL_WORD) ?? []));

/**
 * In VHDL, the logic before the outputs is one process on variables. `logic` is in the order of evaluation, and `rest`
 * is the other text that may read it. Gives the process, and the parts of `logic` that stay concurrent or stay signals.
 */
export function vhdlOutputs(
  { outputs, ports, registers, latches, scope }: Dropin,
  logic: readonly Assignment[],
  rest: readonly string[],
): { process: string[]; concurrent: Assignment[]; signals: Assignment[] } {
  const read = wordsIn(outputs.map(([, value]) => value));
  const cone = new Set<Assignment>();
  for (const each of logic.toReversed()) {
    if (each.isAnchor || !read.has(each.target)) continue;
    cone.add(each);
    for (const word of wordsIn([each.expression])) read.add(word);
  }
  const [inner, concurrent] = [[...cone].reverse(), logic.filter((each) => !cone.has(each))];
  const readOutside = wordsIn([...rest, ...concurrent.map(({ expression }) => expression)]);
  const variables = new Map(
    inner.filter(({ target }) => readOutside.has(target)).map(({ target }) => [target, scope.like(`${target}_now`)]),
  );
  const onVariables = (text: string): string => text.replace(VHDL_WORD, (word) => variables.get(word) ?? word);
  const sensitivity = [
    ...[...ports, ...registers].map(({ identifier }) => identifier),
    ...[...latches, ...concurrent].map(({ target }) => target),
  ].filter((name) => read.has(name));
  const body = [
    ...inner.map(({ target, expression }) => `${onVariables(target)} := ${onVariables(expression)};`),
    ...Array.from(variables, ([signal, variable]) => `${signal} <= ${variable};`),
    ...outputs.map(([target, value]) => `${target} <= ${onVariables(value)};`),
  ];
  // A process needs a signal to wait for, and constants cannot glitch.
  if (sensitivity.length === 0)
    return {
      process: outputs.map(([target, value]) => `${target} <= ${value};`),
      concurrent: [...logic],
      signals: [...logic],
    };
  return {
    process: [
      "-- One process, so that a test bench sees no glitch on the outputs.",
      `process (${sensitivity.join(", ")})`,
      ...indented(inner.map(({ target, type }) => `variable ${onVariables(target)} : ${type};`)),
      "begin",
      ...indented(body),
      "end process;",
    ],
    concurrent,
    signals: logic.filter((each) => !cone.has(each) || variables.has(each.target)),
  };
}
