import { didYouMean, listed } from "../support/words.js";
import { checkCall, checkDefinition } from "./check-functions.js";
import { signatureOf } from "./defined.js";
import { FAULT_EXAMPLES, faultPart } from "./faults.js";
import { CONSTANTS } from "./functions.js";
import { helpTopics } from "./help.js";
import type { Definition } from "./runtime.js";
import { errorAt, located, type Source } from "./source.js";
import { childrenOf, type Command, type Expression, type Named, type NodeOf, type Statement } from "./tree.js";
import { accepted } from "./value-types.js";
import { usageOf, type Verb } from "./verb.js";

/** The variables that a statement binds outside any function. */
function boundBy(node: Statement): string[] {
  const own = node.type === "bind" ? [node.name.text] : node.type === "for" ? [node.variable.text] : [];
  return node.type === "define" ? [] : own.concat(childrenOf(node).flatMap(boundBy));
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
    private readonly functions: Map<string, Definition>,
    private readonly script: readonly Statement[],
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
      case "define":
        return this.definition(node);
      case "where":
        return this.overRows([node.left, node.right]);
      case "call":
        if (checkCall(node, this.source, this.functions, this.verbs, this.script).perRow)
          return this.overRows(node.args);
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

  private overRows([list, ...forEachRow]: readonly Expression[]): void {
    this.visit(list);
    this.filters++;
    for (const node of forEachRow) this.visit(node);
    this.filters--;
  }

  /** A body runs only when it is called, so it may use what the script binds and defines below it. */
  private definition(node: NodeOf<"define">): void {
    const { source, verbs, script } = this;
    checkDefinition(node, source, verbs, script);
    this.noRepeats(node.parameters, "parameter");
    this.functions.set(node.name.text, { node, source });
    const below = script.slice(script.indexOf(node)).filter((other) => other.type === "define");
    const functions = new Map(this.functions);
    for (const other of below)
      if (!functions.has(other.name.text)) functions.set(other.name.text, { node: other, source });
    const inside = new Checker(source, verbs, new Set([...this.bound, ...script.flatMap(boundBy)]), functions, script);
    for (const { name, fallback } of node.parameters) {
      if (fallback) inside.visit(fallback);
      inside.bound.add(name.text);
    }
    for (const statement of node.body) inside.visit(statement);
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
    const usage = signatureOf(name, this.functions)?.usage;
    throw errorAt(this.source, node, `unknown name ${name}`, hint ?? (usage && `call it: ${usage}`));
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

  private topic({ topic }: NodeOf<"help">): void {
    const topics = [...helpTopics(this.verbs), ...this.functions.keys()];
    if (!topic || topics.includes(topic.text)) return;
    throw errorAt(
      this.source,
      topic,
      `there is no help on ${topic.text}`,
      didYouMean(topic.text, topics) ?? "help alone lists the topics",
    );
  }

  private noRepeats(entries: readonly Pick<Named, "name">[], what: string): void {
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
  functions: ReadonlyMap<string, Definition>,
): void {
  const checker = new Checker(
    source,
    verbs,
    new Set([...variables, ...CONSTANTS.keys()]),
    new Map(functions),
    statements,
  );
  for (const statement of statements) {
    try {
      checker.visit(statement);
    } catch (error) {
      throw error instanceof RangeError ? errorAt(source, statement, "this statement is nested too deeply") : error;
    }
  }
}
