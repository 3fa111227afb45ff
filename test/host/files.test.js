import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readText, writeWhole } from "../../src/host/files.js";
import { writeFiles } from "../../src/host/write-files.js";
import { scratchFolder } from "../support/outside.js";

test("a script is decoded as any other file is", async (context) => {
  const path = join(scratchFolder(context), "a.flab");
  writeFileSync(path, Buffer.from('\ufeffprint "é"\r\n', "utf16le"));
  expect(await readText(path)).toBe('print "é"\n');
});

test("what cannot be read is explained", async (context) => {
  const folder = scratchFolder(context);
  await expect(readText(join(folder, "none"))).rejects.toThrow(/none: there is no such file/);
  await expect(readText(folder)).rejects.toThrow(/it is a folder/);
});

test("a file is written with its folders, and nothing else is left", async (context) => {
  const folder = join(scratchFolder(context), "a", "b");
  await writeWhole(join(folder, "f"), "one");
  await writeWhole(join(folder, "f"), Uint8Array.of(50));
  expect([readdirSync(folder), readFileSync(join(folder, "f"), "utf8")]).toEqual([["f"], "2"]);
});

test.skipIf(process.platform === "win32")("a link is followed, and permissions are kept", async (context) => {
  const folder = scratchFolder(context);
  const [file, link] = [join(folder, "file"), join(folder, "link")];
  writeFileSync(file, "old");
  chmodSync(file, 0o600);
  symlinkSync(file, link);
  await writeWhole(link, "new");
  expect([lstatSync(link).isSymbolicLink(), readFileSync(file, "utf8"), statSync(file).mode & 0o777]).toEqual([
    true,
    "new",
    0o600,
  ]);
});

test("a write that fails is explained, and leaves what was there", async (context) => {
  const folder = scratchFolder(context);
  mkdirSync(join(folder, "taken"));
  writeFileSync(join(folder, "plain"), "kept");
  await expect(writeWhole(join(folder, "taken"), "x")).rejects.toThrow(/cannot write .*taken: it is a folder/);
  await expect(writeWhole(join(folder, "plain", "f"), "x")).rejects.toThrow(/a part of its path is not a folder/);
  expect([readdirSync(folder).sort(), readFileSync(join(folder, "plain"), "utf8")]).toEqual([
    ["plain", "taken"],
    "kept",
  ]);
});

test.skipIf(process.platform === "win32")("a link to a file that is not there yet stays a link", async (context) => {
  const folder = scratchFolder(context);
  symlinkSync("file", join(folder, "link"));
  await writeWhole(join(folder, "link"), "new");
  expect([lstatSync(join(folder, "link")).isSymbolicLink(), readFileSync(join(folder, "file"), "utf8")]).toEqual([
    true,
    "new",
  ]);
});

test("files that are already in place are taken back when a later one cannot be", async (context) => {
  const folder = scratchFolder(context);
  writeFileSync(join(folder, "old"), "kept");
  // The draft of the last file makes a folder where the one before it is to go.
  const files = ["old", "new", "clash", "clash/inside"].map((name) => ({ path: join(folder, name), data: "x" }));
  await expect(writeFiles(files)).rejects.toThrow(/cannot write .*clash/);
  expect([readdirSync(folder, { recursive: true }).sort(), readFileSync(join(folder, "old"), "utf8")]).toEqual([
    ["clash", "old"],
    "kept",
  ]);
});
