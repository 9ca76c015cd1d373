import type { Derived, DeriveRequest, GrantPage, Revoked, RevokeRequest, TokenInfo } from "@berth/protocol/capability";
import type { Endpoint } from "./core/endpoint.ts";

const PATH = "/v1/capabilities";

/** What the holder of a token can do with tokens. */
export class Capabilities {
  readonly #endpoint: Endpoint;

  constructor(endpoint: Endpoint) {
    this.#endpoint = endpoint;
  }

  /** A token with no more rights, reach or time than this one, which ends when this one does. */
  derive(request: DeriveRequest = {}): Promise<Derived> {
    return this.#endpoint.json("POST", PATH, request);
  }

  /** This token's claims. Fails if it has expired or been revoked. */
  inspect(): Promise<TokenInfo> {
    return this.#endpoint.json("GET", PATH);
  }

  /** Ends a token, its descendants and their open handles. With no argument, this token. */
  revoke(request: RevokeRequest = {}): Promise<Revoked> {
    return this.#endpoint.json("DELETE", PATH, request);
  }

  /** The live tokens derived from this one; for ADMIN, all of the resource's. A `*` token must name `res`. */
  async *grants(res?: string): AsyncGenerator<TokenInfo> {
    for (let after: string | undefined = ""; after !== undefined; ) {
      const query: URLSearchParams = new URLSearchParams(res === undefined ? { after } : { after, res });
      const page: GrantPage = await this.#endpoint.json("GET", `${PATH}/grants?${query}`);
      yield* page.grants;
      after = page.next;
    }
  }
}
