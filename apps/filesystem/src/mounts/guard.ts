import type { Method } from "@berth/protocol/method";
import { nodeMethods } from "@berth/protocol/volume/node";
import type { Implementation } from "@berth/runtime";
import type { Attachments } from "../store/attachments.ts";
import { beyondMount } from "../tree/access.ts";
import { DirectoryKind } from "../tree/kinds.ts";

/** These look at the mount point itself, or find out by their path whether they go beyond it. */
const LOCAL = /Open3?$|^(Locate|Traverse|ReadDirents|Rewind|GetToken)$/;

const isLocal = (name: string, method: Method | undefined): boolean =>
  LOCAL.test(name) || name in nodeMethods || method?.rights?.includes("ADMIN") === true;

/** Directory's handlers, such that on a mount point none changes or watches the covered directory by mistake. */
export function guardMountPoints(directory: Implementation, { all }: Attachments["Service"]): Implementation {
  const handlers = { ...directory.handlers };
  for (const [name, handler] of Object.entries(handlers)) {
    if (isLocal(name, directory.protocol.methods[name])) continue;
    handlers[name] = (args, call) =>
      DirectoryKind.is(call.handle) && all.has(call.handle.state.node) ? beyondMount([]) : handler(args, call);
  }
  return { ...directory, handlers };
}
