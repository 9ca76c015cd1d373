import { Claims } from "@berth/protocol/capability";
import { refuse, type StatusError } from "@berth/protocol/error";
import { LIMITS } from "@berth/protocol/limits";
import { formatResource } from "@berth/protocol/resource";
import { validator } from "@berth/protocol/schema";
import { quote } from "@berth/protocol/status";
import { toUtf8 } from "@berth/protocol/text";
import { Effect } from "effect";
import { errors, type JWTPayload, jwtVerify, SignJWT } from "jose";
import type { Config } from "../config.ts";
import type { Address } from "../ports.ts";
import { type Capability, capabilityOf, expired, hasExpired, infoOf } from "./capability.ts";

const CACHED_TOKENS = 512;
const PEER_AUDIENCE = "berth-peer";
const PEER_SECONDS = 300;

const decodeClaims = validator(Claims, "claims", "ignore");
const verified = new WeakMap<Config, Map<string, Capability>>();

export const invalidToken = (cause: string): StatusError =>
  refuse("ACCESS_DENIED", `the token is not valid: ${cause}`, "TOKEN_INVALID");

/** The secret that signs. Its absence is why a deployment that was never given one refuses to serve. */
export function signingSecret(config: Config): Effect.Effect<string, StatusError> {
  const [secret] = config.secrets;
  const advice = `${config.secretFault}; then run \`berth deploy\`, or set it on every service`;
  return secret === undefined ? refuse("UNAVAILABLE", advice, "SERVICE_UNAVAILABLE") : Effect.succeed(secret);
}

const sign = Effect.fnUntraced(function* (config: Config, payload: JWTPayload): Effect.fn.Return<string, StatusError> {
  const key = toUtf8(yield* signingSecret(config));
  return yield* Effect.promise(() => new SignJWT(payload).setProtectedHeader({ alg: "HS256", typ: "JWT" }).sign(key));
});

async function signedPayload(secrets: readonly string[], token: string): Promise<JWTPayload> {
  for (const secret of secrets) {
    try {
      return (await jwtVerify(token, toUtf8(secret), { algorithms: ["HS256"] })).payload;
    } catch (error) {
      if (error instanceof errors.JWTExpired) return error.payload; // Callers check `exp`, and say when it was.
      if (!(error instanceof errors.JWSSignatureVerificationFailed)) throw error;
    }
  }
  throw new Error("it was not signed with this server's BERTH_SECRET");
}

const readPayload = Effect.fnUntraced(function* (
  config: Config,
  token: string,
): Effect.fn.Return<JWTPayload, StatusError> {
  yield* signingSecret(config);
  if (token.length > LIMITS.tokenLength) return yield* invalidToken(`it has over ${LIMITS.tokenLength} characters`);
  return yield* Effect.tryPromise({
    try: () => signedPayload(config.secrets, token),
    catch: (error) =>
      invalidToken(
        error instanceof errors.JWSInvalid || error instanceof errors.JOSEAlgNotAllowed || !(error instanceof Error)
          ? "it is not an HS256 JWT"
          : error.message,
      ),
  });
});

/** Checks the signature, the claims and the expiry. Only the token's object knows whether it was revoked. */
export const verifyToken = Effect.fnUntraced(function* (
  config: Config,
  token: string,
): Effect.fn.Return<Capability, StatusError> {
  const cache = verified.get(config) ?? new Map<string, Capability>();
  let capability = cache.get(token);
  if (capability === undefined) {
    const claims = decodeClaims(yield* readPayload(config, token));
    capability = capabilityOf(yield* Effect.mapError(claims, (error) => invalidToken(error.message)));
    if (cache.size >= CACHED_TOKENS) cache.clear();
    verified.set(config, cache.set(token, capability));
  }
  return hasExpired(capability) ? yield* expired(capability) : capability;
});

/** As `verifyToken`, for a token that must open the object at `address`. */
export const verifyTokenFor = Effect.fnUntraced(function* (
  config: Config,
  token: string,
  address: Address,
): Effect.fn.Return<Capability, StatusError> {
  const capability = yield* verifyToken(config, token);
  const wanted = formatResource(address);
  if (capability.res === "*" || capability.res === wanted) return capability;
  return yield* refuse("ACCESS_DENIED", `the token is for ${quote(capability.res)}, not for ${quote(wanted)}`);
});

export const signToken = Effect.fnUntraced(function* (
  config: Config,
  capability: Capability,
): Effect.fn.Return<string, StatusError> {
  const token = yield* sign(config, { ...infoOf(capability) });
  if (token.length <= LIMITS.tokenLength) return token;
  return yield* refuse("OUT_OF_RANGE", `the derived token would have over ${LIMITS.tokenLength} characters`);
});

/** Proves to the object at `address` that a call comes from another object. No capability passes for one. */
export function signPeerToken(config: Config, address: Address): Effect.Effect<string, StatusError> {
  return sign(config, { aud: PEER_AUDIENCE, to: formatResource(address), exp: Date.now() / 1000 + PEER_SECONDS });
}

export const verifyPeerToken = Effect.fnUntraced(function* (
  config: Config,
  token: string,
  address: Address,
): Effect.fn.Return<void, StatusError> {
  const { aud, to, exp } = yield* readPayload(config, token);
  if (aud !== PEER_AUDIENCE || to !== formatResource(address) || (exp ?? 0) * 1000 <= Date.now()) {
    return yield* invalidToken("only Berth's own objects may call this route");
  }
});
