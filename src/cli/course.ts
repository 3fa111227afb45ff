// The teacher's calls: faultlab handout and faultlab grade.
import { existsSync } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { csvOf } from "../display/csv.js";
import { explained } from "../host/file-errors.js";
import { readText } from "../host/files.js";
import { packageRoot } from "../host/package-root.js";
import { checkWritable, writeFiles } from "../host/write-files.js";
import { type Grade, grade } from "../notebook/course/grade.js";
import { handoutOf, type Lesson, lessonOf, matchingLesson } from "../notebook/course/lesson.js";
import { type Notebook, readNotebook, writeNotebook } from "../notebook/file.js";
import { InputError } from "../support/errors.js";
import { plural } from "../support/words.js";
import { allowOnly, type Flags, threadsOf, UsageError } from "./arguments.js";
import type { Terminal } from "./terminal.js";

/** The notebook at `path`, or all below it, without the copies that Jupyter and macOS leave. */
async function notebooksAt(path: string): Promise<string[]> {
  try {
    if (!(await stat(path)).isDirectory()) return [path];
    return (await readdir(path, { recursive: true }))
      .filter((name) => /\.ipynb$/i.test(name) && !name.split(sep).some((part) => /^(?:\.|__MACOSX$)/.test(part)))
      .sort()
      .map((name) => join(path, name));
  } catch (error) {
    throw explained(error, `read ${path}`);
  }
}

const notebookIn = async (file: string): Promise<Notebook> => readNotebook(await readText(file), file);

async function lessonsOf({ lessons: path = join(packageRoot(), "notebooks", "course") }: Flags): Promise<Lesson[]> {
  const lessons: Lesson[] = [];
  for (const file of await notebooksAt(path))
    lessons.push(lessonOf(await notebookIn(file), basename(file), dirname(resolve(file))));
  if (lessons.some(({ exercises }) => exercises.length > 0)) return lessons;
  throw new InputError(`${path} holds no lesson`, { hint: "a lesson has cells tagged exercise and check" });
}

export async function handOut(words: readonly string[], flags: Flags, terminal: Terminal): Promise<void> {
  if (words.length !== 1) throw new UsageError("the call is: faultlab handout FOLDER [--lessons PATH]");
  allowOnly(flags, ["lessons"], "handout");
  const files = (await lessonsOf(flags)).map((lesson) => ({
    path: join(words[0], lesson.name),
    data: writeNotebook(handoutOf(lesson)),
  }));
  const taken = files.find(({ path }) => existsSync(path));
  if (taken) throw new InputError(`${taken.path} exists, and may hold someone's work`, { hint: "name a new folder" });
  await writeFiles(files);
  terminal.write(`Wrote ${plural(files.length, "lesson")} without solutions to ${words[0]}`);
}

interface Graded extends Grade {
  readonly file: string;
  readonly lesson?: Lesson;
}

function rowsOf(graded: readonly Graded[]): object[] {
  const most = Math.max(...graded.map(({ right }) => right.length));
  return graded.map(({ file, student, lesson, right, remarks }) => {
    const twin = graded.find((other) => other.file !== file && other.lesson === lesson && other.student === student);
    const points = Array.from({ length: most }, (_, i) => [
      `exercise_${i + 1}`,
      i < right.length ? Number(right[i]) : null,
    ]);
    return {
      file,
      student,
      lesson: lesson?.name.replace(/\.ipynb$/i, "") ?? null,
      score: lesson ? right.filter(Boolean).length : null,
      out_of: lesson ? right.length : null,
      ...Object.fromEntries(points),
      remarks: [...(twin && student !== null ? [`${twin.file} has the same name.`] : []), ...remarks].join(" "),
    };
  });
}

export async function gradeFolder(
  words: readonly string[],
  flags: Flags,
  terminal: Terminal,
  signal: AbortSignal,
): Promise<void> {
  if (words.length !== 1) throw new UsageError("the call is: faultlab grade FOLDER [--out FILE.csv] [--lessons PATH]");
  allowOnly(flags, ["out", "lessons", "threads"], "grade");
  const [[folder], { out }, threads] = [words, flags, threadsOf(flags)];
  if (out !== undefined && !/\.csv$/i.test(out)) throw new UsageError(`the marks go into a .csv file, not into ${out}`);
  const files = await notebooksAt(folder);
  if (files.length === 0) throw new InputError(`${folder} holds no notebook`, { hint: "unpack any archives first" });
  if (out !== undefined) await checkWritable(out);
  const lessons = (await lessonsOf(flags)).filter(({ exercises }) => exercises.length > 0);
  const { onProgress } = terminal.hooks(signal);

  const graded: Graded[] = [];
  for (const path of files) {
    onProgress({ task: "grading", done: graded.length, total: files.length });
    const file = relative(folder, path).replaceAll(sep, "/") || basename(path);
    const notebook = await notebookIn(path).catch((error: unknown) =>
      error instanceof InputError ? error : Promise.reject(error),
    );
    const lesson = notebook instanceof InputError ? undefined : matchingLesson(notebook, lessons);
    if (lesson) graded.push({ file, lesson, ...(await grade(notebook as Notebook, lesson, { signal, threads })) });
    else {
      const cause = notebook instanceof InputError ? notebook.message : "it matches none of the lessons";
      graded.push({ file, student: null, right: [], remarks: [`Not graded: ${cause}.`] });
    }
  }
  const csv = csvOf({ rows: rowsOf(graded) });
  if (out === undefined) terminal.write(csv.trimEnd());
  // Without the byte-order mark, Excel would garble the students' names.
  else await writeFiles([{ path: out, data: `\ufeff${csv}` }]);
  const done = graded.filter(({ lesson }) => lesson).length;
  terminal.write(
    `Graded ${done} of ${plural(files.length, "notebook")}${out === undefined ? "" : ` into ${out}`}`,
    process.stderr,
  );
}
