import type { Dialect } from "./dialect.js";

const LONGEST_STEM = 200;

/** Hands out identifiers that are legal and differ from each other. */
export class Scope {
  private readonly taken: Set<string> = new Set();
  private readonly suffixes: Map<string, number> = new Map();

  constructor(readonly dialect: Dialect) {}

  /** The identifier that keeps `name` exactly, if it is legal and still free. */
  exact(name: string): string | undefined {
    const identifier = this.dialect.exact(name);
    if (identifier === undefined || this.taken.has(this.key(name))) return undefined;
    this.taken.add(this.key(name));
    return identifier;
  }

  /** An identifier for a name that others refer to, and that may therefore not change. */
  required(name: string): string {
    return this.exact(name) ?? this.dialect.escaped(name.replace(/[^!-~]/g, "_"));
  }

  /** A plain identifier that resembles `name`. One that would start with a digit gets `prefix`. */
  like(name: string, prefix: string = "n"): string {
    const letters = name
      .replace(/[^A-Za-z0-9]+/g, "_")
      .slice(0, LONGEST_STEM)
      .replace(/^_|_$/g, "");
    const stem = /^[A-Za-z]/.test(letters) ? letters : prefix + letters;
    let [identifier, suffix] = [stem, this.suffixes.get(stem) ?? 1];
    while (this.dialect.reserved.has(this.key(identifier)) || this.taken.has(this.key(identifier)))
      identifier = `${stem}_${++suffix}`;
    this.suffixes.set(stem, suffix);
    this.taken.add(this.key(identifier));
    return identifier;
  }

  private key(name: string): string {
    return this.dialect.ignoresCase ? name.toLowerCase() : name;
  }
}

/** A name as a comment may hold it: quoted, on one line, in ASCII. */
export function quoted(name: string): string {
  return JSON.stringify(name).replace(
    /[^ -~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
