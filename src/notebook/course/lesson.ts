// A lesson is a notebook whose cells are tagged: `exercise` binds an answer, `check` judges it, `solution` gives it away.
import { InputError } from "../../support/errors.js";
import { type Cell, hasTag, type Notebook } from "../file.js";

export interface Exercise {
  /** The variable that holds the answer. */
  readonly answer: string;
  readonly check: Cell;
}

export interface Lesson {
  readonly name: string;
  /** Where its `load` looks first. */
  readonly folder: string;
  readonly notebook: Notebook;
  readonly exercises: readonly Exercise[];
}

/** The variable from which a lesson seeds each student's own faults. */
export const STUDENT = "student";

/** The names that the lines of a cell bind, read without the parser, which a slip elsewhere in the cell would stop. */
export function namesBound(source: string): string[] {
  return Array.from(source.matchAll(/^[ \t]*([\p{L}_][\p{L}\d_]*)[ \t]*=(?!=)/gmu), ([, name]) => name);
}

export function lessonOf(notebook: Notebook, name: string, folder: string): Lesson {
  const exercises: Exercise[] = [];
  let open: string | undefined;
  const refusal = (message: string): InputError => new InputError(message, { place: { file: name } });
  notebook.cells.forEach((cell, index) => {
    if (hasTag(cell, "exercise")) {
      if (open !== undefined) throw refusal(`the exercise that binds ${open} has no cell tagged check`);
      [open] = namesBound(cell.source);
      if (open === undefined) throw refusal(`cell ${index + 1} is tagged exercise, and binds no answer`);
      if (exercises.some(({ answer }) => answer === open)) throw refusal(`two exercises bind ${open}`);
    } else if (hasTag(cell, "check")) {
      if (open === undefined) throw refusal(`cell ${index + 1} is tagged check, and follows no exercise`);
      exercises.push({ answer: open, check: cell });
      open = undefined;
    }
  });
  if (open !== undefined) throw refusal(`the exercise that binds ${open} has no cell tagged check`);
  return { name, folder, notebook, exercises };
}

/** The lesson that a handed-in notebook was made from: the one with most of its cells still there, if a quarter are. */
export function matchingLesson(handedIn: Notebook, lessons: readonly Lesson[]): Lesson | undefined {
  const sources = new Set(handedIn.cells.map(({ source }) => source.trim()));
  const shareOf = ({ notebook: { cells } }: Lesson): number =>
    cells.filter(({ source }) => sources.has(source.trim())).length / cells.length;
  const [best] = lessons.toSorted((a, b) => shareOf(b) - shareOf(a));
  return best && shareOf(best) >= 1 / 4 ? best : undefined;
}

/** The lesson without its solutions, and without the record of a run. */
export function handoutOf({ notebook }: Lesson): Notebook {
  const cells = notebook.cells.filter((cell) => !hasTag(cell, "solution"));
  return { ...notebook, cells, metadata: { ...notebook.metadata, faultlab: undefined } };
}
