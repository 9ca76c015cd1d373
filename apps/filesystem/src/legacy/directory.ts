import { refuse, type StatusError } from "@berth/protocol/error";
import { RIGHT } from "@berth/protocol/rights";
import { longerThan } from "@berth/protocol/text";
import type { Directory } from "@berth/protocol/volume/directory";
import type { OpenFlag } from "@berth/protocol/volume/flags";
import type { Io1Flag } from "@berth/protocol/volume/io1";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import type { ParsedPath } from "@berth/protocol/volume/path";
import { type Handlers, Handles, type Invocation } from "@berth/runtime";
import { Effect } from "effect";
import { checkName, destinationFor } from "../methods/tokens.ts";
import { isDirectory } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { beyondMount, notDirectory, splitPath } from "../tree/access.ts";
import type { DirectoryState } from "../tree/kinds.ts";
import { Paths } from "../tree/paths.ts";
import { asksForRights, describing, io1Rights } from "./io1.ts";
import { negotiating } from "./io2.ts";
import { permissionFlags } from "./translate.ts";

type All = Handlers<typeof Directory, DirectoryState>;
type Modern = Pick<All, "Open" | "Unlink" | "Rename" | "Link">;
type Legacy = Pick<
  All,
  "Open3" | "DeprecatedOpen" | "DeprecatedUnlink" | "Io2Open" | "Io2Unlink" | "Io2Rename" | "Io2Link"
>;

const IO1_FLAGS: Partial<Record<Io1Flag, OpenFlag>> = {
  CREATE: "FLAG_MAYBE_CREATE",
  CREATE_IF_ABSENT: "FLAG_MUST_CREATE",
  TRUNCATE: "FILE_TRUNCATE",
  APPEND: "FILE_APPEND",
  DIRECTORY: "PROTOCOL_DIRECTORY",
  NODE_REFERENCE: "PROTOCOL_NODE",
  NO_REMOTE: "FLAG_NO_REMOTE",
  POSIX_WRITABLE: "PERM_INHERIT_WRITE",
  POSIX_EXECUTABLE: "PERM_INHERIT_EXECUTE",
};

const IO2_MODES = {
  OPEN_EXISTING: [],
  MAYBE_CREATE: ["FLAG_MAYBE_CREATE"],
  ALWAYS_CREATE: ["FLAG_MUST_CREATE"],
  OPEN_MOUNT_POINT: ["FLAG_NO_REMOTE", "PROTOCOL_DIRECTORY"],
} as const satisfies Record<string, readonly OpenFlag[]>;

/** In io1, BAD_PATH is only for a path or name that is too long. */
function splitIo1Path(path: string): Effect.Effect<ParsedPath, StatusError> {
  return Effect.mapError(splitPath(path), (error) =>
    longerThan(path, VOLUME_LIMITS.pathBytes) ||
    path.split("/").some((name) => longerThan(name, VOLUME_LIMITS.nameBytes))
      ? error
      : refuse("INVALID_ARGS", error.message),
  );
}

function contradiction(flags: ReadonlySet<Io1Flag>, { names }: ParsedPath): string | undefined {
  if (flags.has("NOT_DIRECTORY") && (flags.has("DIRECTORY") || names.length === 0))
    return "NOT_DIRECTORY cannot go with DIRECTORY, a trailing slash or the path `.`";
  if (flags.has("CREATE_IF_ABSENT") && !flags.has("CREATE")) return "CREATE_IF_ABSENT needs CREATE";
  if (flags.has("CLONE_SAME_RIGHTS")) return "CLONE_SAME_RIGHTS is for DeprecatedClone";
  if (!flags.has("NODE_REFERENCE") && !asksForRights([...flags])) return "give a RIGHT flag or NODE_REFERENCE";
  return undefined;
}

/** A directory's io1 and io2 methods. Each rewrites its arguments and calls the modern handler. */
export const legacyDirectoryHandlers = Effect.fnUntraced(function* (
  modern: Modern,
): Effect.fn.Return<Legacy, never, Handles | Nodes | Paths> {
  const handles = yield* Handles;
  const nodes = yield* Nodes;
  const paths = yield* Paths;

  const io1Open = Effect.fnUntraced(function* (
    path: string,
    given: readonly Io1Flag[],
    call: Invocation<DirectoryState>,
  ) {
    const parsed = yield* splitIo1Path(path);
    const flags = new Set<Io1Flag>(parsed.trailingSlash ? [...given, "DIRECTORY"] : given);
    const fault = contradiction(flags, parsed);
    if (fault !== undefined) return yield* refuse("INVALID_ARGS", fault);
    if (flags.has("BLOCK_DEVICE")) return yield* refuse("NOT_SUPPORTED", "a volume holds no block devices");
    const base = [
      ...permissionFlags(io1Rights(call.handle.rights, given)),
      ...[...flags].flatMap((flag) => IO1_FLAGS[flag] ?? []),
    ];
    const open = (more: OpenFlag[], from = base): ReturnType<Modern["Open"]> =>
      modern.Open({ path, flags: [...from, ...more] }, call);
    if (flags.has("DIRECTORY")) return yield* open([]);
    if (!flags.has("CREATE"))
      return yield* open(flags.has("NOT_DIRECTORY") ? ["PROTOCOL_FILE", "PROTOCOL_SYMLINK"] : []);
    // CREATE makes a file, but takes whatever is there already.
    return yield* Effect.catchIf(
      open(["PROTOCOL_FILE"]),
      ({ status }) => status === "WRONG_TYPE" || (status === "NOT_FILE" && !flags.has("NOT_DIRECTORY")),
      () =>
        open(
          [],
          base.filter((flag) => flag !== "FLAG_MAYBE_CREATE"),
        ),
    );
  });

  const unlinkAt = Effect.fnUntraced(function* (
    { names, trailingSlash }: ParsedPath,
    call: Invocation<DirectoryState>,
  ) {
    const above = { names: names.slice(0, -1), trailingSlash: false };
    const parent = yield* paths.find(call.handle, above);
    if (!isDirectory(parent)) return yield* notDirectory(parent, above.names);
    if (parent.attached !== null) return yield* beyondMount(above.names);
    const options = { flags: trailingSlash ? (["MUST_BE_DIRECTORY"] as const) : [] };
    const handle = { ...call.handle, state: { node: parent.id } };
    return yield* modern.Unlink({ name: names.at(-1) ?? ".", options }, { ...call, handle });
  });

  return {
    Open3: modern.Open,
    DeprecatedOpen: ({ path, flags }, outer) => describing(nodes, outer, flags, (call) => io1Open(path, flags, call)),
    Io2Open: ({ path, mode = "OPEN_EXISTING", options = {} }, outer) =>
      negotiating(nodes, outer, options, (call, flags) =>
        modern.Open({ path, flags: [...flags, ...IO2_MODES[mode]] }, call),
      ),
    DeprecatedUnlink: ({ path }, call) =>
      Effect.flatMap(splitIo1Path(path), (parsed) =>
        parsed.names.length === 0 ? refuse("UNAVAILABLE", "a directory cannot unlink itself") : unlinkAt(parsed, call),
      ),
    Io2Unlink: ({ path }, call) => Effect.flatMap(splitPath(path), (parsed) => unlinkAt(parsed, call)),
    Io2Rename: (args, call) =>
      Effect.flatMap(Effect.all([checkName(args.src), checkName(args.dst)]), () => modern.Rename(args, call)),
    Io2Link: (args, call) =>
      Effect.flatMap(destinationFor(handles, call, args.dstParentToken, RIGHT.MODIFY_DIRECTORY), () =>
        modern.Link(args, call),
      ),
  };
});
