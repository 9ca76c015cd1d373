import { refuse } from "@berth/protocol/error";
import { Debuglog, type OpenDebuglog } from "@berth/protocol/volume/debuglog";
import { HandleKind, type Implementation, implement, Waiting } from "@berth/runtime";
import { Effect } from "effect";
import { Nodes } from "../store/nodes.ts";
import type { RowHandlers } from "../tree/kinds.ts";
import { DebugLog, LOG_KEY } from "./debuglog.ts";

const DebuglogKind = new HandleKind<typeof Debuglog, null>(Debuglog);

interface LogHandlers {
  readonly directory: RowHandlers<{ OpenDebuglog: typeof OpenDebuglog }>;
  readonly implementation: Implementation;
}

export const logHandlers: Effect.Effect<LogHandlers, never, Nodes | DebugLog> = Effect.map(
  Effect.all([Nodes, DebugLog]),
  ([nodes, log]): LogHandlers => ({
    directory: {
      OpenDebuglog: (_, call) =>
        call.handle.state.node === nodes.rootId()
          ? Effect.as(call.open(DebuglogKind.init({ rights: 0, state: null })), {})
          : refuse("ACCESS_DENIED", "the log needs a handle on the volume's root"),
    },
    implementation: implement(DebuglogKind, {
      Read: ({ after = 0, wait }) =>
        Effect.sync(() => {
          const records = log.read(after);
          return wait && records.length === 0 ? new Waiting(LOG_KEY) : { records };
        }),
    }),
  }),
);
