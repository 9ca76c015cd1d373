import type { Signal, WaitSignals } from "@berth/protocol/volume/signals";
import { type Handle, type Handler, Handles, Waiting, Wakeups } from "@berth/runtime";
import { Effect, Layer } from "effect";
import { type Inode, isDirectory, nodeHold } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import type { FileState, NodeState } from "../tree/kinds.ts";

type WaitHandler<State> = Handler<(typeof WaitSignals.args)["Type"], (typeof WaitSignals.result)["Type"], State>;

const signalKey = (node: number): string => `signals ${node}`;

/** Wakes those who wait on an open node whenever it changes. */
export const signalWakeups: Layer.Layer<never, never, Handles | Wakeups | Nodes> = Layer.effectDiscard(
  Effect.map(Effect.all([Handles, Wakeups, Nodes]), ([handles, wakeups, nodes]) =>
    nodes.onPut((node) => {
      if (!isDirectory(node) && handles.holding(nodeHold(node.id)).size > 0) wakeups.wake(signalKey(node.id));
    }),
  ),
);

export function waitSignals<State extends NodeState>(
  nodes: Nodes["Service"],
  raised: (handle: Handle<State>, node: Inode) => Signal[],
): WaitHandler<State> {
  return ({ signals = [] }, { handle }) =>
    Effect.sync(() => {
      const observed = raised(handle, nodes.get(handle.state.node));
      const isMet = signals.length === 0 || signals.some((signal) => observed.includes(signal));
      return isMet ? { observed } : new Waiting(signalKey(handle.state.node));
    });
}

export function fileSignals({ state }: Handle<FileState>, file: Inode): Signal[] {
  return state.offset < file.size ? ["READABLE", "WRITABLE"] : ["WRITABLE"];
}
