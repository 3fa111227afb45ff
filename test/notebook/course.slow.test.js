// Every exercise of the course accepts its solution, and refuses a wrong answer of the right form.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { grade } from "../../src/notebook/course/grade.js";
import { lessonOf } from "../../src/notebook/course/lesson.js";
import { hasTag, readNotebook } from "../../src/notebook/file.js";
import { projectRoot } from "../support/outside.js";
import { notebookOf } from "./notebooks.js";

const FOLDER = join(projectRoot, "notebooks", "course");
const LESSONS = readdirSync(FOLDER).filter((name) => name.endsWith(".ipynb"));
const lessonNamed = (name) => lessonOf(readNotebook(readFileSync(join(FOLDER, name), "utf8"), name), name, FOLDER);
const tagged = ({ notebook }, tag) => notebook.cells.filter((cell) => hasTag(cell, tag)).map(({ source }) => source);
const graded = (lesson, ...cells) =>
  grade(readNotebook(notebookOf(...cells), "mine.ipynb"), lesson, { signal: new AbortController().signal });
const solutionsOf = (lesson) => tagged(lesson, "solution").map((text) => /```flab\n([^]*?)```/.exec(text)[1]);

test.for(LESSONS)("%s accepts its three solutions, and not the forms that it suggests", async (name) => {
  const lesson = lessonNamed(name);
  expect(await graded(lesson, ...solutionsOf(lesson))).toMatchObject({
    right: [true, true, true],
    remarks: ["No name is filled in."],
  });
  const forms = tagged(lesson, "exercise").map((text) => text.replace(/none +# in the form |, (?:or|each) .*/g, ""));
  const { remarks } = await graded(lesson, ...forms);
  expect(remarks.slice(1)).toEqual([1, 2, 3].map((n) => expect.stringMatching(`^${n}: Not yet`)));
});

test.for(LESSONS)("every mystery of %s is sealed, and drawn from the student's name", (name) => {
  for (const { source } of lessonNamed(name).notebook.cells.filter(({ source }) => /^mystery =/m.test(source)))
    expect(source).toMatch(/^seed student \+[^]*^mystery = seal /m);
});

test("another student's answer does not fit", async () => {
  const lesson = lessonNamed(LESSONS[0]);
  const { student, right } = await graded(lesson, 'student = "Ada Lovelace"', ...solutionsOf(lesson));
  expect([student, right]).toEqual(["Ada Lovelace", [true, true, false]]);
});
