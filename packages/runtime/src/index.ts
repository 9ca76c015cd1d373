export { Budget, type Lease } from "./budget.ts";
export { type Capability, capabilityOf, lineage } from "./capability/capability.ts";
export { Grants } from "./capability/grants.ts";
export { requireRights } from "./capability/rights.ts";
export { signToken, verifyToken, verifyTokenFor } from "./capability/tokens.ts";
export { holderTrace, viaOpened } from "./capability/via.ts";
export { type Config, readConfig } from "./config.ts";
export { Admission } from "./connection/admission.ts";
export type { Connection } from "./connection/connection.ts";
export { Connections } from "./connection/connections.ts";
export { Events } from "./connection/events.ts";
export { type Handle, HandleKind, type NewHandle } from "./connection/handle.ts";
export { Handles } from "./connection/handles.ts";
export { Leases } from "./connection/leases.ts";
export { type Session, Sessions } from "./connection/sessions.ts";
export { tooLarge } from "./frame/decode.ts";
export { OVERTAKEN } from "./frame/dispatch.ts";
export {
  AnnouncedError,
  type Chunk,
  type Handled,
  type Handler,
  type Handlers,
  type Implementation,
  type Invocation,
  implement,
  Leaving,
  type Source,
  Waiting,
} from "./frame/handlers.ts";
export { createApp, decodeSegment, pathOf } from "./http/app.ts";
export { declaredLength, forEachPiece, readBody } from "./http/body.ts";
export { CAPABILITIES_PATH, routeCapabilityRequest } from "./http/capability-route.ts";
export { type ChunkReader, chunkReader } from "./http/chunks.ts";
export { checkPreconditions, type Version } from "./http/conditional.ts";
export { serveContent, withLength } from "./http/content.ts";
export { authenticate, credentialOf } from "./http/credentials.ts";
export { atEdge } from "./http/edge.ts";
export { defineService, type FrontEnv, forward, resourceAt, type Service } from "./http/front.ts";
export { json, type ObjectEnv, type ObjectServices, route } from "./http/object-routes.ts";
export { problem } from "./http/problem.ts";
export { NARROW_BYTES, type Room, takeRoom } from "./http/room.ts";
export { describeDefect, log, REQUEST_ID } from "./log.ts";
export { free } from "./memory.ts";
export { Chores } from "./object/chores.ts";
export { Domain } from "./object/domain.ts";
export { defineObject, type ObjectHost, type ObjectKind } from "./object/host.ts";
export type { Foundation } from "./object/layers.ts";
export { Lifecycle } from "./object/lifecycle.ts";
export { Outbox } from "./object/outbox.ts";
export { askPeer, callPeer, servePeer } from "./object/peers.ts";
export { Wakeups } from "./object/wakeups.ts";
export * from "./ports.ts";
export { Cells } from "./storage/cells.ts";
export type { Migration } from "./storage/migrations.ts";
export { Sql } from "./storage/sql.ts";
export { splitIntoRows } from "./storage/tables.ts";
export { WriteBack } from "./storage/write-back.ts";
