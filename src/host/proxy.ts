// The proxy variables, read as curl reads them. Node 20 has no support of its own.
import { BlockList, isIP } from "node:net";
import { InputError } from "../support/errors.js";

/** An address that the user gave. It may hold a password, so an error names its `origin` and never quotes it. */
export function webAddress(text: string, origin: string): URL {
  if (!/^https?:\/\//i.test(text)) throw new InputError(`${origin} must begin with https:// or http://`);
  // With a bare / ? or # in a password, the user's name would be taken for the host and the rest for a path.
  const spillsPassword = /^\w+:\/\/[^/@]*:[^@]*[/?#][^@]*@|^\w+:\/\/[^/?#]*@[^/?#]*[/?#].*@/.test(text);
  if (!spillsPassword && URL.canParse(text)) return new URL(text);
  throw new InputError(`${origin} is not a valid address`, {
    hint: "in a password or a path, write / as %2F, ? as %3F, # as %23 and @ as %40",
  });
}

/** An IPv6 address is without its brackets. */
export const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$/g, "");
export const portOf = (url: URL): number => Number(url.port) || (url.protocol === "https:" ? 443 : 80);

/** An entry is `*`, a domain with all below it, an IP address or a range of them, and may end in a port. */
function exempts(entry: string, url: URL): boolean {
  if (entry === "*") return true;
  const [, named, port] = /^\[(.+)\](?::(\d+))?$/.exec(entry) ?? /^([^:]+):(\d+)$/.exec(entry) ?? [entry, entry];
  if (port !== undefined && Number(port) !== portOf(url)) return false;
  const host = hostOf(url);
  const family = isIP(host);
  if (family === 0) return `.${host}`.endsWith(`.${named.replace(/^\*?\./, "")}`);
  const width = family === 4 ? 32 : 128;
  const [, first = "", bits = width] = /^([^/]+)(?:\/(\d+))?$/.exec(named) ?? [];
  if (isIP(first) !== family || Number(bits) > width) return false;
  const [range, type] = [new BlockList(), family === 4 ? ("ipv4" as const) : ("ipv6" as const)];
  range.addSubnet(first, Number(bits), type);
  return range.check(host, type);
}

/** The proxy through which `url` is reached, if any. A variable in small letters wins over that in capitals. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv = process.env): URL | undefined {
  const exempt = (env.no_proxy || env.NO_PROXY || "").toLowerCase().split(/[\s,]+/);
  if (exempt.some((entry) => entry !== "" && exempts(entry, url))) return undefined;
  for (const name of [url.protocol.replace(":", "_proxy"), "all_proxy"].flatMap((n) => [n, n.toUpperCase()])) {
    const text = env[name]?.trim();
    if (text) return webAddress(text.includes("://") ? text : `http://${text}`, name);
  }
  return undefined;
}
