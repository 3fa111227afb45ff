// A student's answers are put into the teacher's copy of the lesson, so that only the teacher's checks count.
import { Interrupted } from "../../support/errors.js";
import { CellRunner } from "../cells.js";
import { type Cell, hasTag, type Notebook } from "../file.js";
import { typeScript } from "../typescript-support.js";
import { type Answer, answersIn } from "./answers.js";
import { type Lesson, namesBound, STUDENT } from "./lesson.js";

export interface GradeOptions {
  readonly signal: AbortSignal;
  readonly threads?: number;
  /** For reading the answers, and for each cell that may depend on them. Default: 60. */
  readonly seconds?: number;
}

export interface Grade {
  readonly student: string | null;
  /** By exercise. */
  readonly right: readonly boolean[];
  /** Why an exercise earned no point, and what else the teacher should look at. */
  readonly remarks: readonly string[];
}

const RIGHT = /^Right\b/;

/** `work` with a signal that also ends at a deadline. Gives nothing if that comes first. */
async function inTime<T>(
  work: (signal: AbortSignal) => Promise<T>,
  { signal, seconds = 60 }: GradeOptions,
): Promise<T | undefined> {
  if (signal.aborted) throw new Interrupted();
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const timer = setTimeout(stop, 1000 * seconds);
  signal.addEventListener("abort", stop);
  try {
    return await work(controller.signal);
  } catch (error) {
    if (error instanceof Interrupted && !signal.aborted) return undefined;
    throw error;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", stop);
  }
}

/** What each check says of the answers in `settings`. A check whose answer is not among them is left out. */
async function verdicts(
  lesson: Lesson,
  settings: Record<string, unknown>,
  options: GradeOptions,
): Promise<Map<Cell, string>> {
  const runner = new CellRunner({ folder: lesson.folder, threads: options.threads, settings, typeScript });
  const said = new Map<Cell, string>();
  const firstExercise = lesson.notebook.cells.findIndex((cell) => hasTag(cell, "exercise"));
  for (const [index, cell] of lesson.notebook.cells.entries()) {
    if (cell.cell_type !== "code" || hasTag(cell, "skip-execution")) continue;
    const run = async (signal: AbortSignal): Promise<{ text: string; cause?: Error }> => {
      const name = `${lesson.name}, cell ${index + 1}`;
      const { result, cause } = await runner.run(cell.source, { name, signal, emit() {} });
      if (cause instanceof Interrupted) throw cause;
      return {
        text: cause ? `error: ${cause.message}` : String(result?.["text/plain"] ?? "the check gives no text"),
        cause,
      };
    };
    const exercise = lesson.exercises.find(({ check }) => check === cell);
    // From the first exercise on, a cell may fail or be slow because of an answer.
    if (index < firstExercise) {
      const { cause } = await run(options.signal);
      if (cause && !hasTag(cell, "raises-exception")) throw cause;
    } else if (!exercise) await inTime(run, options);
    else if (Object.hasOwn(settings, exercise.answer))
      said.set(cell, (await inTime(run, options))?.text ?? "the check ran out of time");
  }
  return said;
}

const valueIn = (answer?: Answer): unknown => (answer && "value" in answer ? (answer.value ?? undefined) : undefined);

/** Rejects only if the lesson itself fails: whatever is wrong with the student's work becomes a remark. */
export async function grade(handedIn: Notebook, lesson: Lesson, options: GradeOptions): Promise<Grade> {
  const { exercises, notebook } = lesson;
  const names = [STUDENT, ...exercises.map(({ answer }) => answer)];
  const answers = await inTime((signal) => answersIn(handedIn, names, signal), options);
  if (!answers)
    return { student: null, right: exercises.map(() => false), remarks: ["Reading the answers ran out of time."] };
  const named = valueIn(answers.get(STUDENT));
  const student = typeof named === "string" || typeof named === "number" ? String(named) : null;
  const remarks: string[] = [];
  if (notebook.cells.some(({ cell_type, source }) => cell_type === "code" && namesBound(source).includes(STUDENT))) {
    const blank = valueIn((await answersIn(notebook, [STUDENT], options.signal)).get(STUDENT));
    if (student === null || student === blank) remarks.push("No name is filled in.");
  }
  const settings = Object.fromEntries(
    names
      .map((name) => [name, name === STUDENT ? student : valueIn(answers.get(name))])
      .filter(([, value]) => (value ?? null) !== null),
  );
  const said = await verdicts(lesson, settings, options);
  const right = exercises.map(({ answer, check }, i) => {
    const [given, verdict] = [answers.get(answer), said.get(check)];
    if (verdict !== undefined && RIGHT.test(verdict)) return true;
    const why = verdict ?? (given && "problem" in given ? `${answer} was not taken, as ${given.problem}` : "no answer");
    remarks.push(`${i + 1}: ${why.split("\n")[0].replace(/\.?$/, ".")}`);
    return false;
  });
  return { student, right, remarks };
}
