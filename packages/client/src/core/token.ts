import type { Claims } from "@berth/protocol/capability";
import { fromUtf8 } from "@berth/protocol/text";
import { BerthError, hasReason } from "../error.ts";
import { backgroundTimer } from "./timers.ts";

const TOKEN_WAIT_MS = 60_000;

/** A token, or a function that gets a fresh one. The function is called again shortly before its token expires. */
export type TokenSource = string | (() => string | Promise<string>);

/** What a token says. Only the server can tell whether it is true. */
export function claimsOf(token: string): Claims {
  try {
    const binary = atob((token.split(".")[1] ?? "").replaceAll("-", "+").replaceAll("_", "/"));
    const claims: Claims = JSON.parse(fromUtf8(Uint8Array.from(binary, (char) => char.charCodeAt(0))));
    if (!/^[\w-]+\.[\w-]+\.[\w-]*$/.test(token) || typeof claims.res !== "string") throw new TypeError("not a token");
    return claims;
  } catch (cause) {
    const message = "the token is not valid: it is not a JWT with a `res` claim";
    throw new BerthError({ status: "ACCESS_DENIED", reason: "TOKEN_INVALID", message }, { cause });
  }
}

/** A function that fails or hangs counts as a server that is away, unless it throws a `BerthError` of its own. */
async function ask(source: Exclude<TokenSource, string>): Promise<string> {
  let cancel = (): void => {};
  const tooLate = new Promise<never>((_, reject) => {
    cancel = backgroundTimer(TOKEN_WAIT_MS, () => reject(new Error(`it gave no token in ${TOKEN_WAIT_MS} ms`)));
  });
  try {
    return await Promise.race([source(), tooLate]);
  } catch (cause) {
    if (cause instanceof BerthError) throw cause;
    const message = `the token function failed: ${cause instanceof Error ? cause.message : String(cause)}`;
    throw new BerthError({ status: "UNAVAILABLE", reason: "SERVICE_UNAVAILABLE", message }, { cause });
  } finally {
    cancel();
  }
}

/** Keeps the current token of a source. While the source is away, the last one serves until it expires. */
export class Credentials {
  readonly #source: TokenSource;
  #token: Promise<string> | undefined;
  #latest: string | undefined;
  /** When to ask the source again: after three quarters of the token's remaining life. */
  refreshAt = Infinity;
  /** The claims of the latest token. A function's are unknown until it has been called. */
  claims: Claims | undefined;

  constructor(source: TokenSource) {
    this.#source = source;
    if (typeof source === "string") this.claims = claimsOf(source.trim());
  }

  token(): Promise<string> {
    if (this.#token === undefined || Date.now() >= this.refreshAt) {
      this.refreshAt = Infinity;
      this.#token = this.#fetch();
    }
    return this.#token;
  }

  async #fetch(): Promise<string> {
    if (typeof this.#source === "string") return this.#source.trim();
    try {
      const token = (await ask(this.#source)).trim();
      this.claims = claimsOf(token);
      this.refreshAt = Date.now() + Math.max(250, (this.claims.exp * 1000 - Date.now()) * 0.75);
      this.#latest = token;
      return token;
    } catch (error) {
      this.refreshAt = Date.now() + 1000;
      const isGood = hasReason(error, "SERVICE_UNAVAILABLE") && (this.claims?.exp ?? 0) * 1000 > Date.now();
      if (isGood && this.#latest !== undefined) return this.#latest;
      throw error;
    }
  }
}
