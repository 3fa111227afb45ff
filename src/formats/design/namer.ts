import type { NetlistBuilder } from "../../circuit/builder.js";
import { withSuffix } from "../../circuit/buses.js";
import type { Stored } from "./asynchronous.js";
import type { Module } from "./module.js";

/** Gives the nets of a flat module their final names, as a builder first needs them. Names of the file's own come first. */
export class NetNamer {
  private readonly names: string[];
  private readonly inner: boolean[];
  private readonly handles: Int32Array;
  /** The net of each output that has a name of its own. */
  private readonly outputs: Map<string, number> = new Map();

  constructor(
    private readonly flat: Module,
    private readonly builder: NetlistBuilder,
    stored: readonly Stored[],
    outputs: readonly { net: number; name?: string }[],
  ) {
    [this.names, this.inner] = [[...flat.names], [...flat.inner]];
    this.handles = new Int32Array(flat.names.length).fill(-1);
    for (const { net, name } of outputs) if (name !== undefined) this.outputs.set(name, net);
    // A flip-flop keeps its name, and so its settled value needs another.
    flat.flipflops.forEach(({ output }, i) => {
      if (stored[i].output === output) return;
      this.inner[stored[i].output] = flat.inner[output];
      [this.names[output], this.inner[output]] = [withSuffix(flat.names[output], "settled"), true];
    });
  }

  /** The name of a net that the builder has. */
  readonly given = (net: number): string | undefined => (this.handles[net] >= 0 ? this.names[net] : undefined);

  handle(net: number, line: number): number {
    const { names, handles, builder } = this;
    if (handles[net] >= 0) return handles[net];
    if (this.inner[net]) {
      while (this.flat.find(names[net]) !== undefined || (this.outputs.get(names[net]) ?? net) !== net)
        names[net] += "_";
      names[net] = builder.freshName(names[net]);
    }
    return (handles[net] = builder.net(names[net], line));
  }

  name(net: number, line: number): string {
    this.handle(net, line);
    return this.names[net];
  }
}
