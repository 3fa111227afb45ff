import { describeValue, inlineText } from "../../display/inline.js";
import { toBits } from "../../support/bits.js";
import { InputError } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import { plural } from "../../support/words.js";
import { type BuiltIns, textIn, wholeIn } from "./built-in.js";

export const TEXT_FUNCTIONS: BuiltIns = {
  text: {
    usage: "text(X)",
    help: "The value as text, on one line.",
    arity: [1, 1],
    call: ([value]) => inlineText(value),
  },
  number: {
    usage: "number(TEXT)",
    help: 'The number that the text spells: "2.5", "0x1f", or "0b" + bits.',
    arity: [1, 1],
    call([value]) {
      if (typeof value === "number") return value;
      const text = textIn(value, "number").trim();
      if (text === "" || !Number.isFinite(Number(text))) throw new InputError(`${describeValue(value)} is no number`);
      if (/^0[box]/i.test(text) && !Number.isSafeInteger(Number(text)))
        throw new InputError(`${describeValue(value)} needs more than the 53 bits of a number`);
      return Number(text);
    },
  },
  bits: {
    usage: "bits(N, WIDTH)",
    help: "A whole number as that many bits, the highest first.",
    arity: [2, 2],
    call(args) {
      const [value, width] = args.map((arg) => wholeIn(arg, "bits"));
      if (value >= 2 ** width) throw new InputError(`${value} does not fit into ${plural(width, "bit")}`);
      checkLimit("textLength", width);
      return toBits(value, width);
    },
  },
  split: {
    usage: 'split(TEXT, ",")',
    help: 'The parts between the separators: by default the words, and with "" the characters. join(LIST, ",") undoes it.',
    arity: [1, 2],
    call([value, separator]) {
      const text = textIn(value, "split");
      if (separator === undefined) return text.match(/\S+/g) ?? [];
      return separator === "" ? [...text] : text.split(textIn(separator, "split"));
    },
  },
};
