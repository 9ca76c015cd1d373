import type { Protocol } from "../method.ts";
import { BlobStore, BlobVmo } from "./store.ts";
import { BlobWriter, Ring } from "./writer.ts";

/** Every protocol that a store's handles speak. */
export const BLOBS_PROTOCOLS: readonly Protocol[] = [BlobStore, BlobWriter, Ring, BlobVmo];
