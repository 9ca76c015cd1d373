import { refuse, type StatusError } from "@berth/protocol/error";
import { holds, PRESET, RIGHT, RIGHT_NAMES, type Rights } from "@berth/protocol/rights";
import type { OpenFlag, OpenOptions } from "@berth/protocol/volume/directory";
import { NODE_TYPE } from "@berth/protocol/volume/dirents";
import { type Handle, type NewHandle, requireRights } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { blobOf, type Inode, isConnector, isDirectory, isFile, isPipe, isSymlink, nodeHold } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { Reaper } from "../store/reaper.ts";
import { beyondMount, notDirectory, notFile, notFound, readOnlyBlob, showPath, splitPath } from "./access.ts";
import { abilitiesOf, withAttributes } from "./attributes.ts";
import { Contents } from "./contents.ts";
import { ConnectorKind, DirectoryKind, FileKind, NodeKind, type NodeState, PipeKind, SymlinkKind } from "./kinds.ts";
import { Tree } from "./tree.ts";

const PERMISSIONS = new Map<string, Rights>([
  ...RIGHT_NAMES.map((right): [string, Rights] => [`PERM_${right}`, RIGHT[right]]),
  ["PERM_READABLE", PRESET.r],
  ["PERM_WRITABLE", PRESET.w],
  ["PERM_EXECUTABLE", PRESET.x],
]);
const INHERITED_WRITE = RIGHT.WRITE_BYTES | RIGHT.UPDATE_ATTRIBUTES | RIGHT.ENUMERATE | RIGHT.MODIFY_DIRECTORY;
/** All that a handle on anything but a directory or a connector keeps. */
const LEAF_RIGHTS = RIGHT.READ_BYTES | RIGHT.WRITE_BYTES | RIGHT.GET_ATTRIBUTES | RIGHT.UPDATE_ATTRIBUTES;

const PROTOCOL_OF_TYPE = new Map<number, OpenFlag>([
  [NODE_TYPE.DIRECTORY, "PROTOCOL_DIRECTORY"],
  [NODE_TYPE.FILE, "PROTOCOL_FILE"],
  [NODE_TYPE.PIPE, "PROTOCOL_PIPE"],
  [NODE_TYPE.SYMLINK, "PROTOCOL_SYMLINK"],
  [NODE_TYPE.TTY, "PROTOCOL_SERVICE"],
  [NODE_TYPE.SERVICE, "PROTOCOL_SERVICE"],
]);

export interface OpenRequest {
  readonly path: string;
  readonly flags: ReadonlySet<OpenFlag>;
  readonly options?: OpenOptions;
}

export interface Opened {
  readonly node: Inode;
  readonly handle: NewHandle<NodeState>;
}

/** A handle that speaks the node's own protocol. */
export function handleOn(node: Inode, rights: Rights, append = false): NewHandle<NodeState> {
  const holds = [nodeHold(node.id)];
  if (isDirectory(node)) return DirectoryKind.init({ rights, holds, state: { node: node.id } });
  if (isConnector(node)) return ConnectorKind.init({ rights, holds, state: { node: node.id } });
  const leaf = { rights: rights & LEAF_RIGHTS & ~(blobOf(node) ? RIGHT.WRITE_BYTES : 0), holds };
  if (isPipe(node)) return PipeKind.init({ ...leaf, state: { node: node.id, openedAt: node.version } });
  if (isSymlink(node)) return SymlinkKind.init({ ...leaf, state: { node: node.id } });
  return FileKind.init({ ...leaf, state: { node: node.id, offset: 0, append } });
}

const invalid = (message: string): StatusError => refuse("INVALID_ARGS", message);
const typeFlags = (flags: ReadonlySet<OpenFlag>): OpenFlag[] =>
  [...flags].filter((flag) => flag.startsWith("PROTOCOL_") && flag !== "PROTOCOL_NODE");
const isTemporary = (flags: ReadonlySet<OpenFlag>): boolean => flags.has("FLAG_CREATE_AS_UNNAMED_TEMPORARY");
const creates = (flags: ReadonlySet<OpenFlag>): boolean =>
  flags.has("FLAG_MAYBE_CREATE") || flags.has("FLAG_MUST_CREATE") || isTemporary(flags);

