import { InputError } from "../support/errors.js";

/** What a cell threw. It is the user's own error, so it is shown like one, with no stack. */
export class ScriptError extends InputError {
  readonly thrownName: string;

  /** `describe` words what is no `Error`. */
  constructor(thrown: unknown, file: string, describe: (value: unknown) => string = String) {
    const name = thrown instanceof Error ? thrown.name : "Error";
    const message = thrown instanceof Error ? thrown.message : describe(thrown);
    super(name === "Error" ? message : `${name}: ${message}`, { place: { file } });
    this.thrownName = name;
  }
}
