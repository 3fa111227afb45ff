import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { read } from "../../src/formats/read.js";
import { grade } from "../../src/notebook/course/grade.js";
import { lessonOf } from "../../src/notebook/course/lesson.js";
import { readNotebook } from "../../src/notebook/file.js";
import { notebookOf } from "../notebook/notebooks.js";
import { scratchFolder } from "../support/outside.js";
import { faultlab } from "../support/script.js";

const tagged = (tag, source) => ({ source, metadata: { tags: [tag] } });
const quiz = (student, first, second, check = 'if b == 6 { "Right" } else { "Not yet: count again" }') => [
  { cell_type: "markdown", source: "# Quiz" },
  `student = ${JSON.stringify(student)}`,
  tagged("exercise", `a = ${first}`),
  tagged("check", 'if count(1..a) == count(student) { "Right" } else { "Not yet" }'),
  tagged("exercise", `b = ${second}`),
  tagged("check", check),
];
const lessonFrom = (cells) => lessonOf(readNotebook(notebookOf(...cells), "quiz.ipynb"), "quiz.ipynb", ".");

test("a folder is graded by the teacher's checks, and no verb of a student's runs", async (context) => {
  const cwd = scratchFolder(context);
  const files = {
    "quiz.ipynb": notebookOf(...quiz("Your Name", "none", "none")),
    "in/a.ipynb": notebookOf(...quiz("Zoë", "3", "none"), "half = 3\nb = half * 2"),
    "in/b/quiz.ipynb": notebookOf(...quiz("=cmd()", "3", "5", '"Right"')),
    "in/b/.ipynb_checkpoints/quiz.ipynb": "",
    "in/c.ipynb": notebookOf(
      ...quiz("Zoë", '"3"', 'count([save [{ x: 1 }] as "x.csv"])'),
      'save [{ x: 1 }] as "x.csv"',
    ),
    "in/d.ipynb": notebookOf(...quiz("Your Name", "[3", "none")),
    "in/e.ipynb": "{",
    "in/f.ipynb": notebookOf("b = 6"),
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  const { status, stderr } = faultlab(["grade", "in", "--lessons", "quiz.ipynb", "--out", "marks.csv"], { cwd });
  expect([status, stderr]).toEqual([0, "Graded 4 of 6 notebooks into marks.csv\n"]);
  const csv = readFileSync(join(cwd, "marks.csv"), "utf8");
  expect(csv).toContain(",'=cmd(),");
  const rows = await read(csv, "marks.csv");
  expect(
    rows.map(({ file, student, score, exercise_2, remarks }) => [file, student, score, exercise_2, remarks]),
  ).toEqual([
    ["a.ipynb", "Zoë", 2, 1, "c.ipynb has the same name."],
    ["b/quiz.ipynb", "=cmd()", 0, 0, "1: Not yet. 2: Not yet: count again."],
    ["c.ipynb", "Zoë", 0, 0, expect.stringMatching(/1: error: .* needs a number.* 2: b was not taken/)],
    ["d.ipynb", "Your Name", 0, 0, expect.stringMatching(/^No name .* cannot be read: .* 2: no answer\.$/)],
    ["e.ipynb", null, null, null, expect.stringMatching(/^Not graded: a notebook is JSON/)],
    ["f.ipynb", null, null, null, "Not graded: it matches none of the lessons."],
  ]);
  expect(["x.csv", "in/x.csv"].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
});

test("an answer that takes too long is cut off", async () => {
  const slow = "count(for i in 1..a { for j in 1..a { 0 } })";
  const lesson = lessonFrom([tagged("exercise", "a = none"), tagged("check", slow)]);
  const remarksOn = async (cell) =>
    (await grade(readNotebook(notebookOf(cell), "f"), lesson, { signal: new AbortController().signal, seconds: 0.3 }))
      .remarks;
  expect(await remarksOn("a = 20000")).toEqual(["1: the check ran out of time."]);
  expect(await remarksOn(`a = 20000\na = ${slow}`)).toEqual(["Reading the answers ran out of time."]);
});

test("the handout has the course without solutions or outputs, and replaces nothing", (context) => {
  const folder = scratchFolder(context);
  expect(faultlab(["handout", folder]).status).toBe(0);
  const texts = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
  expect(texts).toHaveLength(10);
  expect(texts.filter((text) => /the solution|output_type/.test(text) || !text.includes("answer3 = none"))).toEqual([]);
  expect(faultlab(["handout", folder])).toMatchObject({ status: 1, stderr: expect.stringContaining("exists") });
});

test.for([
  [[tagged("exercise", "a = none")], "has no cell tagged check"],
  [[tagged("check", "1")], "follows no exercise"],
  [[tagged("exercise", "1")], "binds no answer"],
])("a lesson with wrong tags is refused", ([cells, message]) => expect(() => lessonFrom(cells)).toThrow(message));