/** What can be refused before any name is looked up, in Fuchsia's order. Gives the rights asked for. */
const checkRequest = Effect.fnUntraced(function* (
  held: Rights,
  isSelf: boolean,
  { flags, options }: OpenRequest,
): Effect.fn.Return<Rights, StatusError> {
  const asked = [...flags].reduce((rights, flag) => rights | (PERMISSIONS.get(flag) ?? 0), 0);
  const isReference = flags.has("PROTOCOL_NODE");
  if (!isSelf) yield* requireRights(held, RIGHT.TRAVERSE, "opening a path");
  yield* requireRights(held, asked, "an Open with these flags");
  if (flags.has("PROTOCOL_SERVICE")) yield* requireRights(held, RIGHT.CONNECT, "PROTOCOL_SERVICE");
  if (options?.attributes?.length) yield* requireRights(held, RIGHT.GET_ATTRIBUTES, "`options.attributes`");
  if (isReference && (creates(flags) || flags.has("FILE_APPEND") || flags.has("FILE_TRUNCATE"))) {
    return yield* invalid("a node reference cannot create, append or truncate");
  }
  if (flags.has("FLAG_TEMPORARY_AS_NOT_LINKABLE") && !isTemporary(flags)) {
    return yield* invalid("FLAG_TEMPORARY_AS_NOT_LINKABLE needs FLAG_CREATE_AS_UNNAMED_TEMPORARY");
  }
  if (!creates(flags)) {
    return options?.createAttributes === undefined
      ? asked
      : yield* invalid("`createAttributes` needs a flag that creates");
  }
  yield* requireRights(held, RIGHT.MODIFY_DIRECTORY, "creating");
  const [protocol, ...others] = typeFlags(flags);
  if (isTemporary(flags) && protocol !== "PROTOCOL_FILE") {
    return yield* refuse("NOT_SUPPORTED", "only a file can be an unnamed temporary: add PROTOCOL_FILE");
  }
  if (protocol === undefined || others.length > 0) {
    return yield* invalid("creating needs exactly one of PROTOCOL_FILE, PROTOCOL_DIRECTORY and PROTOCOL_PIPE");
  }
  if (protocol === "PROTOCOL_FILE" || protocol === "PROTOCOL_DIRECTORY" || protocol === "PROTOCOL_PIPE") return asked;
  return yield* refuse("NOT_SUPPORTED", `Open creates files, directories and pipes, not ${protocol}`);
});

function checkType(
  node: Inode,
  names: readonly string[],
  flags: ReadonlySet<OpenFlag>,
): Effect.Effect<void, StatusError> {
  const accepted = typeFlags(flags);
  if (accepted.length === 0 || accepted.some((flag) => flag === PROTOCOL_OF_TYPE.get(node.type))) return Effect.void;
  if (isFile(node) && flags.has("PROTOCOL_DIRECTORY")) return notDirectory(node, names);
  if (isSymlink(node) || (isDirectory(node) && flags.has("PROTOCOL_FILE"))) return notFile(node, names);
  return refuse("WRONG_TYPE", `${showPath(names)} speaks none of ${accepted.join(", ")}`);
}

/** A file that is opened through its own handle exists, and that handle never has the right to create. */
function withoutCreating(request: OpenRequest): OpenRequest {
  const flags = new Set(request.flags);
  if (!flags.delete("FLAG_MAYBE_CREATE")) return request;
  return { ...request, flags, options: { attributes: request.options?.attributes } };
}

function inherited(held: Rights, flags: ReadonlySet<OpenFlag>): Rights {
  const write = flags.has("PERM_INHERIT_WRITE") && holds(held, INHERITED_WRITE) ? INHERITED_WRITE : 0;
  return write | (flags.has("PERM_INHERIT_EXECUTE") ? held & RIGHT.EXECUTE : 0);
}

/** Open, with all its rules. Every generation of the protocol comes through here. */
export class Opener extends Context.Service<
  Opener,
  {
    open(directory: Handle<NodeState>, request: OpenRequest): Effect.Effect<Opened, StatusError>;
    /** A file with no name, which the caller must hold open at once. */
    temporary(linkable: boolean): Effect.Effect<Inode, StatusError>;
  }
