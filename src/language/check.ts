import { describeValue } from "../display/inline.js";
import { InputError } from "../support/errors.js";
import { didYouMean, listed, plural } from "../support/words.js";
import { FAULT_EXAMPLES, faultPart } from "./faults.js";
import { CONSTANTS, FUNCTIONS } from "./functions.js";
import { helpTopics } from "./help.js";
import { errorAt, located, type Source } from "./source.js";
import { childrenOf, type Command, type Expression, type Named, type NodeOf, type Statement } from "./tree.js";
import type { ValueType } from "./value-types.js";
import { usageOf, type Verb } from "./verb.js";

/** `value` as `type` gives it, or an error that says what `user` takes. */
export function accepted<T>(type: ValueType<T>, value: unknown, user: string): T {
  const result = type.accept(value);
  if (result !== undefined) return result;
  const slip = typeof value === "string" ? didYouMean(value, type.choices ?? []) : undefined;
  const unloaded =
    typeof value === "string" && /circuit|loaded/.test(type.expects)
      ? `to read a file, write (load ${JSON.stringify(value)})`
      : undefined;
  throw new InputError(`${user} takes ${type.expects}, but got ${describeValue(value)}`, { hint: slip ?? unloaded });
}

/** Finds what can be found without running: unknown names, options, functions and topics, and wrong literals. */
class Checker {
  private readonly commands: Verb[] = [];
  /** Inside a `where`, any name may turn out to be a field of the rows. */
  private filters: number = 0;

  constructor(
    private readonly source: Source,
    private readonly verbs: readonly Verb[],
    private readonly bound: Set<string>,
  ) {}

  visit(node: Statement): void {
    switch (node.type) {
      case "name":
        return this.name(node);
      case "command":
        return this.command(node);
      case "bind":
        this.visit(node.value);
        this.bound.add(node.name.text);
        return;
      case "for":
        this.visit(node.list);
        this.bound.add(node.variable.text);
        return node.body.forEach((statement) => this.visit(statement));
      case "where":
        this.visit(node.left);
        this.filters++;
        this.visit(node.right);
        this.filters--;
        return;
      case "call":
        this.call(node);
        break;
      case "record":
        this.noRepeats(node.fields, "field");
        break;
      case "help":
        this.topic(node);
        break;
      case "fault":
        for (const [part, value] of Object.entries(node.parts))
          this.literal(value, (given) => faultPart(node.form, part, given));
    }
    for (const child of childrenOf(node)) this.visit(child);
  }

  private name(node: NodeOf<"name">): void {
    const { name } = node;
    if (this.filters > 0 || this.bound.has(name)) return;
    const verb = this.verbs.find((known) => known.name === name);
    if (verb)
      throw errorAt(this.source, node, `${name} needs ${verb.subject.type.expects}`, `the form is: ${usageOf(verb)}`);
    if (Object.hasOwn(FAULT_EXAMPLES, name))
      throw errorAt(this.source, node, "this fault is incomplete", `for example: ${FAULT_EXAMPLES[name]}`);
    const isChoice = this.commands.some(({ options }) =>
      Object.values(options).some(({ type }) => type.choices?.includes(name)),
    );
    const hint = isChoice
      ? `text goes in quotes: "${name}"`
      : didYouMean(name, [...this.bound, "true", "false", "help"]);
    throw errorAt(
      this.source,
      node,
      `unknown name ${name}`,
      hint ?? (FUNCTIONS.has(name) ? `call it: ${FUNCTIONS.get(name)?.usage}` : undefined),
    );
  }

  private command(node: Command): void {
    const verb = this.verbs.find(({ name }) => name === node.verb.text) as Verb;
    if (verb.object && !verb.object.optional && !node.object) {
      throw errorAt(
        this.source,
        node,
        `${verb.name} needs "${verb.object.preposition}" and ${verb.object.type.expects}`,
        `the form is: ${usageOf(verb)}`,
      );
    }
    this.literal(node.subject, (value) => accepted(verb.subject.type, value, verb.name));
    this.noRepeats(node.options, "option");
    for (const { name, value } of node.options) {
      if (!Object.hasOwn(verb.options, name.text))
        throw errorAt(this.source, name, `${verb.name} has no option ${name.text}`, this.optionHint(verb, name.text));
      this.literal(value, (given) => accepted(verb.options[name.text].type, given, name.text));
    }
    this.commands.push(verb);
    for (const child of childrenOf(node)) this.visit(child);
    this.commands.pop();
  }

  private optionHint(verb: Verb, option: string): string {
    const outer = this.commands.findLast(({ options }) => Object.hasOwn(options, option));
    if (outer)
      return `a with belongs to the nearest verb; to give ${option} to ${outer.name}, put (${verb.name} ...) in parentheses`;
    const known = Object.keys(verb.options);
    return (
      didYouMean(option, known) ??
      (known.length === 0 ? "it takes none" : `its options are ${listed(known, "and", Infinity)}`)
    );
  }

  private call({ callee, args }: NodeOf<"call">): void {
    const builtIn = FUNCTIONS.get(callee.text);
    if (!builtIn) {
      const hint = didYouMean(callee.text, [
        ...FUNCTIONS.keys(),
        ...this.verbs.map(({ name }) => name),
        "print",
        "assert",
      ]);
      throw errorAt(
        this.source,
        callee,
        `unknown function or verb ${callee.text}`,
        hint ?? `the functions are ${listed([...FUNCTIONS.keys()], "and", Infinity)}`,
      );
    }
    if (args.length < builtIn.arity[0] || args.length > builtIn.arity[1]) {
      throw errorAt(
        this.source,
        callee,
        `${callee.text} cannot take ${plural(args.length, "argument")}`,
        `the form is: ${builtIn.usage}`,
      );
    }
  }

  private topic({ topic }: NodeOf<"help">): void {
    const topics = helpTopics(this.verbs);
    if (!topic || topics.includes(topic.text)) return;
    throw errorAt(
      this.source,
      topic,
      `there is no help on ${topic.text}`,
      didYouMean(topic.text, topics) ?? "help alone lists the topics",
    );
  }

  private noRepeats(entries: readonly Named[], what: string): void {
    const seen = new Set<string>();
    for (const { name } of entries) {
      if (seen.has(name.text)) throw errorAt(this.source, name, `the ${what} ${name.text} is given twice`);
      seen.add(name.text);
    }
  }

  private literal(node: Expression | undefined, accept: (value: unknown) => unknown): void {
    if (node?.type !== "literal") return;
    try {
      accept(node.value);
    } catch (error) {
      throw located(error, this.source, node);
    }
  }
}

export function check(
  statements: readonly Statement[],
  source: Source,
  verbs: readonly Verb[],
  variables: Iterable<string>,
): void {
  const checker = new Checker(source, verbs, new Set([...variables, ...CONSTANTS.keys()]));
  for (const statement of statements) {
    try {
      checker.visit(statement);
    } catch (error) {
      throw error instanceof RangeError ? errorAt(source, statement, "this statement is nested too deeply") : error;
    }
  }
}
