import { refuse, type StatusError } from "@berth/protocol/error";
import { namesOf, type Rights } from "@berth/protocol/rights";
import type { OpenFlag } from "@berth/protocol/volume/flags";
import type { Handle, Invocation, NewHandle } from "@berth/runtime";
import { Effect, Predicate } from "effect";
import { FileKind, MemoryKind, NodeKind, type NodeState } from "../tree/kinds.ts";
import type { Opener } from "../tree/opener.ts";

export const permissionFlags = (rights: Rights): OpenFlag[] => namesOf(rights).map((right) => `PERM_${right}` as const);

/** Tells the client of a handle that has just opened, in an older generation's words. */
export type Greeting = (handle: Handle<NodeState>) => { readonly event: string; readonly args: unknown };

/** `call`, changed so that the handle that it opens passes through `adapt`, and sends `greeting` first. */
export function intercepting<State>(
  call: Invocation<State>,
  greeting: Greeting | undefined,
  adapt: <Opened>(handle: NewHandle<Opened>) => NewHandle<Opened> = (handle) => handle,
): Invocation<State> {
  return {
    ...call,
    open: (init) =>
      Effect.map(call.open(adapt(init)), (handle) => {
        if (greeting !== undefined && isOnNode(handle)) call.announce({ on: handle.number, ...greeting(handle) });
        return handle;
      }),
  };
}

const isOnNode = (handle: Handle): handle is Handle<NodeState> => Predicate.hasProperty(handle.state, "node");

/** Opens the handle's own node again, by Open's rules. A reference stays one, and memory stays the same memory. */
export function reopen(
  opener: Opener["Service"],
  call: Invocation<NodeState>,
  flags: readonly OpenFlag[],
): Effect.Effect<Record<never, never>, StatusError> {
  const { handle } = call;
  const all = new Set<OpenFlag>([...flags, "FLAG_NO_REMOTE"]);
  if (handle.kind === NodeKind.protocol.name) all.add("PROTOCOL_NODE");
  if (handle.kind === MemoryKind.protocol.name && (all.has("FILE_TRUNCATE") || all.has("FILE_APPEND")))
    return refuse("NOT_SUPPORTED", "memory cannot be truncated or appended to");
  return Effect.flatMap(opener.open(handle, { path: ".", flags: all }), ({ handle: opened }) => {
    const { kind, state, holds } = handle;
    const staysMemory = kind === MemoryKind.protocol.name && opened.kind === FileKind.protocol.name;
    return Effect.as(call.open(staysMemory ? { kind, state, holds, rights: opened.rights } : opened), {});
  });
}
