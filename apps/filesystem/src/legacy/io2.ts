import { refuse, type StatusError } from "@berth/protocol/error";
import { RIGHT, rightsOf } from "@berth/protocol/rights";
import { NODE_TYPE } from "@berth/protocol/volume/dirents";
import type { OpenFlag } from "@berth/protocol/volume/flags";
import type { ConnectionInfo, ConnectionOptions, io2NodeMethods } from "@berth/protocol/volume/io2";
import { type Handle, Handles, type Invocation, type NewHandle } from "@berth/runtime";
import { Effect } from "effect";
import { Nodes } from "../store/nodes.ts";
import { attributesOf, withAttributes } from "../tree/attributes.ts";
import { connectionInfoOf } from "../tree/describe.ts";
import { ConnectorKind, FileKind, MemoryKind, type NodeState, type RowHandlers } from "../tree/kinds.ts";
import { Opener } from "../tree/opener.ts";
import { type Greeting, intercepting, permissionFlags, reopen } from "./translate.ts";

type Io2Protocol = NonNullable<ConnectionOptions["protocols"]>[number];

/** Sockets and the debug log have no flag, because no path leads to one. */
const PROTOCOL_FLAGS: Partial<Record<Io2Protocol, OpenFlag>> = {
  CONNECTOR: "PROTOCOL_SERVICE",
  PIPE: "PROTOCOL_PIPE",
  DIRECTORY: "PROTOCOL_DIRECTORY",
  FILE: "PROTOCOL_FILE",
  MEMORY: "PROTOCOL_FILE",
  TTY: "PROTOCOL_SERVICE",
  DEVICE: "PROTOCOL_SERVICE",
};

function protocolFlags({ protocols, flags }: ConnectionOptions): Effect.Effect<OpenFlag[], StatusError> {
  if (flags?.includes("CONNECT")) return Effect.succeed(["PROTOCOL_SERVICE"]);
  if (protocols === undefined) return Effect.succeed([]);
  if (protocols.length === 0) return refuse("INVALID_ARGS", "`protocols` cannot be empty; leave it out to accept any");
  // Every node has the connector representation, which without CONNECT is a plain reference.
  if (protocols.every((name) => name === "CONNECTOR")) return Effect.succeed(["PROTOCOL_NODE"]);
  const known = protocols.flatMap((name) => PROTOCOL_FLAGS[name] ?? []);
  return known.length > 0
    ? Effect.succeed(known)
    : refuse("NOT_SUPPORTED", `no path in a volume leads to a ${protocols.join(" or ")} node`);
}

/** Runs a modern open with the flags that `options` come to. */
export function negotiating<A>(
  nodes: Nodes["Service"],
  call: Invocation<NodeState>,
  options: ConnectionOptions,
  open: (call: Invocation<NodeState>, flags: OpenFlag[]) => Effect.Effect<A, StatusError>,
): Effect.Effect<A, StatusError> {
  const { flags = [], protocols = [], rights } = options;
  // No file gives EXECUTE, so to inherit it must not fail the open of one.
  const modern: OpenFlag[] =
    rights === undefined
      ? [...permissionFlags(call.handle.rights & ~RIGHT.EXECUTE), "PERM_INHERIT_EXECUTE"]
      : permissionFlags(rightsOf(rights));
  if (flags.includes("APPEND")) modern.push("FILE_APPEND");
  if (flags.includes("TRUNCATE")) modern.push("FILE_TRUNCATE");
  const greeting: Greeting = (handle) => ({
    event: "OnConnectionInfo",
    args: { info: connectionInfoOf(handle, nodes.get(handle.state.node)) },
  });
  const wantsMemory = protocols.includes("MEMORY") && !protocols.includes("FILE");
  const wantsDevice = protocols.includes("DEVICE") && !protocols.includes("TTY");
  const adapt = <State>(handle: NewHandle<State>): NewHandle<State> => {
    // A file's state is also that of a live view of it.
    if (wantsMemory && handle.kind === FileKind.protocol.name) return { ...handle, kind: MemoryKind.protocol.name };
    const isDevice = wantsDevice && handle.kind === ConnectorKind.protocol.name;
    return isDevice ? { ...handle, state: { ...handle.state, device: true } } : handle;
  };
  // One modern flag covers all that is attached, and of those only a terminal is a TTY or a DEVICE.
  const acceptsAnyService = protocols.length === 0 || protocols.includes("CONNECTOR") || flags.includes("CONNECT");
  const checkService = (handle: Handle): Effect.Effect<void, StatusError> =>
    acceptsAnyService || !ConnectorKind.is(handle) || nodes.get(handle.state.node).type === NODE_TYPE.TTY
      ? Effect.void
      : refuse("WRONG_TYPE", `a store or scene speaks none of ${protocols.join(", ")}`);
  const adapted = intercepting(call, flags.includes("GET_CONNECTION_INFO") ? greeting : undefined, adapt);
  const checked: typeof call = { ...adapted, open: (handle) => Effect.tap(adapted.open(handle), checkService) };
  return Effect.flatMap(protocolFlags(options), (accepted) => open(checked, [...modern, ...accepted]));
}

/** The parts of a description that `query` names, or all. */
export function partsOf(
  { representation, rights, availableOperations }: ConnectionInfo,
  query: (typeof io2NodeMethods.Io2Describe.args)["Type"]["query"],
): ConnectionInfo {
  const asks = (part: NonNullable<typeof query>[number]): boolean => query?.includes(part) ?? true;
  return {
    representation: asks("REPRESENTATION") ? representation : undefined,
    rights: asks("RIGHTS") ? rights : undefined,
    availableOperations: asks("AVAILABLE_OPERATIONS") ? availableOperations : undefined,
  };
}

export const io2NodeHandlers: Effect.Effect<
  RowHandlers<typeof io2NodeMethods>,
  never,
  Handles | Nodes | Opener
> = Effect.map(Effect.all([Handles, Nodes, Opener]), ([handles, nodes, opener]) => ({
  Reopen: ({ options = {} }, outer) => negotiating(nodes, outer, options, (call, flags) => reopen(opener, call, flags)),
  Io2Describe: ({ query }, { handle }) =>
    Effect.succeed({ info: partsOf(connectionInfoOf(handle, nodes.get(handle.state.node)), query) }),
  Io2GetToken: (_, { handle }) => Effect.succeed({ token: handles.tokenOf(handle) }),
  Io2GetAttributes({ query }, { handle }) {
    const { immutableAttributes, mutableAttributes } = attributesOf(nodes.get(handle.state.node), query);
    const { creationTime, modificationTime } = mutableAttributes;
    return Effect.succeed({ attributes: { ...immutableAttributes, creationTime, modificationTime } });
  },
  Io2UpdateAttributes: ({ attributes }, { handle }) =>
    Effect.as(Effect.map(withAttributes(nodes.get(handle.state.node), attributes), nodes.put), {}),
}));
