import type { EntryType, Stats } from "@berth/client";
import { printable } from "./output.ts";

const TYPE_LETTERS: Partial<Record<EntryType, string>> = {
  file: "-",
  directory: "d",
  symlink: "l",
  tty: "c",
  service: "s",
};

/** As `ls -l` writes it. A mode that nobody has set shows as dots. */
export function formatMode(type: EntryType, mode: number | undefined): string {
  const letters = [..."rwxrwxrwx"].map((letter, at) =>
    mode === undefined ? "." : mode & (0o400 >> at) ? letter : "-",
  );
  return (TYPE_LETTERS[type] ?? "?") + letters.join("");
}

/** `KIND:NAME`, and for a linked blob `/ROOT` after it. */
export function formatAttached({ attached }: Partial<Stats>): string | undefined {
  return attached && printable(attached.root === undefined ? attached.res : `${attached.res}/${attached.root}`);
}

/** What `--json` says of a node. */
export function describeStats({ targetBytes: _, ...stats }: Stats): Omit<Stats, "targetBytes"> {
  return stats;
}
