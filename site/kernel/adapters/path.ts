// In place of node:path.
import path from "path-browserify";

export const { basename, delimiter, dirname, extname, isAbsolute, join, normalize, relative } = path;

export const resolve = (...parts: string[]): string => path.resolve("/", ...parts);
