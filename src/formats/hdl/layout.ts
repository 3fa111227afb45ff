// Lines of code, in both languages.

const LINE_WIDTH = 120;

/** Lines as a file's text. A long line of code is broken at blanks, which both languages allow anywhere. */
export function fileText(lines: readonly string[]): string {
  const broken: string[] = [];
  for (const line of lines) {
    const indent = " ".repeat(line.search(/\S|$/) + 4);
    const remark = line.search(/(?<= |^)(\/\/|--) |(?<=[ (])"/);
    const code = remark < 0 ? line.length : remark;
    let [start, lead] = [0, ""];
    while (lead.length + code - start > LINE_WIDTH) {
      const end = line.lastIndexOf(" ", start + LINE_WIDTH - lead.length);
      if (end <= start + indent.length) break;
      broken.push(lead + line.slice(start, end));
      [start, lead] = [end + 1, indent];
    }
    broken.push(lead + line.slice(start));
  }
  return broken.join("\n") + "\n";
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

/** Indented, with `mark` after each item but the last, and then the item's comment. */
export function separated(items: readonly string[], mark: string, comments: readonly string[] = []): string[] {
  return indented(items.map((item, i) => item + (i + 1 < items.length ? mark : "") + (comments[i] ?? "")));
}

/** The parts that have lines, indented, each after an empty line. */
export function paragraphs(parts: readonly (readonly string[])[]): string[] {
  return parts.flatMap((part) => (part.length > 0 ? ["", ...indented(part)] : []));
}

/** Verilog that only an event-driven simulator reads. */
export const simulationOnly = (lines: readonly string[]): string[] => [
  "`ifndef SYNTHESIS `ifndef VERILATOR",
  "// synthesis translate_off",
  ...lines,
  "// synthesis translate_on",
  "`endif `endif",
];
