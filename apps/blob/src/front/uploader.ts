import { refuse, StatusError } from "@berth/protocol/error";
import { type Resource, resourcePath } from "@berth/protocol/resource";
import { RIGHT } from "@berth/protocol/rights";
import { FailureSchema, validator } from "@berth/protocol/schema";
import {
  authenticate,
  credentialOf,
  forward,
  type Platform,
  REQUEST_ID,
  requireRights,
  resourceAt,
} from "@berth/runtime";
import { Effect, Schema } from "effect";
import { ORDER_HEADER, uploadAddress, type WriteOrder, WriteOutcome } from "../calls.ts";

const decodeAnswer = validator(
  Schema.Union([WriteOutcome, Schema.Struct({ error: FailureSchema })]),
  "upload",
  "ignore",
);

/** A request whose token may upload to its store, unless the store knows it to be revoked. */
export interface Uploader {
  readonly platform: Platform;
  readonly request: Request;
  readonly store: Resource;
  readonly token: string;
}

export const uploaderOf = Effect.fnUntraced(function* (
  request: Request,
  platform: Platform,
): Effect.fn.Return<Uploader, StatusError> {
  const store = yield* resourceAt("blobs", request);
  const { rights } = yield* authenticate(platform.config, request, store);
  yield* requireRights(rights, RIGHT.WRITE_BYTES, "uploading");
  return { platform, request, store, token: credentialOf(request)?.token ?? "" };
});

/** Streams the request's body straight to the upload's object. The store's never sees it. */
export const deliver = Effect.fnUntraced(function* (
  { platform, request, store, token }: Uploader,
  id: string,
  order: WriteOrder,
): Effect.fn.Return<WriteOutcome, StatusError> {
  const headers = {
    authorization: `Bearer ${token}`,
    [ORDER_HEADER]: JSON.stringify(order),
    [REQUEST_ID]: request.headers.get(REQUEST_ID) ?? "",
  };
  const init = { method: "POST", headers, body: order.offset === undefined ? null : request.body, duplex: "half" };
  const write = new Request(`http://berth${resourcePath(store)}/write`, init);
  const response = yield* forward(platform, uploadAddress(id), write);
  const lost = (): StatusError => refuse("UNAVAILABLE", "the upload did not answer; try again", "SERVICE_UNAVAILABLE");
  const answer = yield* decodeAnswer(yield* Effect.tryPromise({ try: () => response.json(), catch: lost }));
  return "error" in answer ? yield* new StatusError(answer.error) : answer;
});
