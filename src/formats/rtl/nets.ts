import type { Bit } from "../../synthesize/yosys.js";
import type { Module } from "../design/module.js";
import type { SourceFiles } from "./files.js";

/** Gives Yosys's bits their nets in a module. The first name that a bit is offered is the one it keeps. */
export class BitNets {
  private readonly nets: Map<Bit, number> = new Map();
  private readonly lines: Map<string, number> = new Map();

  constructor(
    private readonly module: Module,
    private readonly files: SourceFiles,
  ) {}

  offer(bit: Bit, name: string): void {
    if (typeof bit === "string" || this.nets.has(bit) || this.module.find(name) !== undefined) return;
    this.nets.set(bit, this.module.net(name));
  }

  find(bit: Bit): number | undefined {
    return this.nets.get(bit);
  }

  /** Make every offer before the first call. A constant gets a gate, and an undefined value is 0. */
  net(bit: Bit): number {
    if (typeof bit === "string" && bit !== "1") bit = "0";
    let net = this.nets.get(bit);
    if (net === undefined) {
      net = this.module.innerNet(typeof bit === "string" ? `const${bit}` : `n${bit}`);
      this.nets.set(bit, net);
      if (typeof bit === "string") this.module.tie(net, bit === "1" ? 1 : 0, this.module.line);
    }
    return net;
  }

  name(bit: Bit): string {
    return this.module.names[this.net(bit)];
  }

  /** The module's number for the place that a `src` attribute names. */
  line(src: string = ""): number {
    const { module, files, lines } = this;
    if (!lines.has(src))
      lines.set(
        src,
        module.lineAt(() => files.placeIn(src) ?? module.place(module.line)),
      );
    return lines.get(src) as number;
  }
}
