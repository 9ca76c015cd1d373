import { type FSWatcher, watch } from "node:fs";
import { relative, sep } from "node:path";
import type { LocalTree } from "../copy/local-tree.ts";
import { type Changes, lineage, type Watcher } from "./changes.ts";

/**
 * Watches each directory from just before a pass lists it, so no change falls between the two, and an ignored
 * directory costs no watch. Node's own recursive mode has neither property on Linux.
 */
export function watchLocal(tree: LocalTree, root: string, changes: Changes): Watcher {
  const watchers = new Map<string, FSWatcher>();
  tree.beforeList = (directory) => {
    const path = relative(root, directory).replaceAll(sep, "/");
    const watcher = watch(directory, (_, name) => {
      // A name that is not UTF-8 arrives damaged, and would match no entry.
      const isUsable = name !== null && !name.includes("\ufffd");
      changes.add(!isUsable ? path : path === "" ? name : `${path}/${name}`);
    }).on("error", () => changes.add(path));
    // The directory may be another one of the same name by now.
    watchers.get(path)?.close();
    watchers.set(path, watcher);
  };
  return {
    beforePass(changed) {
      if (![...changed].some((path) => watchers.has(path))) return;
      for (const [path, watcher] of watchers) {
        if (![...lineage(path)].some((each) => changed.has(each))) continue;
        watcher.close();
        watchers.delete(path);
      }
    },
    close() {
      for (const watcher of watchers.values()) watcher.close();
    },
  };
}
