// TypeScript cells put their signal into the options of the library's functions, and find the place by convention.
import { expect, test } from "vitest";
import * as library from "../../src/index.js";

const isAsync = ([, entry]) => entry.constructor.name === "AsyncFunction";
const parametersOf = (entry) => /\(([^]*?)\) \{/.exec(String(entry))[1];
const WITH_OPTIONS = Object.entries(library).filter(
  ([name, entry]) => typeof entry === "function" && /^[a-z]/.test(name) && /options/.test(parametersOf(entry)),
);

test.for(WITH_OPTIONS.filter(isAsync))("the options of %s are its first parameter with a default", ([, entry]) => {
  expect(parametersOf(entry).split(/,\s*/)[entry.length]).toBe("options = {}");
});

test("a function with options is declared async, unless it answers at once", () => {
  expect(WITH_OPTIONS.filter((entry) => !isAsync(entry)).map(([name]) => name)).toEqual([
    "createSession",
    "explainNets",
  ]);
});
