import { service as blob } from "@berth/blob";
import { service as filesystem } from "@berth/filesystem";
import { service as pointer } from "@berth/pointer";
import { service as pty } from "@berth/pty";
import type { Service } from "@berth/runtime";

/** The services that this process runs. */
export const SERVICES: readonly Service[] = [filesystem, pty, blob, pointer];
