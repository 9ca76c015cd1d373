import { Bash, type BashOptions, InMemoryFs, MountableFs } from "just-bash";
import { createBashFs } from "./just-bash/filesystem.ts";
import type { Volume } from "./volume/volume.ts";

export { createBashFs };

const MOUNT_POINT = "/volume";

/** A shell that starts in `/volume`, which is the token's root. All else, such as `/tmp` and `/dev`, is in memory. */
export function createBash(volume: Volume, options: Omit<BashOptions, "fs" | "files"> = {}): Bash {
  const base = new InMemoryFs();
  base.mkdirSync("/tmp");
  const fs = new MountableFs({ base, mounts: [{ mountPoint: MOUNT_POINT, filesystem: createBashFs(volume) }] });
  return new Bash({ cwd: MOUNT_POINT, ...options, env: { HOME: MOUNT_POINT, ...options.env }, fs });
}
