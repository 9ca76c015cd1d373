import { Schema } from "effect";
import { method } from "../method.ts";
import { Size } from "../schema.ts";
import { pathErrors } from "./whole-file.ts";

const { optionalKey } = Schema;

export const LockType = Schema.Literals(["READ", "WRITE"]);
export type LockType = typeof LockType.Type;

/** As for `fcntl`: a length of 0 has no end, and a negative one names the bytes before the position. */
export const LockRange = Schema.Struct({
  origin: optionalKey(Schema.Literals(["START", "CURRENT", "END"])),
  offset: optionalKey(Schema.Int),
  length: optionalKey(Schema.Int),
});
export type LockRange = typeof LockRange.Type;

export const LockInfo = Schema.Struct({
  type: LockType,
  offset: Size,
  length: Size.annotate({ description: "0 means without end." }),
  owner: Schema.Literals(["handle", "token"]).annotate({ description: "`token` is a WebDAV lock." }),
  sub: optionalKey(Schema.String.annotate({ description: "The `sub` of the holder's capability." })),
});
export type LockInfo = typeof LockInfo.Type;

export const ListedLock = Schema.Struct({ path: Schema.String, ...LockInfo.fields, waiting: Schema.Boolean });
export type ListedLock = typeof ListedLock.Type;

const range = optionalKey(LockRange.annotate({ description: "Default: the whole file." }));
const badRange = { INVALID_ARGS: "the range begins before byte 0, or ends past 2^53 - 1" } as const;

/** The rows that files and directories share. */
export const lockMethods = {
  AdvisoryLock: method({
    doc: "Takes, converts or releases this handle's lock on a range. READ needs READ_BYTES, and WRITE WRITE_BYTES.",
    args: {
      type: Schema.Literals([...LockType.literals, "UNLOCK"]),
      range,
      wait: optionalKey(Schema.Boolean.annotate({ description: "Wait in line instead of failing." })),
      independent: optionalKey(
        Schema.Boolean.annotate({
          description: "In the search for deadlocks, this handle has nothing to do with the connection's others.",
        }),
      ),
    },
    mutates: true,
    waits: true,
    errors: {
      ...badRange,
      BAD_STATE: "another owner holds or awaits a conflicting lock; with the reason DEADLOCK, waiting could never end",
      CANCELED: "the wait was cancelled, or the handle closed",
      NO_RESOURCES: "too many ranges or waiting requests",
    },
  }),
  CancelLock: method({
    doc: "Ends this handle's waiting AdvisoryLock calls with CANCELED. What it holds stays.",
    result: { canceled: Size },
    mutates: true,
  }),
  QueryLock: method({
    doc: "Gives a lock of another owner that conflicts with this one, as F_GETLK does. Needs READ_BYTES or WRITE_BYTES.",
    args: { type: LockType, range },
    result: { lock: optionalKey(LockInfo) },
    errors: badRange,
  }),
};

export const ListLocks = method({
  doc: "Reads one page of the locks that are held or awaited at or under `path`.",
  args: { path: optionalKey(Schema.String), after: optionalKey(Size) },
  result: { locks: Schema.Array(ListedLock), next: optionalKey(Size) },
  rights: ["ENUMERATE", "TRAVERSE"],
  errors: pathErrors,
});
