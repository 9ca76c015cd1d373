import { refuse } from "@berth/protocol/error";
import { namesOf, RIGHT, rightsOf } from "@berth/protocol/rights";
import { Debuglog, type OpenDebuglog } from "@berth/protocol/volume/debuglog";
import type { ConnectionInfo } from "@berth/protocol/volume/io2";
import {
  type Handle,
  HandleKind,
  Handles,
  type Implementation,
  implement,
  requireRights,
  Waiting,
} from "@berth/runtime";
import { Effect } from "effect";
import { partsOf } from "../legacy/io2.ts";
import { Nodes } from "../store/nodes.ts";
import type { RowHandlers } from "../tree/kinds.ts";
import { DebugLog, LOG_KEY } from "./debuglog.ts";

const DebuglogKind = new HandleKind<typeof Debuglog, null>(Debuglog);
const ABILITIES = RIGHT.GET_ATTRIBUTES | RIGHT.ADMIN;

interface LogHandlers {
  readonly directory: RowHandlers<{ OpenDebuglog: typeof OpenDebuglog }>;
  readonly implementation: Implementation;
}

function infoOf({ rights }: Handle): Required<ConnectionInfo> {
  return {
    representation: { debuglog: {} },
    rights: namesOf(rights),
    availableOperations: namesOf(rights & ABILITIES),
  };
}

export const logHandlers: Effect.Effect<LogHandlers, never, Handles | Nodes | DebugLog> = Effect.map(
  Effect.all([Handles, Nodes, DebugLog]),
  ([handles, nodes, log]): LogHandlers => ({
    directory: {
      OpenDebuglog: (_, { handle: { state, rights }, open }) =>
        state.node === nodes.rootId()
          ? Effect.as(open(DebuglogKind.init({ rights, state: null })), {})
          : refuse("ACCESS_DENIED", "the log needs a handle on the volume's root"),
    },
    implementation: implement(DebuglogKind, {
      Read: ({ after = 0, wait }) =>
        Effect.sync(() => {
          const records = log.read(after);
          return wait && records.length === 0 ? new Waiting(LOG_KEY) : { records };
        }),

      Reopen: Effect.fnUntraced(function* ({ options: { flags = [], protocols, rights: asked } = {} }, call) {
        if (protocols?.includes("DEBUGLOG") === false || flags.some((flag) => flag !== "GET_CONNECTION_INFO"))
          return yield* refuse("WRONG_TYPE", "the log speaks only DEBUGLOG, and takes no flag but GET_CONNECTION_INFO");
        const rights = asked === undefined ? call.handle.rights : rightsOf(asked);
        yield* requireRights(call.handle.rights, rights, "a Reopen with these rights");
        const handle = yield* call.open(DebuglogKind.init({ rights, state: null }));
        if (flags.length > 0) call.announce(DebuglogKind.event(handle, "OnConnectionInfo", { info: infoOf(handle) }));
        return {};
      }),

      Query: () => Effect.succeed({ protocol: `fuchsia.io.${Debuglog.name}` }),
      Sync: () => Effect.succeed({}),
      Io2Describe: ({ query }, { handle }) => Effect.succeed({ info: partsOf(infoOf(handle), query) }),
      Io2GetToken: (_, { handle }) => Effect.sync(() => ({ token: handles.tokenOf(handle) })),
      Io2GetAttributes: ({ query = ["PROTOCOLS", "ABILITIES"] }) =>
        Effect.succeed({
          attributes: {
            protocols: query.includes("PROTOCOLS") ? (["DEBUGLOG"] as const) : undefined,
            abilities: query.includes("ABILITIES") ? namesOf(ABILITIES) : undefined,
          },
        }),
      Io2UpdateAttributes: () => refuse("NOT_SUPPORTED", "the log has no attribute that can be set"),
    }),
  }),
);
