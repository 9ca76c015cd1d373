import type { EntryType, Stats } from "@berth/client";

const TYPE_LETTERS: Partial<Record<EntryType, string>> = { file: "-", directory: "d", symlink: "l" };

/** As `ls -l` writes it. A mode that nobody has set shows as dots. */
export function formatMode(type: EntryType, mode: number | undefined): string {
  const letters = [..."rwxrwxrwx"].map((letter, at) =>
    mode === undefined ? "." : mode & (0o400 >> at) ? letter : "-",
  );
  return (TYPE_LETTERS[type] ?? "?") + letters.join("");
}

/** What `--json` says of a node. */
export function describeStats({ targetBytes: _, ...stats }: Stats): Omit<Stats, "targetBytes"> {
  return stats;
}
