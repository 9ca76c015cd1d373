import { MiB } from "@berth/protocol/limits";
import type { Workload } from "../workload.ts";
import { blobIngest } from "./blobs.ts";
import { largeFile, smallFiles, watching } from "./files.ts";
import { echo, output, pointerMoves } from "./live.ts";

export const WORKLOADS: readonly Workload[] = [
  smallFiles,
  largeFile,
  watching,
  blobIngest,
  echo(1, 1000),
  output(1, 64 * MiB),
  pointerMoves,
];
