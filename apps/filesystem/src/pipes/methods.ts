import { refuse } from "@berth/protocol/error";
import { LIMITS } from "@berth/protocol/limits";
import { holds, RIGHT } from "@berth/protocol/rights";
import { concat } from "@berth/protocol/text";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import type { Pipe } from "@berth/protocol/volume/pipe";
import type { Signal } from "@berth/protocol/volume/signals";
import { type Handle, type Handlers, Handles } from "@berth/runtime";
import { Effect } from "effect";
import { type Inode, modified, nodeHold } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { Space } from "../store/space.ts";
import { checkTransfer } from "../tree/access.ts";
import { PipeKind, type PipeState } from "../tree/kinds.ts";
import { waitSignals } from "./signals.ts";

type PipeHandlers = Pick<Handlers<typeof Pipe, PipeState>, "Read" | "Write" | "WaitSignals">;

const EMPTY = new Uint8Array(0);
const isWriter = (handle: Handle): handle is Handle<PipeState> =>
  PipeKind.is(handle) && holds(handle.rights, RIGHT.WRITE_BYTES);
const holding = (data: Uint8Array): Partial<Inode> => ({ data, size: data.length, stored: data.length });

/** A pipe's unread bytes are its node's inline data. Each read, write and leaving writer moves its version on. */
export const pipeHandlers: Effect.Effect<PipeHandlers, never, Handles | Nodes | Space> = Effect.gen(function* () {
  const handles = yield* Handles;
  const nodes = yield* Nodes;
  const space = yield* Space;

  handles.onClose((handle) => {
    const pipe = isWriter(handle) ? nodes.find(handle.state.node) : undefined;
    if (pipe !== undefined) nodes.put({ ...pipe, version: pipe.version + 1 });
  });

  /** A reader that comes before any writer waits for one, as the `open` of a FIFO does. */
  const isAbandoned = ({ state }: Handle<PipeState>, pipe: Inode): boolean =>
    pipe.version > state.openedAt && ![...handles.holding(nodeHold(pipe.id))].some(isWriter);

  const raised = (handle: Handle<PipeState>, pipe: Inode): Signal[] => [
    ...(pipe.size > 0 ? (["READABLE"] as const) : []),
    ...(pipe.size + LIMITS.transferBytes <= VOLUME_LIMITS.pipeBytes ? (["WRITABLE"] as const) : []),
    ...(isAbandoned(handle, pipe) ? (["PEER_CLOSED"] as const) : []),
  ];

  return {
    WaitSignals: waitSignals(nodes, raised),
    Read: Effect.fnUntraced(function* ({ count }, { handle }) {
      yield* checkTransfer(count);
      const pipe = nodes.get(handle.state.node);
      if (pipe.size === 0) {
        return isAbandoned(handle, pipe)
          ? { data: EMPTY, end: true }
          : yield* refuse("SHOULD_WAIT", "the pipe is empty; wait for READABLE");
      }
      const unread = pipe.data ?? EMPTY;
      const data = unread.subarray(0, count);
      space.release(data.length);
      if (data.length > 0) nodes.put({ ...pipe, ...holding(unread.subarray(count)), version: pipe.version + 1 });
      return { data, end: false };
    }),
    Write: Effect.fnUntraced(function* ({ data }, { handle }) {
      yield* checkTransfer(data.length);
      const pipe = nodes.get(handle.state.node);
      if (pipe.size + data.length > VOLUME_LIMITS.pipeBytes) {
        return yield* refuse(
          "SHOULD_WAIT",
          `the pipe holds at most ${VOLUME_LIMITS.pipeBytes} unread bytes; wait for WRITABLE`,
        );
      }
      yield* space.charge(data.length);
      if (data.length > 0) nodes.put(modified(pipe, holding(concat([pipe.data ?? EMPTY, data]))));
      return { actualCount: data.length };
    }),
  };
});
