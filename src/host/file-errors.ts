import { InputError } from "../support/errors.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a part of its path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its links form a loop",
  ERR_INVALID_ARG_VALUE: "that is no file's name",
};

/** A failure of the file system in words. Any other error stays as it is. */
export function explained(error: unknown, action: string): unknown {
  const { code } = error as NodeJS.ErrnoException;
  return typeof code === "string" ? new InputError(`cannot ${action}: ${CAUSES[code] ?? code}`) : error;
}
