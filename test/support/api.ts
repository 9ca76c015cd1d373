import { randomUUID } from "node:crypto";
import { type Berth, type ConnectOptions, connect } from "@berth/client";
import type { Answer } from "@berth/protocol/frame";
import { type ResourceKind, resourcePath } from "@berth/protocol/resource";
import { SignJWT } from "jose";
import type { Host } from "./hosts.ts";
import { ADVANCE_HEADER, type Advance, PAUSED } from "./paused-clock.ts";
import { RawSocket } from "./raw-socket.ts";

export interface ServerAddress {
  readonly host: Host;
  readonly url: string;
  readonly controlUrl: string;
  readonly secret: string;
}

export const ALL_RIGHTS = ["r", "w", "x", "ADMIN"];

/** A running server, as a test reaches it. */
export class Api {
  readonly address: ServerAddress;
  readonly host: Host;
  readonly url: string;
  readonly secret: string;

  constructor(address: ServerAddress) {
    this.address = address;
    this.host = address.host;
    this.url = address.url;
    this.secret = address.secret;
  }

  /** A token as an app's backend would mint it. By default it is the operator's key, good for an hour. */
  mint(claims: Record<string, unknown> = {}, secret = this.secret): Promise<string> {
    const defaults = { res: "*", rights: ALL_RIGHTS, exp: Math.floor(Date.now() / 1000) + 3600, jti: randomUUID() };
    return new SignJWT({ ...defaults, ...claims })
      .setProtectedHeader({ alg: "HS256" })
      .sign(new TextEncoder().encode(secret));
  }

  /** A resource that no other test uses, with a token that has every right on it. */
  async fresh(kind: ResourceKind, name = `t-${randomUUID()}`): Promise<TestResource> {
    return new TestResource(this, kind, name, await this.mint({ res: `${kind}:${name}` }));
  }

  /**
   * As `fresh`, but its time stands still until `advance`: no lease lapses, token expires or alarm rings meanwhile.
   * The server must have been started with `PAUSABLE`, as that of the contract suite is.
   */
  paused(kind: ResourceKind): Promise<TestResource> {
    return this.fresh(kind, PAUSED + randomUUID());
  }

  /** Drops an object from memory. Its sockets hibernate, or are closed as by a deploy. */
  async evict(kind: string, name: string, sockets: "hibernate" | "close" = "hibernate"): Promise<void> {
    const response = await fetch(`${this.address.controlUrl}/evict?${new URLSearchParams({ kind, name, sockets })}`);
    if (!response.ok) throw new Error(`eviction failed: ${await response.text()}`);
  }
}

/** One resource and one token. */
export class TestResource {
  readonly api: Api;
  readonly kind: ResourceKind;
  readonly name: string;
  readonly res: string;
  readonly token: string;
  /** The URL under which its routes lie. */
  readonly url: string;

  constructor(api: Api, kind: ResourceKind, name: string, token: string) {
    this.api = api;
    this.kind = kind;
    this.name = name;
    this.res = `${kind}:${name}`;
    this.token = token;
    this.url = api.url + resourcePath({ kind, name });
  }

  withToken(token: string): TestResource {
    return new TestResource(this.api, this.kind, this.name, token);
  }

  /** The same resource under a newly minted token. */
  async as(claims: Record<string, unknown>): Promise<TestResource> {
    return this.withToken(await this.api.mint({ res: this.res, ...claims }));
  }

  /** The same resource under a token derived from this one. */
  async derive(request: Parameters<Berth["capabilities"]["derive"]>[0] = {}): Promise<TestResource> {
    return this.withToken((await this.sdk().capabilities.derive(request)).token);
  }

  sdk(options: Partial<ConnectOptions> = {}): Berth {
    return connect({ url: this.api.url, token: this.token, ...options });
  }

  /** `path` is under the resource's URL. */
  fetch(
    path: string,
    init: Omit<RequestInit, "headers"> & { headers?: Record<string, string>; duplex?: "half" } = {},
  ): Promise<Response> {
    return fetch(this.url + path, { ...init, headers: { authorization: `Bearer ${this.token}`, ...init.headers } });
  }

  /** POSTs a JSON frame. A refusal of the whole frame comes back as its problem document, which has `error`. */
  async rpc(frame: unknown): Promise<Answer> {
    return (await this.fetch("/rpc", { method: "POST", body: JSON.stringify(frame) })).json();
  }

  socket(): Promise<RawSocket> {
    return RawSocket.open(`${this.url}/rpc`, { authorization: `Bearer ${this.token}` });
  }

  /** Moves the clock of a paused resource, runs its alarm once if that is due, and gives the new time. */
  async advance(ms: number, lingerMs = 0): Promise<number> {
    const advance: Advance = { kind: this.kind, name: this.name, ms, lingerMs };
    const response = await fetch(this.url, { headers: { [ADVANCE_HEADER]: JSON.stringify(advance) } });
    if (!response.ok) throw new Error(`the clock did not move: ${await response.text()}`);
    return response.json();
  }

  evict(sockets: "hibernate" | "close" = "hibernate"): Promise<void> {
    return this.api.evict(this.kind, this.name, sockets);
  }
}
