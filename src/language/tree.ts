import type { Fault, RandomFault } from "../circuit/fault.js";
import type { Span } from "./source.js";

export interface Word extends Span {
  readonly text: string;
}

export interface Named {
  readonly name: Word;
  readonly value: Expression;
}

export type BinaryOperator =
  "+" | "-" | "*" | "/" | "%" | ".." | "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "not in";

export type FaultForm = (Fault | RandomFault)["kind"];

export interface Command extends Span {
  readonly type: "command";
  readonly verb: Word;
  readonly subject: Expression;
  readonly object?: Expression;
  readonly options: readonly Named[];
}

export interface FaultLiteral extends Span {
  readonly type: "fault";
  readonly form: FaultForm;
  /** Named as the fields of the fault that they give. */
  readonly parts: Readonly<Record<string, Expression | undefined>>;
}

export interface Parameter {
  readonly name: Word;
  /** The value when a call gives none. */
  readonly fallback?: Expression;
}

export type Expression =
  | Command
  | FaultLiteral
  | (Span &
      (
        | {
            readonly type: "literal";
            readonly value: number | string | boolean;
            /** Where a text starts that stands in the source as it is, with no escapes. */
            readonly verbatimAt?: number;
          }
        | { readonly type: "name"; readonly name: string }
        | { readonly type: "list"; readonly items: readonly Expression[] }
        | { readonly type: "record"; readonly fields: readonly Named[] }
        | { readonly type: "field"; readonly of: Expression; readonly field: Word }
        | { readonly type: "index"; readonly of: Expression; readonly index: Expression }
        | { readonly type: "call"; readonly callee: Word; readonly args: readonly Expression[] }
        | { readonly type: "not" | "minus"; readonly operand: Expression }
        | {
            readonly type: "binary";
            readonly operator: BinaryOperator;
            readonly left: Expression;
            readonly right: Expression;
          }
        | { readonly type: "and" | "or" | "where"; readonly left: Expression; readonly right: Expression }
        | {
            readonly type: "for";
            readonly variable: Word;
            readonly list: Expression;
            readonly body: readonly Statement[];
          }
        | {
            readonly type: "if";
            readonly condition: Expression;
            readonly body: readonly Statement[];
            readonly otherwise: readonly Statement[];
          }
        | { readonly type: "help"; readonly topic?: Word }
      ));

export type Statement =
  | Expression
  | (Span &
      (
        | ({ readonly type: "bind" } & Named)
        | { readonly type: "print"; readonly values: readonly Expression[] }
        | { readonly type: "assert"; readonly condition: Expression; readonly message?: Expression }
        | { readonly type: "seed"; readonly value: Expression }
        | {
            readonly type: "define";
            readonly name: Word;
            readonly parameters: readonly Parameter[];
            readonly body: readonly Statement[];
          }
      ));

export type NodeOf<Type extends Statement["type"]> = Statement & { readonly type: Type };

/** The nodes directly inside `node`, in the order in which they run. */
export function childrenOf(node: Statement): readonly Statement[] {
  switch (node.type) {
    case "literal":
    case "name":
    case "help":
      return [];
    case "command":
      return [node.subject, ...(node.object ? [node.object] : []), ...node.options.map(({ value }) => value)];
    case "fault":
      return Object.values(node.parts).filter((part) => part !== undefined);
    case "list":
      return node.items;
    case "record":
      return node.fields.map(({ value }) => value);
    case "field":
      return [node.of];
    case "index":
      return [node.of, node.index];
    case "call":
      return node.args;
    case "not":
    case "minus":
      return [node.operand];
    case "for":
      return [node.list, ...node.body];
    case "if":
      return [node.condition, ...node.body, ...node.otherwise];
    case "define":
      return [...node.parameters.flatMap(({ fallback }) => fallback ?? []), ...node.body];
    case "bind":
    case "seed":
      return [node.value];
    case "print":
      return node.values;
    case "assert":
      return node.message ? [node.condition, node.message] : [node.condition];
    default:
      return [node.left, node.right];
  }
}
