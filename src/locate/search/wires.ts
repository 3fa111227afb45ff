import { lazy } from "../../support/memo.js";
import { constantNets, type Edit } from "../edits.js";
import type { Effect, Effects } from "./effects.js";

/** A stem, a pin or an output: something that can be given another source. */
export interface Wire {
  readonly driver: number;
  readonly effect: Effect;
  sources(): readonly number[];
  edit(source: number): Edit;
}

/** The stems of `nets`, the pins of those that are macros, and `outputs`. */
export function wiresOf(effects: Effects, nets: readonly number[], outputs: readonly number[]): Wire[] {
  const { trial } = effects;
  const { model, wiring } = trial;
  const constants = constantNets(model);
  const stems = nets.map((net): Wire => ({
    driver: net,
    effect: effects.ofNet(net),
    sources: () => constants,
    edit: (source) => ({ at: "stem", net, value: source === constants[0] ? 0 : 1 }),
  }));
  const pins = nets
    .filter((net) => trial.isOpenMacro(net))
    .flatMap((net) => {
      const sources = lazy(() => wiring.sourcesFor(net));
      return wiring.drivers[net].map((driver, pin): Wire => ({
        driver,
        effect: effects.ofPin(net, pin),
        sources,
        edit: (source) => ({ at: "pin", net, pin, source }),
      }));
    });
  const ports = outputs.map((output): Wire => ({
    driver: wiring.outputs[output],
    effect: effects.ofOutput(output),
    sources: () => wiring.sourcesFor(),
    edit: (source) => ({ at: "output", net: model.outputs[output], output, source }),
  }));
  return stems.concat(pins, ports);
}
