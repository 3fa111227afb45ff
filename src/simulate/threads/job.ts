import type { Budget } from "../../support/budget.js";
import type { InputErrorDetails } from "../../support/errors.js";

export type ItemHandler<Item, Result> = (item: Item, budget: Budget) => Result | Promise<Result>;

/**
 * Work that other threads can do, once src/worker.ts lists it under its name. What goes in and out is copied as
 * plain data: classes, functions and tags do not arrive.
 */
export interface Job<Shared, Item, Result> {
  readonly name: string;
  /** Runs once on each thread. A result must not depend on which other items that thread has seen. */
  prepare(shared: Shared): ItemHandler<Item, Result>;
}

export type Request =
  | { readonly kind: "open"; readonly job: string; readonly shared: unknown }
  /** Threads claim items by counting up `next[0]`, which they all share. */
  | { readonly kind: "work"; readonly items: readonly unknown[]; readonly next: Int32Array; readonly deadline: number }
  | { readonly kind: "close" };

export type Reply =
  | { readonly index: number; readonly result: unknown }
  | { readonly index: number; readonly error: Error; readonly input?: InputErrorDetails };

/** A running src/worker.ts, as its caller holds it. */
export interface Thread {
  send(request: Request): void;
  /** Until `wake`, the thread keeps no program alive. `retire` is called if that lasts for `milliseconds`. */
  rest(milliseconds: number, retire: () => void): void;
  wake(): void;
  end(): void;
}

/** All that threads need of Node or of a browser. */
export interface Platform {
  cores(): number;
  start(onReply: (reply: Reply) => void, onDeath: () => void): Thread | undefined;
  /** This and the next two are called inside a thread. */
  listen(onRequest: (request: Request) => void): void;
  reply(reply: Reply): void;
  die(): void;
}
