import { type Circuit, isCircuit } from "../circuit/circuit.js";
import { isResponses } from "../circuit/responses.js";
import { sealedError } from "../circuit/sealed.js";
import { Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { locateEdits } from "./edit-sets.js";
import { type Location, locationOf } from "./location.js";
import { type Observed, sidesOf } from "./observed.js";
import { type LocateOptions, settingsOf } from "./options.js";
import { faultKinds, locateSingleFault } from "./single-fault.js";

/**
 * The faults or edits that make `model` behave like `observed`, fewest first. Of an observed circuit only the function
 * is used. What the budget cuts off is unsolved.
 */
export async function locate(model: Circuit, observed: Observed, options: LocateOptions = {}): Promise<Location> {
  const settings = settingsOf(options);
  if (!isCircuit(model)) throw new InputError("the model must be a circuit");
  if (isResponses(observed) && options.generate !== undefined)
    throw new InputError("a response log cannot be asked for more patterns", { subject: "generate" });
  const kinds = faultKinds(model, settings.errors);
  if (kinds && settings.method === "paper") {
    const hint = model.flipflops.length > 0 ? "load it with scan = true, or leave the method out" : undefined;
    throw new InputError('method = "paper" finds wrong rows and wires in combinational logic', {
      subject: "method",
      hint,
    });
  }
  const budget = Budget.of(options);
  const sides = await sidesOf(model, observed, options, budget).catch((error) => {
    throw sealedError(error, [observed]);
  });
  const findings = await (kinds
    ? locateSingleFault(sides, kinds, settings, options, budget)
    : locateEdits(sides, settings, options.generate ?? true, budget));
  const { errors, limit } = settings;
  return locationOf({ model: sides.model, observed: sides.observed, errors, limit, kinds }, settings, findings);
}
