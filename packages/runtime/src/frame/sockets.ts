import type { Encoding } from "@berth/protocol/codec";
import type { Frame } from "@berth/protocol/frame";
import { Context, Effect, Layer } from "effect";
import type { Capability } from "../capability/capability.ts";
import { Connections } from "../connection/connections.ts";
import { Events } from "../connection/events.ts";
import { Leases } from "../connection/leases.ts";
import { Ports, type Socket } from "../ports.ts";
import { Sql } from "../storage/sql.ts";
import { ackOf, Frames } from "./frames.ts";
import { CLOSE, SocketLink } from "./socket-link.ts";
import { type SocketFacts, SocketState } from "./socket-state.ts";
import { Waits } from "./waits.ts";

export interface Message {
  readonly frame: Frame;
  readonly encoding: Encoding;
  readonly bytes: number;
  /** The verified `token` of the frame. */
  readonly fresh?: Capability;
}

/** The sockets that have shown a token. */
export class Sockets extends Context.Service<
  Sockets,
  {
    has(socket: Socket): boolean;
    adopt(socket: Socket, capability: Capability, requestId: string): void;
    receive(socket: Socket, message: Message): void;
    closed(socket: Socket): void;
    /** Closes the oldest socket that carries no connection. */
    shed(reason: string): void;
    /** Call once after a wake: takes up the sockets that survived it, and then the leases. */
    resume(): void;
  }
>()("berth/Sockets") {
  static readonly layer: Layer.Layer<Sockets, never, Ports | Sql | Connections | Leases | Events | Frames | Waits> =
    Layer.effect(
      Sockets,
      Effect.gen(function* () {
        const { sockets } = yield* Ports;
        const sql = yield* Sql;
        const connections = yield* Connections;
        const leases = yield* Leases;
        const events = yield* Events;
        const frames = yield* Frames;
        const waits = yield* Waits;
        const links = new WeakMap<Socket, SocketLink>();

        /** Oldest first. These have no lease that would end them. */
        const unconnected = new Set<SocketLink>();
        const onClose = (closed: SocketLink): void => {
          unconnected.delete(closed);
          if (closed.connection !== undefined) leases.socketClosed(closed.connection);
        };
        const link = (socket: Socket, state: SocketState, facts: SocketFacts): SocketLink => {
          const made = new SocketLink(sql, socket, state, facts, onClose);
          links.set(socket, made);
          if (facts.connection === undefined) unconnected.add(made);
          return made;
        };

        const restore = (socket: Socket): void => {
          const state = new SocketState(socket, sql);
          const saved = state.load();
          if (saved === undefined) return;
          const restored = link(socket, state, saved.facts);
          if (saved.facts.connection === undefined) return;
          const connection = connections.get(saved.facts.connection);
          if (connection === undefined || connection.links.size > 0) {
            restored.displace();
            return;
          }
          restored.attach(connection);
          if (saved.facts.eventAck !== undefined) events.acknowledge(connection, saved.facts.eventAck);
          waits.restore(restored, saved.waits);
        };

        return Sockets.of({
          has: (socket) => links.has(socket),
          adopt(socket, capability, requestId) {
            link(socket, new SocketState(socket, sql), { requestId, encoding: "json" }).offer(capability);
          },
          receive(socket, { frame, encoding, bytes, fresh }) {
            const from = links.get(socket);
            if (from === undefined || from.closed) return;
            if (fresh !== undefined) from.offer(fresh);
            const capability = fresh ?? from.capability;
            if (capability === undefined) return;
            from.received(encoding, ackOf(frame));
            if (frame.connection !== undefined) frames.run(from, { capability, frame, bytes });
            else frames.poll(from.requestId, { capability, frame, bytes }, (answer) => from.forward(frame.seq, answer));
            if (from.connection !== undefined) unconnected.delete(from);
          },
          shed: (reason) => unconnected.values().next().value?.close(CLOSE.policy, reason),
          closed: (socket) => links.get(socket)?.close(CLOSE.normal, ""),
          resume() {
            sql.lightTransaction(() => sockets.all().forEach(restore));
            leases.resume();
          },
        });
      }),
    );
}
