// VHDL text made safe for searching by patterns.

/** A tick after a name is that of an attribute or of a qualified expression, as in `std_logic'('0')`. */
const LITERAL = /"(?:[^"\n]|"")*"|(?<!\w)'.'/g;
const LITERAL_OR_COMMENT = new RegExp(String.raw`(${LITERAL.source})|--.*|/\*[^]*?\*/`, "g");

export const withoutComments = (text: string): string =>
  text.replace(LITERAL_OR_COMMENT, (_, literal: string = " ") => literal);

/** Code without comments, in which no string or character can pass for a keyword or a bracket. Offsets stay. */
export const withMaskedLiterals = (code: string): string =>
  code.replace(LITERAL, (literal) => '"'.repeat(literal.length));
