import { decodeCbor, encodeCbor, MEDIA_TYPE } from "@berth/protocol/codec";
import { refuse, StatusError } from "@berth/protocol/error";
import type { PeerOp } from "@berth/protocol/peer";
import { formatResource } from "@berth/protocol/resource";
import { FailureSchema, validator } from "@berth/protocol/schema";
import { quote } from "@berth/protocol/status";
import { Effect, Schema } from "effect";
import { signPeerToken } from "../capability/tokens.ts";
import type { Address, Platform } from "../ports.ts";

const PEER_TIMEOUT_MS = 30_000;
const decodeProblem = Schema.decodeUnknownOption(Schema.fromJsonString(Schema.Struct({ error: FailureSchema })));

export interface PeerHandler {
  readonly name: string;
  /** Runs outside any transaction, and may be asynchronous. */
  run(args: unknown): Effect.Effect<unknown, StatusError>;
}

/** Unknown fields are ignored on both sides, because a rollout lets a new object call an old one. */
export function servePeer<Args, Result>(
  op: PeerOp<Args, Result>,
  handler: (args: Args) => Effect.Effect<Result, StatusError>,
): PeerHandler {
  const decode = validator(op.args, op.name, "ignore");
  return { name: op.name, run: (args) => Effect.flatMap(decode(args), handler) };
}

export function unreachable(address: Address): StatusError {
  return refuse("UNAVAILABLE", `${quote(formatResource(address))} did not answer; try again`, "SERVICE_UNAVAILABLE");
}

/** The body of another object's answer to `request`. A problem document becomes the failure that it tells of. */
export const askPeer = Effect.fnUntraced(function* (
  { objects }: Platform,
  address: Address,
  request: Request,
  timeoutMs: number = PEER_TIMEOUT_MS,
): Effect.fn.Return<Uint8Array, StatusError> {
  const exchange = Effect.tryPromise({
    try: async () => {
      const response = await objects.fetch(address, request);
      return response.ok ? new Uint8Array(await response.arrayBuffer()) : await response.text();
    },
    catch: () => unreachable(address),
  });
  const body = yield* Effect.timeoutOrElse(exchange, { duration: timeoutMs, orElse: () => unreachable(address) });
  if (typeof body !== "string") return body;
  const problem = decodeProblem(body);
  return yield* problem._tag === "Some" ? new StatusError(problem.value.error) : unreachable(address);
});

export const sendToPeer = Effect.fnUntraced(function* (
  platform: Platform,
  address: Address,
  op: string,
  args: Uint8Array,
): Effect.fn.Return<unknown, StatusError> {
  const token = yield* signPeerToken(platform.config, address);
  const request = new Request(`http://berth/peer/${address.kind}/${encodeURIComponent(address.name)}/${op}`, {
    method: "POST",
    headers: { authorization: `Bearer ${token}`, "content-type": MEDIA_TYPE.cbor },
    body: args as Uint8Array<ArrayBuffer>, // Never shared memory.
  });
  return decodeCbor(yield* askPeer(platform, address, request));
});

/** Calls another object, once. For a call that must arrive, use the `Outbox`. */
export function callPeer<Args, Result>(
  platform: Platform,
  address: Address,
  op: PeerOp<Args, Result>,
  args: Args,
): Effect.Effect<Result, StatusError> {
  const sent = sendToPeer(platform, address, op.name, encodeCbor(args));
  return Effect.flatMap(sent, validator(op.result, op.name, "ignore"));
}
