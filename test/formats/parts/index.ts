import type { Part } from "../part.ts";
import { blobs } from "./blobs.ts";
import { runtime } from "./runtime.ts";
import { scene } from "./scene.ts";
import { terminal } from "./terminal.ts";
import { volume } from "./volume.ts";

/** In the order of their making. The scene is last, because a finger may stay down for only a few seconds. */
export const PARTS: Readonly<Record<string, Part<unknown>>> = { runtime, blobs, terminal, volume, scene };
