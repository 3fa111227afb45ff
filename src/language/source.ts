import { InputError, type Place } from "../support/errors.js";

/** Offsets into a source text; `end` is past the last character. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Source {
  readonly file: string;
  readonly text: string;
}

/** The first line of the span. */
export function placeOf({ file, text }: Source, { start, end }: Span): Place {
  const before = text.slice(0, start).split(/\r\n|\r|\n/);
  const head = before[before.length - 1];
  const tail = /^[^\r\n]*/.exec(text.slice(start))?.[0] ?? "";
  return {
    file,
    line: before.length,
    column: head.length + 1,
    length: Math.max(1, Math.min(end - start, tail.length)),
    text: head + tail,
  };
}

export function errorAt(source: Source, span: Span, message: string, hint?: string): InputError {
  return new InputError(message, { place: placeOf(source, span), hint });
}

/** The first place in `span` where `word` stands alone, or else the whole span. */
function narrowTo(source: Source, span: Span, word: string | undefined): Span {
  if (!word) return span;
  const isWordPart = (at: number): boolean => /\w/.test(source.text[at] ?? "");
  for (
    let at = source.text.indexOf(word, span.start);
    at >= 0 && at + word.length <= span.end;
    at = source.text.indexOf(word, at + 1)
  ) {
    if (!isWordPart(at - 1) && !isWordPart(at + word.length)) return { start: at, end: at + word.length };
  }
  return span;
}

/** Gives an error of the engine, which knows no script, the place in the script that caused it. */
export function located(error: unknown, source: Source, span: Span): unknown {
  if (!(error instanceof InputError) || error.place) return error;
  return errorAt(source, narrowTo(source, span, error.subject), error.message, error.hint);
}
