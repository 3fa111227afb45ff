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
