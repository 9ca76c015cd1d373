import { Schema } from "effect";
import { type Method, method } from "../method.ts";
import { Uint32 } from "../schema.ts";
import { Io1Flags } from "./io1.ts";
import { ConnectionOptions, negotiationErrors } from "./io2.ts";

const { optionalKey } = Schema;

const DeprecatedOpenArgs = Schema.Struct({
  flags: Io1Flags,
  mode: optionalKey(Uint32.annotate({ description: "Ignored." })),
  path: Schema.String,
});

const Io2OpenArgs = Schema.Struct({
  path: Schema.String,
  mode: optionalKey(Schema.Literals(["OPEN_EXISTING", "MAYBE_CREATE", "ALWAYS_CREATE", "OPEN_MOUNT_POINT"])),
  options: optionalKey(ConnectionOptions),
});

const byPath = { args: { path: Schema.String }, mutates: true } as const;

interface ModernRows {
  readonly Open: Method;
  readonly Unlink: Method;
  readonly Rename: Method;
  readonly Link: Method;
}

type WithArgs<Row extends Method, Args> = Method<Args, Row["result"]["Type"]>;

interface LegacyRows<Rows extends ModernRows> {
  readonly Open3: Rows["Open"];
  readonly DeprecatedOpen: WithArgs<Rows["Open"], typeof DeprecatedOpenArgs.Type>;
  readonly Io2Open: WithArgs<Rows["Open"], typeof Io2OpenArgs.Type>;
  readonly DeprecatedUnlink: Method<{ readonly path: string }, Record<never, never>>;
  readonly Io2Unlink: Method<{ readonly path: string }, Record<never, never>>;
  readonly Io2Rename: Rows["Rename"];
  readonly Io2Link: Rows["Link"];
}

/** A directory's io1 and io2 rows, each made from the modern row that it is translated to. */
export function legacyDirectoryMethods<Rows extends ModernRows>({
  Open,
  Unlink,
  Rename,
  Link,
}: Rows): LegacyRows<Rows> {
  return {
    Open3: { ...Open, doc: "Another name for Open." },
    DeprecatedOpen: {
      ...Open,
      doc: "The io1 form of Open. It needs a RIGHT flag or NODE_REFERENCE. With DESCRIBE, OnOpen tells the outcome.",
      args: DeprecatedOpenArgs,
      errors: { ...Open.errors, INVALID_ARGS: "flags that contradict each other, or a malformed path" },
    },
    Io2Open: {
      ...Open,
      doc: "The io2 form of Open. To create, `options.protocols` must name one kind of node.",
      args: Io2OpenArgs,
      opens: [...(Open.opens ?? []), "Memory"],
      errors: { ...Open.errors, ...negotiationErrors },
    },
    DeprecatedUnlink: method({
      doc: "The io1 form of Unlink, which takes a path. A path of several names also needs TRAVERSE.",
      ...byPath,
      rights: Unlink.rights,
      errors: { ...Unlink.errors, INVALID_ARGS: "a malformed path", UNAVAILABLE: "the path is `.` or a mount point" },
    }),
    Io2Unlink: method({
      doc: "The io2 form of Unlink, which takes a path. A path of several names also needs TRAVERSE.",
      ...byPath,
      rights: Unlink.rights,
      errors: Unlink.errors,
    }),
    Io2Rename: { ...Rename, doc: "The io2 form of Rename, which allows no trailing slash." },
    Io2Link: { ...Link, doc: "The io2 form of Link, in which a missing right is ACCESS_DENIED.", denied: undefined },
  };
}
