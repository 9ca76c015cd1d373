import { type Preset, RIGHT, type Right } from "@berth/protocol/rights";
import type { Attachment } from "@berth/protocol/volume/attachments";
import type { Directory } from "@berth/protocol/volume/directory";
import { settleAtomic } from "../core/atomic.ts";
import type { Handle } from "../core/handle.ts";
import { hasStatus } from "../error.ts";
import { permissions } from "./operations.ts";

/** Another resource, and the proof that one may use it. */
export interface Target {
  /** A token for it. The volume does not keep it. Default: the client's own, which must then be a `*` token. */
  readonly token?: string;
  /** Such as `terminal:demo`. Default: what the token names. */
  readonly res?: string;
}

export interface AttachOptions extends Target {
  /** A folder, view or blob under the token's root. */
  readonly path?: string;
  /** The most that anyone gets through the attachment. Default: the token's. */
  readonly rights?: readonly (Right | Preset)[];
  /** Take the place of what is attached there. */
  readonly replace?: boolean;
}

export interface AttachmentEntry extends Attachment {
  readonly path: string;
}

/** Mounts a volume, or attaches anything else, at the exact `path`. `remote` is the token for it. */
export async function attachAt(
  root: Handle<typeof Directory>,
  method: "MountAndCreate" | "Attach",
  path: string,
  remote: string,
  { res, path: remotePath, rights, replace }: AttachOptions,
): Promise<Attachment> {
  const target = { remote, res, remotePath, rights };
  if (path === "." && method === "MountAndCreate") {
    if (replace)
      await root.call("UnmountNode").catch((error) => hasStatus(error, "NOT_FOUND") || Promise.reject(error));
    return root.call("Mount", target);
  }
  const slash = path.lastIndexOf("/");
  const args = { name: path.slice(slash + 1), flags: replace ? (["REPLACE"] as const) : undefined, ...target };
  if (slash < 0) return root.call(method, args);
  const flags = ["PROTOCOL_DIRECTORY", ...permissions(root, RIGHT.ADMIN)] as const;
  const parent = root.open<typeof Directory>("Open", { path: path.slice(0, slash), flags });
  const attaching = parent.call(method, args);
  await settleAtomic([parent.opened, attaching, parent.close()]);
  return attaching;
}
