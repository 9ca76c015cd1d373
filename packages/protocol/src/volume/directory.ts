import { Schema } from "effect";
import { GetMetrics, method, type Protocol } from "../method.ts";
import { RIGHT_NAMES } from "../rights.ts";
import { Bytes, nameSet, Size } from "../schema.ts";
import { attachmentMethods } from "./attachments.ts";
import { AttributesQuery, MutableAttributes, Page, WalkResult } from "./attributes.ts";
import { OpenDebuglog } from "./debuglog.ts";
import { OpenFlags } from "./flags.ts";
import { CheckIntegrity } from "./integrity.ts";
import { legacyDirectoryMethods } from "./legacy-directory.ts";
import { VOLUME_LIMITS } from "./limits.ts";
import { ListLocks, lockMethods } from "./locks.ts";
import { HandleToken, nodeEvents, nodeMethods } from "./node.ts";
import { watchMethods } from "./watch.ts";
import { pathErrors, wholeFileMethods } from "./whole-file.ts";

const { optionalKey } = Schema;

export type { OpenFlag } from "./flags.ts";

export const OpenOptions = Schema.Struct({
  attributes: optionalKey(AttributesQuery.annotate({ description: "Sent along with the representation." })),
  createAttributes: optionalKey(MutableAttributes.annotate({ description: "Set on the node if it is created." })),
});
export type OpenOptions = typeof OpenOptions.Type;

const between = { src: Schema.String, dstParentToken: HandleToken, dst: Schema.String };

/** Fuchsia's rows. */
const entryMethods = {
  Open: method({
    doc:
      "Opens or creates the node at `path`, with the rights that `flags` ask for and never more than this handle has. " +
      "Any path but `.` needs TRAVERSE, and creating needs MODIFY_DIRECTORY.",
    args: { path: Schema.String, flags: optionalKey(OpenFlags), options: optionalKey(OpenOptions) },
    opens: ["Directory", "File", "Symlink", "Pipe", "Connector", "Node"],
    mutates: true,
    errors: {
      ...pathErrors,
      NOT_FILE: "a file was asked for and a directory found",
      WRONG_TYPE: "the node speaks none of the protocols asked for",
      ALREADY_EXISTS: "FLAG_MUST_CREATE, and the entry exists",
      NO_SPACE: "the volume is full",
    },
  }),
  ReadDirents: method({
    doc: "Reads packed entries at the handle's cursor: `.` first, then by name. No bytes means the end.",
    args: { maxBytes: Size },
    result: { dirents: Bytes },
    rights: ["ENUMERATE"],
    errors: { BUFFER_TOO_SMALL: "the next entry does not fit `maxBytes`" },
  }),
  Rewind: method({ doc: "Moves the listing's cursor to the start.", rights: ["ENUMERATE"] }),
  Enumerate: method({
    doc: "Opens an iterator over the entries, with a cursor of its own.",
    rights: ["ENUMERATE"],
    opens: ["DirectoryIterator"],
  }),
  GetToken: method({
    doc: "Gives a secret that stands for this handle and its rights until it closes.",
    result: { token: Schema.String },
    rights: ["MODIFY_DIRECTORY"],
    denied: "BAD_HANDLE",
  }),
  Rename: method({
    doc:
      "Moves an entry, atomically replacing what `dst` names. The destination needs the same rights, " +
      "and a move to another directory needs all of `r` and `w` here.",
    args: { ...between, exclusive: optionalKey(Schema.Boolean.annotate({ description: "Fail if `dst` exists." })) },
    rights: ["ENUMERATE", "MODIFY_DIRECTORY"],
    mutates: true,
    errors: {
      NOT_FOUND: "no such entry or token, or the destination directory was removed",
      ALREADY_EXISTS: "`exclusive`, and `dst` exists",
      NOT_DIR: "a directory over a file, or a trailing slash on a file",
      NOT_FILE: "a file over a directory",
      NOT_EMPTY: "over a directory with entries",
      UNAVAILABLE: "over a mount point or another attachment",
      NOT_SUPPORTED: "the destination is in another volume",
      INVALID_ARGS: "a bad name, or a directory into itself",
    },
  }),
  Link: method({
    doc: "Gives a file or symlink another name. The destination needs MODIFY_DIRECTORY.",
    args: between,
    rights: RIGHT_NAMES.filter((right) => right !== "EXECUTE" && right !== "ADMIN"),
    denied: "BAD_HANDLE",
    mutates: true,
    errors: {
      NOT_FOUND: "no such entry or token",
      ALREADY_EXISTS: "`dst` exists",
      INVALID_ARGS: "a bad name, or a directory",
    },
  }),
  Unlink: method({
    doc: "Removes an entry. The node lives on while a handle has it open.",
    args: {
      name: Schema.String,
      options: optionalKey(Schema.Struct({ flags: optionalKey(nameSet(["MUST_BE_DIRECTORY"])) })),
    },
    rights: ["WRITE_BYTES", "ENUMERATE", "MODIFY_DIRECTORY"],
    mutates: true,
    errors: {
      BAD_PATH: "a bad name",
      NOT_FOUND: "no such entry",
      NOT_EMPTY: "a directory with entries",
      UNAVAILABLE: "a mount point or another attachment",
      NOT_DIR: "MUST_BE_DIRECTORY on another type",
    },
  }),
  CreateSymlink: method({
    doc: "Creates a symlink. Its target means nothing to the server.",
    args: { name: Schema.String, target: Bytes },
    rights: ["MODIFY_DIRECTORY"],
    opens: ["Symlink"],
    opensOptionally: true,
    mutates: true,
    errors: { ALREADY_EXISTS: "`name` exists", BAD_PATH: "too long a target", INVALID_ARGS: "a bad name" },
  }),
};

