import { RIGHT_NAMES } from "../rights.ts";
import { nameSet } from "../schema.ts";

export const OpenFlags = nameSet([
  ...RIGHT_NAMES.map((right) => `PERM_${right}` as const),
  "PERM_READABLE",
  "PERM_WRITABLE",
  "PERM_EXECUTABLE",
  "PERM_INHERIT_WRITE",
  "PERM_INHERIT_EXECUTE",
  "PROTOCOL_NODE",
  "PROTOCOL_DIRECTORY",
  "PROTOCOL_FILE",
  "PROTOCOL_SYMLINK",
  "PROTOCOL_PIPE",
  "PROTOCOL_SERVICE",
  "FLAG_MAYBE_CREATE",
  "FLAG_MUST_CREATE",
  "FLAG_CREATE_AS_UNNAMED_TEMPORARY",
  "FLAG_TEMPORARY_AS_NOT_LINKABLE",
  "FLAG_SEND_REPRESENTATION",
  "FLAG_NO_REMOTE",
  "FILE_APPEND",
  "FILE_TRUNCATE",
]);
export type OpenFlag = (typeof OpenFlags.Type)[number];
