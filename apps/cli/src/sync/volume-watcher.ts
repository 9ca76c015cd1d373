import type { Volume } from "@berth/client";
import { type Changes, LostTrack, type Watcher } from "./changes.ts";

/** Resolves once the watch is established, so that a pass which starts then misses nothing. */
export async function watchVolume(volume: Volume, root: string, changes: Changes): Promise<Watcher> {
  const watcher = volume.watch(root, { recursive: true });
  await watcher.ready;
  const follow = async (): Promise<never> => {
    for await (const change of watcher) {
      if (change.event === "deleted") break;
      changes.add(change.path);
      if (change.from !== undefined) changes.add(change.from);
    }
    throw new LostTrack("the watched directory was removed or replaced");
  };
  follow().catch((error: unknown) => changes.fail(error));
  return { close: () => watcher.close() };
}