const listErrors = { ...pathErrors, SHOULD_WAIT: "the frame's replies are large; send it again" } as const;

/** Berth's rows: one call for what would take an Open, some calls and a Close, under the same rights. */
const pathMethods = {
  ...wholeFileMethods,
  MakeDirectory: method({
    doc: "Creates a directory. With `parents`, also those above it, and one that exists is no error.",
    args: { path: Schema.String, parents: optionalKey(Schema.Boolean), attributes: optionalKey(MutableAttributes) },
    result: { created: Schema.Boolean },
    rights: ["TRAVERSE", "MODIFY_DIRECTORY"],
    mutates: true,
    errors: { ...pathErrors, ALREADY_EXISTS: "the entry exists", NO_SPACE: "the volume is full" },
  }),
  List: method({
    doc:
      "Reads one page of the directory at `path`, by name, with each entry's attributes unless `stat` is false. " +
      "With `pack`, the page may come in `packed` and not in `entries`, which is several times quicker.",
    args: {
      path: optionalKey(Schema.String),
      after: optionalKey(Schema.String),
      limit: optionalKey(Schema.Int.check(Schema.isBetween({ minimum: 1, maximum: VOLUME_LIMITS.pageEntries }))),
      stat: optionalKey(Schema.Boolean),
      pack: optionalKey(Schema.Boolean),
    },
    result: Page.fields,
    rights: ["ENUMERATE"],
    errors: listErrors,
  }),
  Walk: method({
    doc:
      "Lists the directory at `path` and, given TRAVERSE, those under it, each before what it holds, until the reply " +
      "is large. Pages are as those of List with `pack`. Call it again for each of `rest`, which includes mount points.",
    args: { path: optionalKey(Schema.String), after: optionalKey(Schema.String) },
    result: WalkResult.fields,
    rights: ["ENUMERATE"],
    errors: listErrors,
  }),
  RemoveTree: method({
    doc: "Removes the entry at `path` with all that is under it, at once. The space comes back in the background.",
    args: { path: Schema.String },
    rights: ["TRAVERSE", "WRITE_BYTES", "ENUMERATE", "MODIFY_DIRECTORY"],
    mutates: true,
    errors: { ...pathErrors, UNAVAILABLE: "the path goes through a mount, or something is attached under it" },
  }),
};

const rootOnly = { rights: ["ADMIN"], mutates: true, errors: { ACCESS_DENIED: "not the volume's root" } } as const;

const adminMethods = {
  GetMetrics,
  CheckIntegrity,
  SetQuota: method({ doc: "Sets how many bytes the volume may store.", args: { bytes: Size }, ...rootOnly }),
  Destroy: method({
    doc: "Removes everything in the volume and ends every connection. Revocations stay.",
    ...rootOnly,
  }),
};

export const Directory = {
  name: "Directory",
  doc: "A directory. Nothing above it can be reached through it.",
  methods: {
    ...nodeMethods,
    ...entryMethods,
    ...pathMethods,
    ...watchMethods,
    ...lockMethods,
    ListLocks,
    OpenDebuglog,
    ...adminMethods,
    ...attachmentMethods,
    ...legacyDirectoryMethods(entryMethods),
  },
  events: nodeEvents,
} satisfies Protocol;
