import { BerthError } from "@berth/client";
import { isPassing } from "../session/session.ts";
import type { TabProps } from "../shell/tabs.ts";
import { poll, sleep, useTask } from "../ui/tasks.ts";

const RETRY_MS = 2000;

/** Calls `refresh` now and after each change to a tab's file. Changes during a call make one more. Gives its failure. */
export function useFollowing({ workspace, tab }: TabProps, refresh: () => Promise<void>): unknown {
  const [volume, path] = [workspace.volume.value, tab.path.value];
  const mayPass = (error: unknown): boolean =>
    isPassing(error) || (error instanceof BerthError && ["IO_OVERRUN", "NOT_FOUND"].includes(error.status));

  const follow = (signal: AbortSignal): Promise<void> =>
    new Promise((resolve, reject) => {
      let [isBusy, isStale] = [false, false];
      const update = async (): Promise<void> => {
        isStale = true;
        if (isBusy) return;
        for (isBusy = true; isStale && !signal.aborted; ) {
          isStale = false;
          await refresh().catch((error: unknown) => isPassing(error) || reject(error));
        }
        isBusy = false;
      };
      const watch = async (): Promise<void> => {
        for (; !signal.aborted; await sleep(RETRY_MS)) {
          try {
            const watcher = await volume.watch(path, { signal });
            void update();
            for await (const _ of watcher) void update();
          } catch (error) {
            // A token for one file, or one that may not list, cannot watch.
            if (!mayPass(error)) return poll(RETRY_MS, signal, update);
            await update();
          }
        }
      };
      watch().then(resolve, reject);
    });
  return useTask(follow, [volume, path]);
}
