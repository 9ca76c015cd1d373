import { Schema } from "effect";
import { DeriveRequest } from "../capability.ts";
import { method, type Protocol } from "../method.ts";
import { peerOp } from "../peer.ts";
import { nameSet, RightSet, Size } from "../schema.ts";
import { VOLUME_LIMITS } from "./limits.ts";
import { nodeEvents, nodeMethods } from "./node.ts";
import { pathErrors } from "./whole-file.ts";

const { optionalKey } = Schema;

/** A capability for another resource. It is used once and not kept. */
const proof = {
  remote: Schema.String.annotate({ description: "A token for the target." }),
  res: optionalKey(Schema.String.annotate({ description: "The target, if `remote` is a * token." })),
};

export const RemoteTarget = Schema.Struct({
  ...proof,
  remotePath: optionalKey(Schema.String.annotate({ description: "A folder, view or blob under the token's root." })),
  rights: DeriveRequest.fields.rights,
});
export type RemoteTarget = typeof RemoteTarget.Type;

const placed = { name: Schema.String, flags: optionalKey(nameSet(["REPLACE"])), ...RemoteTarget.fields };

export const Attachment = Schema.Struct({
  id: Schema.String.annotate({ description: "Also the `jti` under which the target lists the grant." }),
  res: Schema.String,
  remotePath: optionalKey(Schema.String),
  rights: RightSet,
  exp: Schema.Finite,
});
export type Attachment = typeof Attachment.Type;

const attaching = { rights: ["ADMIN"], mutates: true, leaves: true, result: Attachment.fields } as const;
const attachErrors = {
  ACCESS_DENIED: "`remote` is not valid, or lacks `rights`",
  NOT_FOUND: "the target or `remotePath` does not exist",
  WRONG_TYPE: "the target is of another kind",
  NO_RESOURCES: "too many attachments",
  UNAVAILABLE: "the target's service did not answer",
} as const;
const blobErrors = { ...pathErrors, UNAVAILABLE: attachErrors.UNAVAILABLE } as const;

/** The rows by which a client gets through an attachment. */
const crossingMethods = {
  Locate: method({
    doc:
      "Finds the first attachment on `path`, if any, and the rest of the path beyond it. " +
      "Any path but `.` needs TRAVERSE.",
    args: { path: optionalKey(Schema.String) },
    result: { found: optionalKey(Schema.Struct({ id: Schema.String, res: Schema.String, rest: Schema.String })) },
    errors: { BAD_PATH: pathErrors.BAD_PATH, NOT_DIR: pathErrors.NOT_DIR },
  }),
  Traverse: method({
    doc:
      "Gives a pass: a short-lived token for the attachment on `path`, or for the one under this handle with that " +
      "`id`. It has the rights that both this handle and the attachment have. All but a volume need CONNECT.",
    args: {
      path: optionalKey(Schema.String),
      id: optionalKey(Schema.String),
      ttl: optionalKey(
        Schema.Finite.check(Schema.isGreaterThan(0), Schema.isLessThanOrEqualTo(VOLUME_LIMITS.passSeconds)).annotate({
          description: "Seconds to live. Default: 300.",
        }),
      ),
    },
    result: { token: Schema.String, res: Schema.String, rest: Schema.String, exp: Schema.Finite },
    mutates: true,
    leaves: true,
    errors: {
      ...pathErrors,
      NOT_FOUND: "nothing is attached there",
      BAD_PATH: "a malformed path, or too many mounts in a row",
      PEER_CLOSED: "the target is gone, or the token that it was attached with has expired or been revoked",
      NO_RESOURCES: "too many passes",
    },
  }),
};

/** Fuchsia's DirectoryAdmin, and Berth's rows for the other kinds of attachment. */
export const attachmentMethods = {
  ...crossingMethods,
  Mount: method({
    doc: "Mounts a directory of another volume on this directory, whose own entries it covers.",
    args: RemoteTarget.fields,
    ...attaching,
    errors: { ...attachErrors, ALREADY_BOUND: "this directory is a mount point", NOT_DIR: "the target is a file" },
  }),
  MountAndCreate: method({
    doc: "Makes or reuses the directory `name`, and mounts on it.",
    args: placed,
    ...attaching,
    errors: { ...attachErrors, BAD_STATE: "a mount point, without REPLACE", NOT_DIR: "`name` or the target is a file" },
  }),
  UnmountNode: method({
    doc: "Detaches what is mounted on this directory, which was opened with FLAG_NO_REMOTE. Its passes end.",
    ...attaching,
    errors: { NOT_FOUND: "this directory is no mount point" },
  }),
  Unmount: method({
    doc: "Ends every connection to this volume, and every pass that it gave. Its content and attachments stay.",
    rights: ["ADMIN"],
    mutates: true,
    errors: { ACCESS_DENIED: "not the volume's root" },
  }),
  GetDevicePath: method({
    doc: "Names the volume that holds this directory, as `volume:NAME`.",
    result: { path: Schema.String },
    rights: ["ADMIN"],
  }),
  Attach: method({
    doc: "Makes the entry `name` for a terminal (a TTY node), or for a scene or store (a SERVICE node).",
    args: placed,
    ...attaching,
    errors: { ...attachErrors, ALREADY_EXISTS: "`name` exists, and REPLACE is missing or it is no attachment" },
  }),
  Detach: method({
    doc: "Ends the attachment at `path`, and its passes. A mount point's directory stays; any other node goes.",
    args: { path: Schema.String },
    ...attaching,
    errors: { ...pathErrors, NOT_FOUND: "nothing is attached there" },
  }),
  ListAttachments: method({
    doc: "Lists what is attached at or under this directory, but for linked blobs.",
    result: { attachments: Schema.Array(Schema.Struct({ path: Schema.String, ...Attachment.fields })) },
    rights: ["ADMIN", "ENUMERATE"],
  }),
  LinkBlob: method({
    doc: "Makes a read-only file at `path` whose content is a blob, which its store then keeps. No byte is copied.",
    args: { path: Schema.String, root: Schema.String, ...proof },
    ...attaching,
    result: { root: Schema.String, size: Size },
    errors: { ...blobErrors, ALREADY_EXISTS: "`path` exists", ACCESS_DENIED: "`remote` cannot read the blob" },
  }),
  Seal: method({
    doc: "Moves the content of the file at `path` into a store, and makes the file a read-only link to that blob.",
    args: { path: Schema.String, ...proof },
    ...attaching,
    rights: ["ADMIN", "TRAVERSE", "READ_BYTES", "WRITE_BYTES"],
    result: { root: Schema.String, size: Size },
    errors: {
      ...blobErrors,
      NOT_FILE: "a directory",
      BAD_STATE: "the file is open, changed meanwhile, or is a blob already",
      ACCESS_DENIED: "`remote` cannot upload",
    },
  }),
};

export const Connector = {
  name: "Connector",
  doc: "The node of an attached terminal, scene or store. Traverse gives a token for the resource itself.",
  methods: { ...nodeMethods, ...crossingMethods },
  events: nodeEvents,
} satisfies Protocol;

/** What a volume asks of another before it mounts it. */
export const IsDirectory = peerOp(
  "IsDirectory",
  method({
    doc: "Tells whether a token's `pin` is a directory.",
    args: { pin: Schema.String },
    result: { directory: Schema.Boolean },
  }),
);
