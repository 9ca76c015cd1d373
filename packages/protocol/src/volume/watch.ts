import { Schema } from "effect";
import { Close, Credit, method, type Protocol } from "../method.ts";
import { Bytes, nameSet, Size, Uint32, Uint64 } from "../schema.ts";
import { NodeType } from "./attributes.ts";
import { WATCH_EVENTS } from "./watch-records.ts";
import { pathErrors } from "./whole-file.ts";

const { optionalKey } = Schema;

export const Change = Schema.Struct({
  event: Schema.Literals([...WATCH_EVENTS, "CHANGED", "RENAMED"]),
  path: Schema.String.annotate({ description: "Relative to the watched directory, which is `.`." }),
  type: NodeType,
  id: Uint64,
  from: optionalKey(Schema.String.annotate({ description: "RENAMED only: the path before." })),
});
export type Change = typeof Change.Type;

const removed = { UNAVAILABLE: "the directory has been removed" } as const;
const overrun = { IO_OVERRUN: "the watcher fell too far behind" } as const;
const watching = { rights: ["ENUMERATE"], mutates: true } as const;

export const watchMethods = {
  Watch: method({
    doc: "Opens a watcher that is sent packed records of the names that come and go in this directory.",
    args: { mask: nameSet(WATCH_EVENTS), options: optionalKey(Uint32) },
    opens: ["DirectoryWatcher"],
    ...watching,
    errors: { ...removed, INVALID_ARGS: "an empty mask, or `options` other than 0" },
  }),
  Io2Watch: method({
    doc: "Opens a watcher of the same events, which are fetched with GetNext.",
    args: { mask: nameSet(["EXISTING", "IDLE", "ADDED", "REMOVED"]), options: optionalKey(Schema.Struct({})) },
    opens: ["Io2DirectoryWatcher"],
    ...watching,
    errors: { ...removed, INVALID_ARGS: "an empty mask" },
  }),
  WatchChanges: method({
    doc:
      "Opens a watcher of names, renames, content and attributes in the directory at `path`. " +
      "`recursive` takes in all that is under it, and needs TRAVERSE.",
    args: { path: optionalKey(Schema.String), recursive: optionalKey(Schema.Boolean) },
    opens: ["ChangeWatcher"],
    ...watching,
    errors: { ...pathErrors, ...removed },
  }),
};

export const DirectoryWatcher = {
  name: "DirectoryWatcher",
  doc:
    "Pushes numbered events. Its epitaph is UNAVAILABLE once the directory is removed, " +
    "and IO_OVERRUN if too many events are unacknowledged.",
  methods: { Close },
  events: { OnEvents: Schema.Struct({ events: Bytes }) },
} satisfies Protocol;

const entry = optionalKey(Schema.Struct({ name: Schema.String, protocols: Schema.Array(NodeType), id: Uint64 }));

/** Exactly one member is present. */
export const WatchedEvent = Schema.Struct({
  existing: entry,
  idle: optionalKey(Schema.Struct({})),
  added: entry,
  removed: optionalKey(Schema.String),
});
export type WatchedEvent = typeof WatchedEvent.Type;

export const Io2DirectoryWatcher = {
  name: "Io2DirectoryWatcher",
  doc: "A directory's events, by hanging get.",
  methods: {
    Close,
    GetNext: method({
      doc: "Waits for the next events.",
      result: { events: Schema.Array(WatchedEvent) },
      mutates: true,
      waits: true,
      fatal: true,
      errors: { ...removed, ...overrun },
    }),
  },
  events: {},
} satisfies Protocol;

export const ChangeWatcher = {
  name: "ChangeWatcher",
  doc: "The changes under a directory since the handle was opened, and what the directory held at that moment.",
  methods: {
    Close,
    Credit: { ...Credit, rights: [] },
    GetExisting: method({
      doc: "Reads one page of what was there when the watch began, by name, each directory before what it holds.",
      args: { after: optionalKey(Schema.String) },
      result: {
        changes: Schema.Array(Change),
        next: optionalKey(Schema.String.annotate({ description: "Pass it as `after` for the next page." })),
      },
      errors: overrun,
    }),
  },
  events: {
    /** The stream that Credit starts. Positions count changes from 0; `next` is the one after these. */
    OnChanges: Schema.Struct({ changes: Schema.Array(Change), next: Size }),
  },
} satisfies Protocol;
