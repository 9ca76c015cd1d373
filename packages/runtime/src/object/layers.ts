import type { Rights } from "@berth/protocol/rights";
import { Layer } from "effect";
import { Grants } from "../capability/grants.ts";
import { Admission } from "../connection/admission.ts";
import { Connections } from "../connection/connections.ts";
import { Events } from "../connection/events.ts";
import { Handles } from "../connection/handles.ts";
import { Journal } from "../connection/journal.ts";
import { Leases } from "../connection/leases.ts";
import { Sessions } from "../connection/sessions.ts";
import { Dispatch } from "../frame/dispatch.ts";
import { Frames } from "../frame/frames.ts";
import { Sockets } from "../frame/sockets.ts";
import { Waits } from "../frame/waits.ts";
import { loggerLayer } from "../log.ts";
import { type ObjectPorts, Ports } from "../ports.ts";
import { Cells } from "../storage/cells.ts";
import { Sql } from "../storage/sql.ts";
import { Chores } from "./chores.ts";
import type { Domain } from "./domain.ts";
import { Lifecycle } from "./lifecycle.ts";
import { Outbox } from "./outbox.ts";
import { Wakeups } from "./wakeups.ts";

/** What a service's domain layer may use. */
export type Foundation =
  | Ports
  | Sql
  | Cells
  | Chores
  | Wakeups
  | Events
  | Journal
  | Handles
  | Grants
  | Outbox
  | Connections
  | Leases
  | Lifecycle;

/** What stands on the domain. A service's routes may use it too. */
export type Serving = Admission | Dispatch | Sessions | Waits | Frames | Sockets;

export function objectLayer<R>(
  ports: ObjectPorts,
  creators: Rights,
  domain: Layer.Layer<Domain | R, never, Foundation>,
): Layer.Layer<Foundation | Domain | R | Serving> {
  const foundation = Layer.mergeAll(Leases.layer, Lifecycle.layer(creators)).pipe(
    Layer.provideMerge(Connections.layer),
    Layer.provideMerge(Layer.mergeAll(Handles.layer, Grants.layer, Outbox.layer)),
    Layer.provideMerge(Layer.mergeAll(Cells.layer, Chores.layer, Wakeups.layer, Events.layer, Journal.layer)),
    Layer.provideMerge(Sql.layer),
    Layer.provideMerge(Layer.mergeAll(Layer.succeed(Ports, ports), loggerLayer({ ...ports.address }))),
  );
  const serving = Sockets.layer.pipe(
    Layer.provideMerge(Frames.layer),
    Layer.provideMerge(Layer.mergeAll(Sessions.layer, Waits.layer)),
    Layer.provideMerge(Layer.mergeAll(Admission.layer, Dispatch.layer)),
  );
  return serving.pipe(Layer.provideMerge(Layer.provideMerge(domain, foundation)));
}
