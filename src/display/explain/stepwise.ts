import { InputError } from "../../support/errors.js";
import { plural } from "../../support/words.js";
import type { Scene, View } from "../view.js";

/** The scenes of a result with `steps`, from one that draws it when so many are done. */
export function stepwise<T extends { readonly steps: readonly unknown[] }>(
  sceneAfter: (value: T, done: number, chosen: boolean) => Scene,
): Pick<View<T>, "scene" | "sceneAt"> {
  return {
    scene: (value) => sceneAfter(value, value.steps.length, false),
    sceneAt(value, step) {
      if (step <= value.steps.length) return sceneAfter(value, step, true);
      throw new InputError(`this has only ${plural(value.steps.length, "step")}`, { subject: "step" });
    },
  };
}
