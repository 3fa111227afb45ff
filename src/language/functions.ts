import type { BuiltIn, BuiltIns } from "./functions/built-in.js";
import { LIST_FUNCTIONS } from "./functions/lists.js";
import { MATHEMATICS } from "./functions/mathematics.js";
import { STATISTICS } from "./functions/statistics.js";
import { TABLE_FUNCTIONS } from "./functions/tables.js";
import { TEXT_FUNCTIONS } from "./functions/texts.js";

/** Under the titles that help gives them. */
export const FUNCTION_GROUPS: Readonly<Record<string, BuiltIns>> = {
  Lists: LIST_FUNCTIONS,
  Tables: TABLE_FUNCTIONS,
  Statistics: STATISTICS,
  Mathematics: MATHEMATICS,
  Texts: TEXT_FUNCTIONS,
};

export const FUNCTIONS: ReadonlyMap<string, BuiltIn> = new Map(
  Object.values(FUNCTION_GROUPS).flatMap((functions) => Object.entries(functions)),
);

/** Names that have a value until a script binds them. */
export const CONSTANTS: ReadonlyMap<string, unknown> = new Map([["none", null]]);
