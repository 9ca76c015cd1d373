import type { Claims } from "@berth/protocol/capability";
import { fromUtf8 } from "@berth/protocol/text";
import { BerthError } from "../error.ts";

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

/** Keeps the current token of a source. */
export class Credentials {
  readonly #source: TokenSource;
  #token: Promise<string> | undefined;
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
      const token = (await this.#source()).trim();
      this.claims = claimsOf(token);
      this.refreshAt = Date.now() + Math.max(250, (this.claims.exp * 1000 - Date.now()) * 0.75);
      return token;
    } catch (error) {
      this.refreshAt = Date.now() + 1000;
      throw error;
    }
  }
}
