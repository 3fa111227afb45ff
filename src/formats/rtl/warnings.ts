// The warnings of Yosys and slang that concern the user, at the user's line.
import { plural } from "../../support/words.js";
import type { SourceFiles } from "./files.js";
import { plain, type RtlilDesign } from "./rtlil.js";

/** Warnings about Yosys's own ways, and about what we check and word ourselves. */
const OF_NO_CONCERN =
  /limited support for tri-state|Replacing memory|Encountered .* comment|has no driver|logic loop|conflicting drivers|Driver-driver conflict|Async reset value|Complex async reset|System task|Ignoring call to system|Ignoring blackbox|Selection .* didn't match|is assigned in a block|unprocessed 'init'|Replacing floating point|Identifier `[^']*\.[^']*' is implicitly/;

/** Yosys's warning about a port of another width than its net, with the line of the instance. */
function resizedPort(message: string, design: RtlilDesign, files: SourceFiles): string | undefined {
  const [, path, port, given, width] = /^Resizing cell port (.*)\.(.*) from (\d+) bits to (\d+)/.exec(message) ?? [];
  for (const [key, { cells }] of path ? design : []) {
    const cell = cells.find(({ name }) => path === `${plain(key)}.${name}`);
    const place = files.placeIn(cell?.src);
    if (place)
      return `the port ${port} of ${cell?.name} has ${plural(Number(width), "bit")} and is connected to ${given} (${place.file}:${place.line})`;
  }
  return undefined;
}

export function warningsIn(log: string, design: RtlilDesign, files: SourceFiles): string[] {
  const warnings = [...log.matchAll(/^(.*?)\b[Ww]arning: (.*)/gm)].filter(([line]) => !OF_NO_CONCERN.test(line));
  const worded = warnings.map(([line, , message]) => {
    const place = files.placeIn(line);
    const text = files.translated(message.replace(/ (?:at |\()source\d+\.v:[\d.-]+\)?| \[-W[\w-]+\]/g, ""));
    return resizedPort(message, design, files) ?? (place ? `${text} (${place.file}:${place.line})` : text);
  });
  return [...new Set(worded)];
}
