import { InputError } from "../../support/errors.js";
import { lazy } from "../../support/memo.js";
import { grouped } from "../../support/words.js";
import { encodeModule } from "./module.js";
import { assemble, intAt, type IntCell, type Kernel } from "./statements.js";

/** The part of the standard WebAssembly object that is used here; its types come only with those of browsers. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer; grow(pages: number): number };
  Instance: new (module: object, imports: object) => { exports: unknown };
};

const PAGE_BYTES = 2 ** 16;
/** Addresses stay positive in an Int32Array. */
const MOST_BYTES = 2 ** 31 - PAGE_BYTES;
const MOST_BYTES_KEPT = 2 ** 25;
const CACHE_LINE = 64;
/** Memory begins with the settings: one word for each address or size that the kernels need. */
export const SETTINGS_BYTES = 256;

/** Named words among the settings, from word `first` on. */
export class Settings<Name extends string> {
  readonly cells: Readonly<Record<Name, IntCell>>;
  readonly end: number;

  constructor(
    private readonly names: readonly Name[],
    private readonly first: number = 0,
  ) {
    const cells = names.map((name, i) => [name, intAt(0, 4 * (first + i))]);
    this.cells = Object.fromEntries(cells) as Record<Name, IntCell>;
    this.end = first + names.length;
  }

  write(heap: Int32Array, values: Readonly<Record<Name, number>>): void {
    this.names.forEach((name, i) => (heap[this.first + i] = values[name]));
  }
}

/** Hands out the addresses of a memory that is yet to be made. The first is `SETTINGS_BYTES`. */
export class Plan {
  bytes: number = SETTINGS_BYTES;

  reserve(bytes: number): number {
    const address = this.bytes;
    this.bytes += Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    return address;
  }
}

export type Calls<Name extends string> = Readonly<Record<Name, (...parameters: number[]) => number>>;

/** A zeroed memory with kernels that work on it. */
export interface Arena<Name extends string> {
  readonly call: Calls<Name>;
  /** The word at address a is `heap[a >> 2]`. */
  readonly heap: Int32Array;
  /** Lets the next arena use this memory, which is far cheaper than mapping a new one. Optional. */
  release(): void;
}

/** A maker of arenas for a set of kernels, which are compiled on first use. */
export function arenasFor<Name extends string>(kernels: Readonly<Record<Name, Kernel>>): (plan: Plan) => Arena<Name> {
  const module = lazy(() => {
    const bodies = Object.entries<Kernel>(kernels).map(([name, kernel]) => [name, assemble(kernel)] as const);
    return new WebAssembly.Module(encodeModule(new Map(bodies)));
  });
  const create = (pages: number): { memory: InstanceType<typeof WebAssembly.Memory>; call: Calls<Name> } => {
    const memory = new WebAssembly.Memory({ initial: pages });
    return { memory, call: new WebAssembly.Instance(module(), { host: { memory } }).exports as Calls<Name> };
  };
  const spare: ReturnType<typeof create>[] = [];
  return ({ bytes }) => {
    if (bytes > MOST_BYTES) {
      const megabytes = grouped(Math.ceil(bytes / 2 ** 20));
      throw new InputError(`the limit is 2,048 MB for a circuit in the simulator, and this needs ${megabytes}`);
    }
    const pages = Math.ceil(bytes / PAGE_BYTES);
    const used = spare.pop();
    const instance = used ?? create(pages);
    const { memory, call } = instance;
    const missing = pages - memory.buffer.byteLength / PAGE_BYTES;
    if (missing > 0) memory.grow(missing);
    const heap = new Int32Array(memory.buffer, 0, bytes >> 2);
    if (used) heap.fill(0);
    return { call, heap, release: () => void (bytes <= MOST_BYTES_KEPT && spare.push(instance)) };
  };
}
