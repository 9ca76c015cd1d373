import { quote } from "@berth/protocol/status";
import { fromUtf8 } from "@berth/protocol/text";
import type { Directory } from "@berth/protocol/volume/directory";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import type { Handle } from "../core/handle.ts";
import { BerthError, hasReason, hasStatus } from "../error.ts";

/** An empty name, a `.` or a `..`. */
const NEEDS_TIDYING = /(^|\/)\.{0,2}(\/|$)/;

const namesIn = (path: string): string[] => path.split("/").filter((name) => name !== "" && name !== ".");

/** The path as the server takes it, or undefined if it has a `..`, whose meaning depends on symlinks. */
export function plainPath(path: string): string | undefined {
  if (!path.isWellFormed())
    throw new BerthError({ status: "BAD_PATH", message: `the path ${quote(path)} is not valid Unicode` });
  if (!NEEDS_TIDYING.test(path)) return path;
  const names = namesIn(path);
  return names.includes("..") ? undefined : names.join("/") || ".";
}

/**
 * Follows the symlinks and `..` in `path` as POSIX does, with the token's root as `/`. From the first name that
 * does not exist or lies beyond a mount point, the rest is kept as it is. A way out of the root is an error.
 */
export async function resolvePath(root: Handle<typeof Directory>, path: string, followLast: boolean): Promise<string> {
  const done: string[] = [];
  const todo = namesIn(path);
  let hops = 0;
  for (let name = todo.shift(); name !== undefined; name = todo.shift()) {
    if (name === "..") {
      if (done.pop() !== undefined) continue;
      throw new BerthError({ status: "ACCESS_DENIED", message: `${quote(path)} leads outside the token's root` });
    }
    done.push(name);
    if (todo.length === 0 && !followLast) break;
    const stat = await root.call("Stat", { path: done.join("/") }).catch((error: unknown) => {
      if (hasStatus(error, "NOT_FOUND") && !todo.includes("..")) return undefined;
      if (hasReason(error, "REMOTE")) return undefined;
      throw error;
    });
    if (stat === undefined) return [...done, ...todo].join("/");
    if (stat.target === undefined) {
      if (stat.type === "DIRECTORY" || todo.length === 0) continue;
      throw new BerthError({ status: "NOT_DIR", message: `${quote(done.join("/"))} is not a directory` });
    }
    if (++hops > VOLUME_LIMITS.symlinkHops) {
      const message = `${quote(path)} passes over ${VOLUME_LIMITS.symlinkHops} symlinks; they may form a loop`;
      throw new BerthError({ status: "BAD_PATH", reason: "SYMLINK", message });
    }
    const target = fromUtf8(stat.target);
    done.length = target.startsWith("/") ? 0 : done.length - 1;
    todo.unshift(...namesIn(target));
  }
  return done.join("/") || ".";
}
