import type { Sizing } from "../compare.ts";
import { blobMemory } from "./blob-memory.ts";
import { bundleSizes } from "./bundles.ts";
import { coldStart } from "./cold-start.ts";
import { growth } from "./growth.ts";
import { rowCounts } from "./rows.ts";
import { variants } from "./variants.ts";

/** Each gives a table. */
export const EXTRAS: Readonly<Record<string, (sizing: Sizing) => Promise<string>>> = {
  rows: rowCounts,
  bundles: bundleSizes,
  "cold-start": coldStart,
  variants,
  growth,
  "blob-memory": blobMemory,
};
