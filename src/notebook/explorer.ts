import { type Drawn, drawnBy } from "../commands/show.js";
import { shortText } from "../display/inline.js";
import { optionsAfter } from "../display/pictures/explore.js";
import type { Picture } from "../display/pictures/picture.js";
import { show, type ShowOptions } from "../display/pictures/show.js";
import { sha256 } from "../host/digest.js";
import { InputError } from "../support/errors.js";
import type { Explorable, ExploreReply, ExploreRequest } from "./explore-protocol.js";

/** Each holds on to its circuit. */
const MOST_REMEMBERED = 200;
const NAME = /^[\p{L}_][\p{L}\d_]*$/u;

/** Remembers the schematics that cells have drawn, and draws what clicks on them lead to. */
export class Explorer {
  private readonly pictures: Map<string, Picture> = new Map();

  constructor(private readonly variables: ReadonlyMap<string, unknown>) {}

  /** The id follows from the drawing, so an output of an earlier session never stands for another picture. */
  offer(picture: Picture): Explorable | undefined {
    const [drawn, { svg, targets }] = [drawnBy(picture), picture];
    if (!drawn || !targets) return undefined;
    const id = sha256(new TextEncoder().encode(drawn.typed.join("\n") + svg)).slice(0, 16);
    this.pictures.delete(id);
    this.pictures.set(id, picture);
    const [oldest] = this.pictures.keys();
    if (this.pictures.size > MOST_REMEMBERED) this.pictures.delete(oldest);
    return { version: 1, id, targets };
  }

  async follow({ id, clicks }: ExploreRequest): Promise<ExploreReply> {
    const first = this.pictures.get(id);
    const drawn = first && drawnBy(first);
    if (!drawn) return { error: "To explore this schematic, run its cell." };
    try {
      const options = optionsAfter(drawn.value, drawn.options, first, clicks);
      const { svg, caption, targets = [] } = await show(drawn.value, options);
      return { svg, caption, targets, command: this.commandOf(drawn, options) };
    } catch (error) {
      return { error: error instanceof InputError ? error.message : `This click cannot be followed: ${error}` };
    }
  }

  private commandOf({ value, typed, drew }: Drawn, { against, pattern, state, faults, ...rest }: ShowOptions): string {
    const caveats: string[] = [];
    const operand = (held: unknown, text: string): string => {
      const name = this.variables.get(text) === held ? text : [...this.variables].find(([, one]) => one === held)?.[0];
      if (name) return name;
      if (NAME.test(text)) caveats.push(`${text} as it was in that cell`);
      else if (drew) caveats.push("this draws at random again, unless you give it a name first");
      return NAME.test(text) ? text : `(${text})`;
    };
    const operands = [operand(value, typed[0]), ...(against ? [operand(against, typed[1])] : [])].join(" against ");
    const named = Object.entries({ ...rest, pattern, state, faults }).flatMap(([name, given]) =>
      given === undefined ? [] : `${name} = ${shortText(given, Infinity)}`,
    );
    return `show ${operands} with ${named.join(", ")}${caveats.length > 0 ? `  # ${caveats.join("; ")}` : ""}`;
  }
}
