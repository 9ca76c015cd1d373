import { readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import ignore from "ignore";
import type { JobOptions } from "../copy/job.ts";
import { naming } from "../copy/tally.ts";
import { codeOf } from "../copy/tree.ts";

/** Read from the local directory, whichever way the sync goes. It stays on this machine. */
export const IGNORE_FILE = ".berthignore";

export interface IgnoreOptions {
  readonly ignore?: readonly string[];
  readonly ignoreFile?: readonly string[];
}

export interface Ignores extends Required<Pick<JobOptions, "isIgnored" | "isProtected">> {
  /** Equal for equal rules. */
  readonly text: string;
}

function readRules(path: string, isOptional = false): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    if (isOptional && codeOf(error) === "ENOENT") return "";
    throw naming(path, error);
  }
  // PowerShell writes UTF-16. Read as UTF-8 it would match nothing, and `--delete` would spare nothing.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

/** Later rules win: the directory's own file, then `--ignore-file`, then `--ignore`. Between volumes there is no `directory`. */
export function loadIgnores(
  directory: string | undefined,
  { ignore: patterns = [], ignoreFile = [] }: IgnoreOptions,
): Ignores {
  const own = directory === undefined ? "" : readRules(join(directory, IGNORE_FILE), true);
  const text = [own, ...ignoreFile.map((path) => readRules(path)), ...patterns].join("\n");
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
  const ruleFiles =
    directory === undefined
      ? []
      : ignoreFile.map((path) => relative(directory, join(realpathSync(dirname(path)), basename(path))));
  const hasRules = text.trim() !== "";
  return {
    text,
    isIgnored: (path, isDirectory) =>
      (directory !== undefined && path === IGNORE_FILE) || (hasRules && rules.ignores(isDirectory ? `${path}/` : path)),
    isProtected: (path) => ruleFiles.includes(path.replaceAll("/", sep)),
  };
}
