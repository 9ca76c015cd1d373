import { validator } from "@berth/protocol/schema";
import { callPeer, credentialOf, json, type ObjectEnv, resourceAt } from "@berth/runtime";
import { Effect } from "effect";
import type { Hono } from "hono";
import { AdmitUpload, ORDER_HEADER, WriteOrder } from "../calls.ts";
import { Receiver, repeated } from "./receiver.ts";

const decodeOrder = validator(WriteOrder, "order", "ignore");

/** Only the front calls this route, with the client's own token, which the store judges. */
export function uploadRoutes(app: Hono<ObjectEnv<Receiver>>): void {
  app.post("/write", ({ req: { raw: request }, env: { ports, enter } }) => {
    const respond = Effect.gen(function* () {
      const store = yield* resourceAt("blobs", request);
      const order = yield* decodeOrder(JSON.parse(request.headers.get(ORDER_HEADER) ?? "{}"));
      const token = credentialOf(request)?.token ?? "";
      // Before the object gets its tables, so that a made-up id leaves nothing behind.
      const ticket = yield* callPeer(ports, store, AdmitUpload, { token, id: ports.address.name });
      if (ticket.stored !== undefined) return json(yield* repeated(ticket, ticket.stored, order));
      const delivery = { store, token, ticket, order, body: request.body };
      const receiving = Receiver.use((receiver) => receiver.receive(delivery));
      return json(yield* Effect.provideContext(receiving, enter(undefined)));
    });
    const response = Effect.runPromise(respond);
    // What has arrived is stored even if the client has gone.
    ports.waitUntil(Promise.allSettled([response]).then(() => {}));
    return response;
  });
}
