/** Where in a file or script something went wrong. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** How many characters to underline. */
  readonly length?: number;
  /** The line itself, to be quoted. */
  readonly text?: string;
}

export interface InputErrorDetails {
  readonly place?: Place;
  /** What to do about it. */
  readonly hint?: string;
  /** The name at fault (a net, a state, an option), so that a script can underline that word. */
  readonly subject?: string;
}

/** A mistake in what the user gave. It is shown with its place and cause, never with a stack trace. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly place?: Place;
  readonly hint?: string;
  readonly subject?: string;

  constructor(message: string, details: InputErrorDetails = {}) {
    super(message);
    this.place = details.place;
    this.hint = details.hint;
    this.subject = details.subject;
  }
}

/** The caller's `AbortSignal` fired. A spent budget is no error: it gives a result with unknowns. */
export class Interrupted extends Error {
  override readonly name: string = "Interrupted";

  constructor() {
    super("interrupted");
  }
}
