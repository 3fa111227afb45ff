// The list of ports in a module's head, where a port may have another name than its nets: `.d({\d[1] , \d[0] })`.
import type { Port } from "../design/module.js";
import type { ExpressionReader } from "./expression.js";
import type { Scope } from "./scope.js";
import { type Recorded, Tokens } from "./tokens.js";

export interface HeadPort {
  readonly name: string;
  /** The nets behind an alias, which can be read once they are declared. */
  readonly words?: readonly Recorded[];
}

export function readHeadPort(tokens: Tokens): HeadPort {
  if (!tokens.accept(".")) return { name: tokens.name() };
  const name = tokens.name();
  tokens.expect("(");
  const words = tokens.until(")");
  tokens.expect(")");
  return { name, words };
}

function aliasedPort(scope: Scope, name: string, nets: readonly number[], declared: ReadonlyMap<number, Port>): Port {
  const { module, tokens } = scope;
  const first = declared.get(nets[0]);
  if (!first || nets.some((net) => declared.get(net)?.direction !== first.direction))
    throw tokens.unexpected(`the port ${name}, whose nets have no one direction,`);
  const { direction, line } = first;
  const range = nets.length > 1 ? { left: nets.length - 1, right: 0 } : undefined;
  const outer = nets.map((net, i) => {
    const bit = range ? `${name}[${range.left - i}]` : name;
    const isOwn = /^\[-?\d+\]$/.test(module.names[net].replace(name, ""));
    if (isOwn || direction === "inout" || module.find(bit) !== undefined) return net;
    if (direction === "input") module.wire(net, module.net(bit), line);
    else module.wire(module.net(bit), net, line);
    return module.net(bit);
  });
  return { name, direction, nets: outer, range, line };
}

/** The ports in the order of the head. */
export function portsOfHead(
  head: readonly HeadPort[],
  declared: readonly Port[],
  scope: Scope,
  expressions: ExpressionReader,
): Port[] {
  const { tokens } = scope;
  const byName = new Map(declared.map((port) => [port.name, port]));
  const hasAliases = head.some(({ words }) => words);
  if (head.some(({ name, words }) => !words && !byName.has(name)) || (!hasAliases && head.length !== declared.length))
    throw tokens.unexpected("a list of ports that differs from their declarations");
  const byNet = new Map(hasAliases ? declared.flatMap((port) => port.nets.map((net) => [net, port] as const)) : []);
  return head.map(({ name, words }) => {
    if (!words) return byName.get(name) as Port;
    scope.tokens = new Tokens(tokens.source, [...words, { token: ";", line: tokens.line }]);
    const nets = expressions.target();
    scope.tokens.expect(";");
    scope.tokens = tokens;
    return aliasedPort(scope, name, nets, byNet);
  });
}
