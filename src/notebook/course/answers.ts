// What a student answered, found without running the notebook: no verb of theirs is ever called.
import { createSession } from "../../commands/session.js";
import { childrenOf, type Statement } from "../../language/tree.js";
import { InputError } from "../../support/errors.js";
import type { Notebook } from "../file.js";
import { magicOf } from "../magic.js";
import { namesBound } from "./lesson.js";

/** The value that a notebook leaves in a variable, or why that cannot be told. */
export type Answer = { readonly value: unknown } | { readonly problem: string };

const callsVerb = (node: Statement): boolean => node.type === "command" || childrenOf(node).some(callsVerb);

/** The last binding of each of `names`, from top to bottom. It may use arithmetic, built-in functions and other such bindings. */
export async function answersIn(
  notebook: Notebook,
  names: readonly string[],
  signal: AbortSignal,
): Promise<Map<string, Answer>> {
  const session = createSession();
  const answers = new Map<string, Answer>();
  const giveUp = (name: string, problem: string): void => {
    session.variables.delete(name);
    answers.set(name, { problem });
  };
  /** The message of the error in the student's text, if there is one. */
  const attempt = (work: Promise<unknown>): Promise<string | undefined> =>
    work.then(
      () => undefined,
      (error: unknown) => (error instanceof InputError ? error.message : Promise.reject(error)),
    );

  for (const { cell_type, source } of notebook.cells) {
    if (cell_type !== "code" || magicOf(source)) continue;
    let statements: readonly Statement[] = [];
    const slip = await attempt(
      session.run(source, { parse: (text, parser) => ((statements = parser.parse(text)), []) }),
    );
    if (slip) for (const name of namesBound(source)) giveUp(name, `its cell cannot be read: ${slip}`);
    for (const statement of statements) {
      if (statement.type !== "bind") continue;
      const name = statement.name.text;
      const failed = callsVerb(statement) || (await attempt(session.run(source, { signal, parse: () => [statement] })));
      if (failed) giveUp(name, "it is not written out as a value");
      else answers.set(name, { value: session.variables.get(name) });
    }
  }
  return new Map([...answers].filter(([name]) => names.includes(name)));
}
