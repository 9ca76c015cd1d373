import { rightsOf } from "@berth/protocol/rights";
import type { OpenFlag } from "@berth/protocol/volume/directory";
import type { File } from "@berth/protocol/volume/file";
import { FileHandle } from "./file-handle.ts";
import { mayCreate, permissions } from "./operations.ts";
import type { Site } from "./site.ts";
import { type Attributes, wireAttributes } from "./stats.ts";

const READ: OpenFlag[] = ["PERM_READ_BYTES"];
const WRITE: OpenFlag[] = ["PERM_WRITE_BYTES"];

/** The modes of `fopen`. */
const MODES = {
  r: READ,
  "r+": [...READ, ...WRITE],
  w: [...WRITE, "FLAG_MAYBE_CREATE", "FILE_TRUNCATE"],
  "w+": [...READ, ...WRITE, "FLAG_MAYBE_CREATE", "FILE_TRUNCATE"],
  wx: [...WRITE, "FLAG_MUST_CREATE"],
  "wx+": [...READ, ...WRITE, "FLAG_MUST_CREATE"],
  a: [...WRITE, "FLAG_MAYBE_CREATE", "FILE_APPEND"],
  "a+": [...READ, ...WRITE, "FLAG_MAYBE_CREATE", "FILE_APPEND"],
} as const satisfies Record<string, readonly OpenFlag[]>;

export type OpenMode = keyof typeof MODES;

/** The handle can be used at once; `handle.opened` tells whether it opened. `path` is exact, and relative to `from`. */
export function openFile(
  { root, ref }: Site,
  path: string,
  mode: OpenMode | readonly OpenFlag[],
  attributes: Attributes = {},
  from: Site["root"] = root,
): FileHandle {
  const asked: readonly OpenFlag[] = typeof mode === "string" ? MODES[mode] : mode;
  // The server would refuse the flag even for a file that exists, which POSIX opens.
  const flags = mayCreate(root) ? asked : asked.filter((flag) => flag !== "FLAG_MAYBE_CREATE");
  const creates = flags.some((flag) => flag.includes("_CREATE"));
  const options = creates ? { createAttributes: wireAttributes(attributes) } : undefined;
  const updates = flags.includes("PERM_WRITE_BYTES") ? (["UPDATE_ATTRIBUTES"] as const) : [];
  const extras = permissions(root, rightsOf(["GET_ATTRIBUTES", ...updates]));
  const all = [...new Set<OpenFlag>([...flags, ...extras, "PROTOCOL_FILE"])];
  return new FileHandle(from.open<typeof File>("Open", { path, flags: all, options }), ref);
}
