import { type ArgsOf, Close, Credit, GetMetrics, type Protocol, type ResultOf } from "@berth/protocol/method";
import { Effect } from "effect";
import { Connections } from "../connection/connections.ts";
import { Handles } from "../connection/handles.ts";
import { Ports } from "../ports.ts";
import type { BuiltIn, Handler, Implementation } from "./handlers.ts";

const Common = { name: "Common", doc: "", methods: { Close, Credit, GetMetrics }, events: {} } satisfies Protocol;

export const builtInHandlers: Effect.Effect<Implementation["handlers"], never, Ports | Handles | Connections> =
  Effect.gen(function* () {
    const { sql } = yield* Ports;
    const handles = yield* Handles;
    const connections = yield* Connections;
    const awakeSince = Date.now();

    const handlers: { [M in BuiltIn]: Handler<ArgsOf<typeof Common, M>, ResultOf<typeof Common, M>, unknown> } = {
      Close: (_, call) =>
        Effect.as(
          Effect.sync(() => handles.close(call.handle)),
          {},
        ),
      Credit: ({ from, until }, call) => Effect.as(call.credit(call.handle, from, until), {}),
      GetMetrics: () =>
        Effect.succeed({
          awakeSince,
          rowsRead: sql.rowsRead,
          rowsWritten: sql.rowsWritten,
          connections: connections.size,
          handles: handles.size,
        }),
    };
    return handlers as Implementation["handlers"]; // As in `implement`.
  });
