import type { Directory } from "@berth/protocol/volume/directory";
import type { Handle } from "../core/handle.ts";

/** Sums can be compared only over a pass in which nothing changed, so a pass is made again this often. */
const PASSES = 3;
const REPORTED_PROBLEMS = 1000;

export interface Usage {
  /** The quota. */
  readonly totalBytes: number;
  readonly usedBytes: number;
  readonly freeBytes: number;
  /** Files, directories and symlinks. */
  readonly usedNodes: number;
  readonly blockSize: number;
}

export interface IntegrityReport {
  /** The first thousand. None means that the volume is sound, as far as it was checked. */
  readonly problems: readonly string[];
  readonly rows: number;
  /** False if the volume kept changing: each row was checked, but link counts and usage were not summed. */
  readonly totalsChecked: boolean;
}

export async function usageOf(root: Handle<typeof Directory>): Promise<Usage> {
  const { totalBytes, usedBytes, usedNodes, blockSize } = (await root.call("QueryFilesystem")).info;
  return { totalBytes, usedBytes, freeBytes: Math.max(0, totalBytes - usedBytes), usedNodes, blockSize };
}

async function checkOnce(root: Handle<typeof Directory>): Promise<IntegrityReport> {
  const problems: string[] = [];
  let rows = 0;
  for (let cursor: Uint8Array | undefined; ; ) {
    const page: (typeof Directory.methods.CheckIntegrity.result)["Type"] = await root.call("CheckIntegrity", {
      cursor,
    });
    problems.push(...page.problems.slice(0, REPORTED_PROBLEMS - problems.length));
    rows += page.rows;
    cursor = page.next;
    if (cursor === undefined) return { problems, rows, totalsChecked: page.totalsChecked === true };
  }
}

export async function checkIntegrity(root: Handle<typeof Directory>): Promise<IntegrityReport> {
  for (let pass = 1; ; pass++) {
    const report = await checkOnce(root);
    if (report.totalsChecked || pass === PASSES) return report;
  }
}
