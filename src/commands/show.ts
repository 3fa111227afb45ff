import type { Picture } from "../display/pictures/picture.js";
import { show, type ShowOptions } from "../display/pictures/show.js";
import { anything, oneOf, text, truth, wholeNumber } from "../language/value-types.js";
import { defineVerb } from "../language/verb.js";
import { circuit, faultList, startOption, textOrTexts } from "./types.js";

/** The command that drew a picture, for a notebook to go on from. */
export interface Drawn {
  readonly value: unknown;
  readonly options: ShowOptions;
  readonly typed: readonly string[];
  readonly drew: boolean;
}

const commands = new WeakMap<Picture, Drawn>();

export const drawnBy = (picture: Picture): Drawn | undefined => commands.get(picture);

export const showVerb = defineVerb({
  name: "show",
  summary: "Draws a schematic or a state diagram, with faults and candidates marked.",
  subject: { name: "X", type: { ...anything, expects: "a circuit, or a result that has one" } },
  object: { preposition: "against", name: "D", type: circuit, optional: true },
  options: {
    kind: { type: oneOf("schematic", "states"), help: "Default: states for a state table, else the schematic." },
    pattern: { type: text, help: "Input bits. Every net shows its value, and a fault its sensitized path." },
    state: { ...startOption, help: "The state in which the pattern is applied." },
    faults: { type: faultList, help: "Marked and followed, without being injected." },
    cycle: {
      type: wholeNumber(1),
      help: "The pattern of a simulation to draw. Default: the first that fails, else the first.",
    },
    step: { type: wholeNumber(), help: "Of what explain gives in steps: how many of them are done. Default: all." },
    tables: {
      type: truth,
      help: "Draws each macro of up to four inputs as its truth table, with the row in use marked.",
    },
    around: {
      type: textOrTexts,
      help: "The nets or states at the centre of an excerpt.",
    },
    limit: {
      type: wholeNumber(1, 400),
      help: "Past this many macros or states, an excerpt is drawn. Default: 60 macros or 20 states.",
    },
  },
  details:
    "Of a large circuit it draws the part around the faults. With against it draws D, and marks where that differs from X, name by name. A look-up table that is a plain gate is drawn as that gate. A flip-flop appears twice: its value on the left, its next value on the right. A notebook draws the picture; save writes it as .svg or .png.",
  fields: { "title caption svg": "The title, what is marked in words, and the drawing." },
  example: `print show (load "adder") with faults = [stuck c1 at 0], pattern = "000100110"`,
  async run({ subject, object, options: given, typed, drew }) {
    const options = { ...given, against: object, faults: given.faults?.flat() };
    const picture = await show(subject, options);
    commands.set(picture, { value: subject, options, typed, drew });
    return picture;
  },
});