>()("berth/filesystem/Opener") {
  static readonly layer: Layer.Layer<Opener, never, Nodes | Tree | Contents | Reaper> = Layer.effect(
    Opener,
    Effect.gen(function* () {
      const nodes = yield* Nodes;
      const tree = yield* Tree;
      const contents = yield* Contents;
      const reaper = yield* Reaper;

      const temporary = (linkable: boolean): Effect.Effect<Inode, StatusError> =>
        Effect.tap(nodes.create(NODE_TYPE.FILE, { linkable: Number(linkable) }), (node) =>
          Effect.sync(() => reaper.adopt(node)),
        );

      const findOrCreate = Effect.fnUntraced(function* (
        start: number,
        names: readonly string[],
        { flags, options }: OpenRequest,
      ): Effect.fn.Return<{ node: Inode; created: boolean }, StatusError> {
        const { target, depth } = yield* tree.walk(start, names);
        const name = names[depth];
        if (name !== undefined) {
          if (!creates(flags) || isTemporary(flags) || depth < names.length - 1)
            return yield* notFound(names.slice(0, depth + 1));
          const type = flags.has("PROTOCOL_FILE")
            ? NODE_TYPE.FILE
            : flags.has("PROTOCOL_PIPE")
              ? NODE_TYPE.PIPE
              : NODE_TYPE.DIRECTORY;
          return {
            node: yield* tree.create({ parent: target.id, name }, type, options?.createAttributes),
            created: true,
          };
        }
        const mustBeNew = flags.has("FLAG_MUST_CREATE") && !isTemporary(flags);
        if (tree.isMountPoint(target) && !flags.has("FLAG_NO_REMOTE") && !mustBeNew) return yield* beyondMount(names);
        if (isTemporary(flags)) {
          if (!isDirectory(target))
            return yield* refuse("WRONG_TYPE", `${showPath(names)} is not a directory to create in`);
          // Fuchsia gives FLAG_TEMPORARY_AS_NOT_LINKABLE the bit of FLAG_MUST_CREATE.
          const node = yield* temporary(!flags.has("FLAG_TEMPORARY_AS_NOT_LINKABLE") && !flags.has("FLAG_MUST_CREATE"));
          return { node: nodes.put(yield* withAttributes(node, options?.createAttributes ?? {})), created: true };
        }
        if (flags.has("FLAG_MUST_CREATE")) return yield* refuse("ALREADY_EXISTS", `${showPath(names)} already exists`);
        return { node: nodes.get(target.id), created: false };
      });

      const open = Effect.fnUntraced(function* (
        directory: Handle<NodeState>,
        given: OpenRequest,
      ): Effect.fn.Return<Opened, StatusError> {
        const { names, trailingSlash } = yield* splitPath(given.path);
        const isOnFile = FileKind.is(directory);
        if (isOnFile && names.length > 0) return yield* refuse("NOT_DIR", "only a directory's handle takes a path");
        const request = isOnFile ? withoutCreating(given) : given;
        const { flags } = request;
        const asked = yield* checkRequest(directory.rights, names.length === 0, request);
        const { node, created } = yield* findOrCreate(directory.state.node, names, request);
        if (trailingSlash && !isDirectory(node) && !isTemporary(flags)) return yield* notDirectory(node, names);
        yield* checkType(node, names, flags);
        if (flags.has("PROTOCOL_NODE")) {
          const reference = {
            rights: asked & RIGHT.GET_ATTRIBUTES,
            holds: [nodeHold(node.id)],
            state: { node: node.id },
          };
          return { node, handle: NodeKind.init(reference) };
        }
        const [append, truncate] = [flags.has("FILE_APPEND"), flags.has("FILE_TRUNCATE")];
        if ((append || truncate) && !isFile(node)) return yield* invalid("only a file can be appended to or truncated");
        if (truncate && !holds(asked, RIGHT.WRITE_BYTES)) return yield* invalid("FILE_TRUNCATE needs PERM_WRITE_BYTES");
        if (blobOf(node) !== undefined && asked & RIGHT.WRITE_BYTES) return yield* readOnlyBlob(names);
        if (isSymlink(node) && !holds(asked, RIGHT.GET_ATTRIBUTES))
          return yield* invalid("a symlink needs PERM_GET_ATTRIBUTES");
        if (isFile(node) && asked & RIGHT.EXECUTE & ~abilitiesOf(node)) {
          return yield* refuse("ACCESS_DENIED", `${showPath(names)} is writable, so it cannot give EXECUTE`);
        }
        const rights = isDirectory(node) ? asked | inherited(directory.rights, flags) : asked;
        return {
          node: truncate && !created ? yield* contents.resize(node, 0) : node,
          handle: handleOn(node, rights, append),
        };
      });

      return { open, temporary };
    }),
  );
}
