import { Derived } from "@berth/protocol/capability";
import { refuse, StatusError } from "@berth/protocol/error";
import { LIMITS } from "@berth/protocol/limits";
import {
  formatResource,
  parseResource,
  type Resource,
  type ResourceKind,
  resourcePath,
} from "@berth/protocol/resource";
import { validator } from "@berth/protocol/schema";
import { quote } from "@berth/protocol/status";
import { fromUtf8 } from "@berth/protocol/text";
import type { RemoteTarget } from "@berth/protocol/volume/attachments";
import { askPeer, type Capability, capabilityOf, type Platform, verifyToken } from "@berth/runtime";
import { Effect } from "effect";

const decodeDerived = validator(Derived, "the target's answer", "ignore");

/** A resource, and a token for it that was shown to this volume. */
export interface Remote {
  readonly resource: Resource;
  readonly token: string;
}

/** A fault of the shown token must not pass for one of the caller's own, or its client would give up. */
export function ofTarget(error: StatusError): StatusError {
  if (!error.reason?.startsWith("TOKEN_") && error.reason !== "DESTROYED") return error;
  return new StatusError({ status: error.status, message: `\`remote\`: ${error.message}` });
}

/** What `remote` and `res` name, which must be of one of `kinds`. */
export const remoteOf = Effect.fnUntraced(function* (
  { config }: Platform,
  { remote: token, res }: Pick<RemoteTarget, "remote" | "res">,
  kinds: readonly ResourceKind[],
): Effect.fn.Return<Remote, StatusError> {
  const shown = yield* Effect.mapError(verifyToken(config, token), ofTarget);
  const resource = parseResource(res ?? shown.res);
  if (resource === undefined) {
    return yield* refuse("INVALID_ARGS", `name the target in \`res\`, as ${kinds.join(":NAME or ")}:NAME`);
  }
  if (kinds.includes(resource.kind)) return { resource, token };
  return yield* refuse("WRONG_TYPE", `this takes ${kinds.join(" or ")}, not ${quote(formatResource(resource))}`);
});

/** Makes a request of the target's public routes, as the token's holder would. */
export function askRemote(
  platform: Platform,
  { resource, token }: Remote,
  route: string,
  init: Omit<RequestInit, "headers"> & { readonly headers?: Record<string, string>; readonly duplex?: "half" } = {},
  timeoutMs?: number,
): Effect.Effect<Uint8Array, StatusError> {
  const headers = { ...init.headers, authorization: `Bearer ${token}` };
  const request = new Request(`http://berth${resourcePath(resource)}${route}`, { ...init, headers });
  return askPeer(platform, resource, request, timeoutMs);
}

/** Gives the JSON answer. */
export function postToRemote(
  platform: Platform,
  remote: Remote,
  route: string,
  { body, headers }: { readonly body: BodyInit; readonly headers?: Record<string, string> },
  timeoutMs?: number,
): Effect.Effect<unknown, StatusError> {
  const asking = askRemote(platform, remote, route, { method: "POST", body, headers, duplex: "half" }, timeoutMs);
  return Effect.map(Effect.mapError(asking, ofTarget), (answer) => JSON.parse(fromUtf8(answer)));
}

/** Has the target derive a token, which checks the shown one, pins the root, and lists the grant there. */
export const obtainGrant = Effect.fnUntraced(function* (
  platform: Platform,
  remote: Remote,
  { remotePath: path, rights }: Pick<RemoteTarget, "remotePath" | "rights">,
): Effect.fn.Return<Capability, StatusError> {
  const body = JSON.stringify({ res: formatResource(remote.resource), path, rights });
  const { token: _, ...claims } = yield* decodeDerived(
    yield* postToRemote(platform, remote, "/capabilities", { body }),
  );
  const grant = capabilityOf(claims);
  if (grant.anc.length < LIMITS.tokenAncestors) return grant;
  return yield* refuse(
    "NO_RESOURCES",
    `\`remote\` has too many ancestors: a pass would have over ${LIMITS.tokenAncestors}`,
  );
});
