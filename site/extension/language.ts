import { LanguageSupport, StreamLanguage } from "@codemirror/language";
import type { editorRules } from "../../src/notebook/highlight.js";

type EditorRules = ReturnType<typeof editorRules>;

/** Given by the wrapper, since they follow from the verbs and formats. */
declare const RULES: EditorRules;

interface State {
  /** Chosen by the cell's first word. */
  notation?: keyof EditorRules;
  /** What ends the text or the comment of several lines that is open. */
  closer?: string;
}

const STYLE_UNTIL: Readonly<Record<string, string>> = { '"""': "string", "*/": "comment" };

export function faultlabLanguage(): LanguageSupport {
  const compiled = Object.fromEntries(
    Object.entries(RULES).map(([notation, rules]) => [
      notation,
      rules.map(([style, pattern]) => [style, new RegExp(pattern, "y")] as const),
    ]),
  );
  return new LanguageSupport(
    StreamLanguage.define<State>({
      name: "faultlab",
      languageData: { commentTokens: { line: "#" }, closeBrackets: { brackets: ["(", "[", "{", '"'] } },
      startState: () => ({}),
      token(stream, state) {
        if (stream.eatSpace()) return null;
        state.notation ??= stream.match(/^%%ts\b/, false)
          ? "typescript"
          : stream.match("%%", false)
            ? "format"
            : "language";
        const [opener, closer] = state.notation === "language" ? ['"""', '"""'] : ["/*", "*/"];
        if (state.closer || stream.match(opener)) {
          state.closer = stream.skipTo(closer) && stream.match(closer) ? undefined : closer;
          if (state.closer) stream.skipToEnd();
          return STYLE_UNTIL[closer];
        }
        // Some rules look behind, as far as the end of the line before.
        const line = `\n${stream.string}`;
        for (const [style, pattern] of compiled[state.notation]) {
          pattern.lastIndex = stream.pos + 1;
          if (!pattern.test(line)) continue;
          stream.pos = pattern.lastIndex - 1;
          return style;
        }
        stream.next();
        return null;
      },
    }),
  );
}
