import { Schema } from "effect";
import { LIMITS } from "./limits.ts";
import { parseResource } from "./resource.ts";
import { PRESET_NAMES, RIGHT_NAMES } from "./rights.ts";
import { nameSet, RightSet, Size } from "./schema.ts";

const { optionalKey } = Schema;
const ShortText = Schema.String.check(Schema.isBetweenLength(1, LIMITS.claimLength));
const RightsClaim = nameSet([...RIGHT_NAMES, ...PRESET_NAMES]);
const ResourceClaim = Schema.String.check(
  Schema.makeFilter(
    (text) =>
      text === "*" ||
      parseResource(text) !== undefined ||
      "Expected volume:NAME, terminal:NAME, blobs:NAME, scene:NAME or *",
  ),
);

/** The payload of a token. */
export const Claims = Schema.Struct({
  res: ResourceClaim,
  rights: RightsClaim,
  path: optionalKey(Schema.String),
  exp: Schema.Finite,
  jti: ShortText,
  sub: optionalKey(ShortText),
  anc: optionalKey(
    Schema.Array(ShortText)
      .check(Schema.isMaxLength(LIMITS.tokenAncestors))
      .annotate({ description: "The tokens that this one descends from. Revoking any of them ends it." }),
  ),
  pin: optionalKey(ShortText.annotate({ description: "The id of what `path` named when the token was derived." })),
  via: optionalKey(
    Schema.Array(ShortText).annotate({
      description:
        "Digests of earlier holders, and of tokens on other resources, that it came from. A terminal's bans follow them.",
    }),
  ),
  hops: optionalKey(Size.annotate({ description: "How many attachments the token was obtained through." })),
});
export type Claims = typeof Claims.Type;

export const DeriveRequest = Schema.Struct({
  res: optionalKey(ResourceClaim.annotate({ description: "Needed when the parent is a * token." })),
  rights: optionalKey(RightsClaim.annotate({ description: "Default: the parent's." })),
  path: optionalKey(Schema.String.annotate({ description: "Relative to the parent's root." })),
  ttl: optionalKey(
    Schema.Finite.check(Schema.isGreaterThan(0)).annotate({ description: "Seconds to live; never past the parent." }),
  ),
  exp: optionalKey(Schema.Finite.annotate({ description: "Seconds since 1970; never past the parent." })),
  sub: optionalKey(ShortText.annotate({ description: "Who will hold it. Default: the parent's holder." })),
  download: optionalKey(Schema.Boolean.annotate({ description: "Make a short-lived, read-only download link." })),
});
export type DeriveRequest = typeof DeriveRequest.Type;

/** A token's claims with its rights spelled out. */
export const TokenInfo = Schema.Struct({ ...Claims.fields, rights: RightSet });
export type TokenInfo = typeof TokenInfo.Type;

export const Derived = Schema.Struct({ token: Schema.String, ...TokenInfo.fields, url: optionalKey(Schema.String) });
export type Derived = typeof Derived.Type;

/** With neither `token` nor `jti`, the caller's own token is revoked. */
export const RevokeRequest = Schema.Struct({
  res: optionalKey(ResourceClaim.annotate({ description: "Needed when a * token revokes by `jti`." })),
  token: optionalKey(Schema.String),
  jti: optionalKey(ShortText),
});
export type RevokeRequest = typeof RevokeRequest.Type;

export const Revoked = Schema.Struct({ revoked: ShortText, connectionsEnded: Size });
export type Revoked = typeof Revoked.Type;

export const GrantPage = Schema.Struct({ grants: Schema.Array(TokenInfo), next: optionalKey(Schema.String) });
export type GrantPage = typeof GrantPage.Type;
