import { refuse } from "@berth/protocol/error";
import { namesOf, RIGHT } from "@berth/protocol/rights";
import { quote } from "@berth/protocol/status";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import type { Node, nodeMethods, Symlink } from "@berth/protocol/volume/node";
import { type Handlers, Handles } from "@berth/runtime";
import { Effect } from "effect";
import { io1NodeHandlers } from "../legacy/io1.ts";
import { io2NodeHandlers } from "../legacy/io2.ts";
import { BLOCK_BYTES } from "../store/blocks.ts";
import { Nodes } from "../store/nodes.ts";
import { ENTRY_BYTES, NODE_BYTES, Space } from "../store/space.ts";
import type { Xattrs } from "../store/xattrs.ts";
import { splitPath } from "../tree/access.ts";
import { accessed, attributesOf, statOf, withAttributes } from "../tree/attributes.ts";
import { flagsOf, isAppending, representationOf } from "../tree/describe.ts";
import { MemoryKind, NodeKind, type NodeState, type RowHandlers, setAppend } from "../tree/kinds.ts";
import { handleOn, type Opener } from "../tree/opener.ts";
import { Paths } from "../tree/paths.ts";
import { Tree } from "../tree/tree.ts";
import { checkName, destinationFor } from "./tokens.ts";
import { xattrHandlers } from "./xattrs.ts";

/** "brth" in ASCII. */
const FILESYSTEM_TYPE = 0x62727468;

export interface NodeHandlers {
  readonly reference: Handlers<typeof Node, NodeState>;
  /** What every handle on a node answers, but for a reference. */
  readonly common: RowHandlers<typeof nodeMethods>;
  readonly symlink: Handlers<typeof Symlink, NodeState>;
}

export const nodeHandlers: Effect.Effect<
  NodeHandlers,
  never,
  Handles | Nodes | Space | Xattrs | Tree | Opener | Paths
> = Effect.gen(function* () {
  const handles = yield* Handles;
  const nodes = yield* Nodes;
  const space = yield* Space;
  const tree = yield* Tree;
  const paths = yield* Paths;

  const Clone: NodeHandlers["common"]["Clone"] = (_, call) => {
    const { kind, rights, state, holds } = call.handle;
    const isView = kind === NodeKind.protocol.name || kind === MemoryKind.protocol.name;
    const clone = isView
      ? { kind, rights, state, holds }
      : handleOn(nodes.get(state.node), rights, isAppending(call.handle));
    return Effect.as(call.open(clone), {});
  };

  const reference: NodeHandlers["reference"] = {
    ...(yield* io1NodeHandlers),
    ...(yield* io2NodeHandlers),
    Clone,
    Clone2: Clone,
    Query: (_, { handle }) => Effect.succeed({ protocol: `fuchsia.io.${handle.kind}` }),
    Describe(_, { handle }) {
      const { file, symlink, memory } = representationOf(handle, nodes.get(handle.state.node));
      return Effect.succeed({ isAppend: file?.isAppend, target: symlink?.target, size: memory?.size });
    },
    GetConnectionInfo: (_, { handle }) => Effect.succeed({ rights: namesOf(handle.rights) }),
    GetFlags: (_, { handle }) => Effect.succeed({ flags: flagsOf(handle) }),
    GetAttributes({ query }, { handle }) {
      const node = nodes.get(handle.state.node);
      const touched = query?.includes("PENDING_ACCESS_TIME_UPDATE") ? accessed(node) : node;
      return Effect.succeed(attributesOf(touched === node ? node : nodes.put(touched), query));
    },
    UpdateAttributes: Effect.fnUntraced(function* (update, { handle }) {
      nodes.put(yield* withAttributes(nodes.get(handle.state.node), update));
      return {};
    }),
    Stat: Effect.fnUntraced(function* ({ path = "." }, { handle }) {
      return statOf(yield* paths.find(handle, yield* splitPath(path)));
    }),
  };

  const common: NodeHandlers["common"] = {
    ...reference,
    ...(yield* xattrHandlers),
    Sync: () => Effect.succeed({}),
    SetFlags: ({ flags = [] }, { handle }) =>
      flags.every((flag) => flag === "FILE_APPEND")
        ? setAppend(handles, handle, flags.length > 0)
        : refuse("INVALID_ARGS", "FILE_APPEND is the only flag that can be set"),
    QueryFilesystem() {
      const [totalBytes, usedBytes, usedNodes] = [space.quota(), space.usedBytes(), space.usedNodes()];
      const freeNodes = Math.floor(Math.max(0, totalBytes - usedBytes) / (NODE_BYTES + ENTRY_BYTES));
      const usage = { totalBytes, usedBytes, totalNodes: usedNodes + freeNodes, usedNodes, freeSharedPoolBytes: 0 };
      const identity = { fsId: String(nodes.rootId()), fsType: FILESYSTEM_TYPE, name: "berth" };
      return Effect.succeed({
        info: { ...usage, ...identity, blockSize: BLOCK_BYTES, maxFilenameSize: VOLUME_LIMITS.nameBytes },
      });
    },
  };

  const symlink: NodeHandlers["symlink"] = {
    ...common,
    Open: () => refuse("NOT_DIR", "this handle is on a symlink, which the server never follows", "SYMLINK"),
    LinkInto: Effect.fnUntraced(function* ({ dstParentToken, dst }, call) {
      const name = yield* checkName(dst);
      const destination = yield* destinationFor(handles, call, dstParentToken, RIGHT.MODIFY_DIRECTORY);
      const place = { parent: destination.state.node, name };
      const node = nodes.get(call.handle.state.node);
      if (node.links === 0 && !node.linkable) {
        return yield* refuse(
          "NOT_FOUND",
          node.linkable === 0 ? "the file was made not linkable" : "the node's last name is gone",
        );
      }
      if (tree.entryAt(place) !== undefined) return yield* refuse("ALREADY_EXISTS", `${quote(name)} already exists`);
      yield* tree.link(place, node);
      return {};
    }),
  };

  return { reference, common, symlink };
});
