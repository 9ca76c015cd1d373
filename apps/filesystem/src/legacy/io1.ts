import { refuse, type StatusError } from "@berth/protocol/error";
import { holds, PRESET, RIGHT, type Rights } from "@berth/protocol/rights";
import type { OpenFlag } from "@berth/protocol/volume/flags";
import type { Io1Flag, io1NodeMethods, NodeInfo } from "@berth/protocol/volume/io1";
import { AnnouncedError, type Handle, Handles, type Invocation } from "@berth/runtime";
import { Effect } from "effect";
import { blobOf, type Inode, isDirectory, isSymlink } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { withAttributes } from "../tree/attributes.ts";
import { isAppending, representationOf } from "../tree/describe.ts";
import { NodeKind, type NodeState, type RowHandlers, setAppend } from "../tree/kinds.ts";
import { Opener } from "../tree/opener.ts";
import { intercepting, permissionFlags, reopen } from "./translate.ts";

/** Each io1 right needs one modern right, and brings as much of a wider set as the parent has. */
const IO1_RIGHTS = [
  { flag: "RIGHT_READABLE", needs: RIGHT.READ_BYTES, brings: PRESET.r },
  { flag: "RIGHT_WRITABLE", needs: RIGHT.WRITE_BYTES, brings: PRESET.w },
  { flag: "RIGHT_EXECUTABLE", needs: RIGHT.EXECUTE, brings: PRESET.x },
  { flag: "RIGHT_ADMIN", needs: RIGHT.ADMIN, brings: RIGHT.ADMIN },
] as const;

export const asksForRights = (flags: readonly Io1Flag[]): boolean =>
  IO1_RIGHTS.some(({ flag }) => flags.includes(flag));

export function io1Rights(held: Rights, flags: readonly Io1Flag[]): Rights {
  return IO1_RIGHTS.filter(({ flag }) => flags.includes(flag)).reduce(
    (rights, { needs, brings }) => rights | needs | (brings & held),
    held & (RIGHT.GET_ATTRIBUTES | RIGHT.TRAVERSE),
  );
}

function nodeInfoOf(handle: Handle, node: Inode): NodeInfo {
  const modern = representationOf(handle, node);
  if (modern.file && blobOf(node)) return { vmofile: { offset: 0, length: node.size } };
  return modern.connector ? { service: {} } : modern;
}

/** Runs `open`, and under the flag DESCRIBE tells how it went in an OnOpen event. */
export function describing<A, State>(
  nodes: Nodes["Service"],
  call: Invocation<State>,
  flags: readonly Io1Flag[],
  open: (call: Invocation<State>) => Effect.Effect<A, StatusError>,
): Effect.Effect<A, StatusError> {
  if (!flags.includes("DESCRIBE")) return open(call);
  const greeted = intercepting(call, (handle) => ({
    event: "OnOpen",
    args: { s: "OK", info: nodeInfoOf(handle, nodes.get(handle.state.node)) },
  }));
  return Effect.mapError(open(greeted), ({ failure }) => new AnnouncedError(failure, "OnOpen", { s: failure.status }));
}

/** A `d_type` is the top four bits of a POSIX mode. */
function modeOf(node: Inode): number {
  const permissions = node.mode ?? (isDirectory(node) ? 0o700 : isSymlink(node) ? 0o400 : 0o600);
  return (node.type << 12) | (permissions & 0o7777);
}

const isReference = ({ kind }: Handle): boolean => kind === NodeKind.protocol.name;

export const io1NodeHandlers: Effect.Effect<
  RowHandlers<typeof io1NodeMethods>,
  never,
  Handles | Nodes | Opener
> = Effect.map(Effect.all([Handles, Nodes, Opener]), ([handles, nodes, opener]) => {
  const nodeOf = ({ handle }: Invocation<NodeState>): Inode => nodes.get(handle.state.node);

  const attributes: Pick<RowHandlers<typeof io1NodeMethods>, "GetAttr" | "SetAttr"> = {
    GetAttr(_, call) {
      const node = nodeOf(call);
      const sizes = { contentSize: node.size, storageSize: node.stored, linkCount: node.links };
      const times = { creationTime: node.btime, modificationTime: node.mtime };
      return Effect.succeed({ attributes: { mode: modeOf(node), id: String(node.id), ...sizes, ...times } });
    },
    SetAttr: Effect.fnUntraced(function* ({ flags, attributes: given }, call) {
      const update = {
        creationTime: flags.includes("CREATION_TIME") ? given.creationTime : undefined,
        modificationTime: flags.includes("MODIFICATION_TIME") ? given.modificationTime : undefined,
      };
      if (Object.values(update).filter((time) => time !== undefined).length < new Set(flags).size)
        return yield* refuse("INVALID_ARGS", "`flags` name a time that `attributes` lack");
      nodes.put(yield* withAttributes(nodeOf(call), update));
      return {};
    }),
  };

  return {
    ...attributes,
    DeprecatedGetAttr: attributes.GetAttr,
    DeprecatedSetAttr: attributes.SetAttr,
    DeprecatedClone: ({ flags }, outer) =>
      describing(nodes, outer, flags, (call) => {
        const same = flags.includes("CLONE_SAME_RIGHTS");
        if (same && asksForRights(flags))
          return refuse("INVALID_ARGS", "give CLONE_SAME_RIGHTS or RIGHT flags, not both");
        const rights = same ? call.handle.rights : io1Rights(call.handle.rights, flags);
        const append: OpenFlag[] = flags.includes("APPEND") ? ["FILE_APPEND"] : [];
        return reopen(opener, call, [...permissionFlags(rights), ...append]);
      }),
    DeprecatedDescribe: (_, call) => Effect.succeed({ info: nodeInfoOf(call.handle, nodeOf(call)) }),
    DeprecatedGetFlags(_, { handle }) {
      const flags: Io1Flag[] = IO1_RIGHTS.filter(({ needs }) => holds(handle.rights, needs)).map(({ flag }) => flag);
      if (isAppending(handle)) flags.push("APPEND");
      if (isReference(handle)) flags.push("NODE_REFERENCE");
      return Effect.succeed({ flags });
    },
    DeprecatedSetFlags: ({ flags }, { handle }) =>
      isReference(handle)
        ? refuse("BAD_HANDLE", "a node reference has no flags to set")
        : setAppend(handles, handle, flags.includes("APPEND")),
  };
});
