import { BEARER_SUBPROTOCOL, SUBPROTOCOL } from "@berth/protocol/limits";
import type { Failure } from "@berth/protocol/status";
import { bodyOf } from "#body";
import { dial } from "#dial";
import { BerthError } from "../error.ts";
import { backoffMs, sleep } from "./timers.ts";
import { Credentials, type TokenSource } from "./token.ts";
import { type Wire, type WireEvents, wireOf } from "./wire.ts";

export interface ConnectOptions {
  /** The gateway's origin. It may be left out with a `binding`. */
  readonly url?: string | URL;
  readonly token: TokenSource;
  /** In a Worker: a service binding to the gateway, which then carries requests and sockets. */
  readonly binding?: { fetch(url: string, init: object): Promise<unknown> };
  /** How long calls wait for a server that has gone away before they fail. Default: two minutes. */
  readonly retryMs?: number;
  /** How much silence a connection survives, and so how long a dead client keeps its locks. Default: a minute. */
  readonly leaseMs?: number;
}

const DEFAULT_RETRY_MS = 120_000;
/** A server that has never answered is more likely a wrong address than a restart. */
const FIRST_CONTACT_MS = 1500;

type Init = Omit<RequestInit, "headers"> & {
  readonly headers?: Readonly<Record<string, string>>;
  readonly duplex?: "half";
  /** In place of `body`, for many bytes. They are not copied where the runtime allows that. */
  readonly parts?: readonly Uint8Array[];
};

function problemIn(text: string): { error?: Failure } | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function errorOf(response: Response, text: string): BerthError {
  const body = problemIn(text);
  if (typeof body?.error?.status === "string") return new BerthError(body.error);
  const message = `${response.url || "the server"} answered HTTP ${response.status}, and not as Berth does`;
  return new BerthError(
    response.status >= 500
      ? { status: "UNAVAILABLE", reason: "SERVICE_UNAVAILABLE", message }
      : { status: "IO", message },
  );
}

/** True if the same request may work later. */
export const isPassing = (error: unknown): boolean =>
  error instanceof BerthError && error.reason === "SERVICE_UNAVAILABLE";

/** One server and one token: authenticated requests and sockets. */
export class Endpoint {
  readonly options: ConnectOptions;
  readonly url: string;
  readonly credentials: Credentials;
  #hasAnswered = false;

  constructor(options: ConnectOptions) {
    const url = String(options.url ?? (options.binding ? "https://berth" : ""));
    if (!/^https?:\/\/./i.test(url) || !URL.canParse(url)) {
      throw new BerthError({
        status: "INVALID_ARGS",
        message: `the URL must begin with http:// or https://, not ${JSON.stringify(url)}`,
      });
    }
    const { origin, pathname } = new URL(url);
    this.options = options;
    this.url = origin + pathname.replace(/\/+$/, "");
    this.credentials = new Credentials(options.token);
  }

  /** The same server with another token. */
  withToken(token: TokenSource): Endpoint {
    const endpoint = new Endpoint({ ...this.options, token });
    endpoint.#hasAnswered = this.#hasAnswered;
    return endpoint;
  }

  get patienceMs(): number {
    const retryMs = this.options.retryMs ?? DEFAULT_RETRY_MS;
    return this.#hasAnswered ? retryMs : Math.min(retryMs, FIRST_CONTACT_MS);
  }

  /** Sends one request. Any answer but 2xx and 304 is thrown as a `BerthError`. */
  async fetch(path: string, { parts, ...init }: Init = {}): Promise<Response> {
    const body = parts && bodyOf(parts);
    const headers = { ...init.headers, ...body?.headers, authorization: `Bearer ${await this.credentials.token()}` };
    const response = await this.#overNetwork(this.#send(path, { ...init, ...body, headers }), init);
    if (!response.ok && response.status !== 304)
      throw errorOf(response, await this.#overNetwork(response.text(), init));
    this.#hasAnswered = true;
    return response;
  }

  /** As `fetch`, for a short answer. One that breaks off counts as none, so `retrying` asks again. */
  async exchange(path: string, init: Init): Promise<{ readonly headers: Headers; readonly text: string }> {
    const response = await this.fetch(path, init);
    return { headers: response.headers, text: await this.#overNetwork(response.text(), init) };
  }

  /** Runs an attempt, which must be safe to repeat, until the server is back or patience runs out. */
  async retrying<A>(attempt: () => Promise<A>): Promise<A> {
    const started = Date.now();
    for (let tries = 0; ; tries++) {
      try {
        return await attempt();
      } catch (error) {
        if (!isPassing(error) || Date.now() - started >= this.patienceMs) throw error;
        await sleep(backoffMs(tries));
      }
    }
  }

  /** `Answer` is the caller's word for what the route answers. */
  json<Answer>(method: string, path: string, body?: unknown): Promise<Answer> {
    const init = { method, body: body === undefined ? undefined : JSON.stringify(body) };
    return this.retrying(async () => JSON.parse((await this.exchange(path, init)).text));
  }

  async openSocket(path: string, token: string, events: WireEvents): Promise<Wire> {
    const subprotocols = [SUBPROTOCOL, BEARER_SUBPROTOCOL + token];
    try {
      const wire = await (this.options.binding
        ? this.#upgrade(path, subprotocols, events)
        : dial(this.url + path, subprotocols, events));
      this.#hasAnswered = true;
      return wire;
    } catch (cause) {
      // A browser is not told why an upgrade failed, so ask over HTTP, which throws the reason if there is one.
      await this.exchange(path, { method: "POST", body: "{}" });
      throw this.unreachable(cause);
    }
  }

  unreachable(cause: unknown): BerthError {
    const root = cause instanceof Error && cause.cause instanceof Error ? cause.cause : cause;
    const message = `cannot reach ${this.url}: ${root instanceof Error ? root.message || root.name : String(root)}`;
    return new BerthError({ status: "UNAVAILABLE", reason: "SERVICE_UNAVAILABLE", message }, { cause });
  }

  #overNetwork<A>(step: Promise<A>, { signal }: Init): Promise<A> {
    return step.catch((cause: unknown) => Promise.reject(signal?.aborted ? cause : this.unreachable(cause)));
  }

  async #send(path: string, init: Init): Promise<Response> {
    const { binding } = this.options;
    // A binding's Response is the Workers runtime's own, whose declared type differs from the DOM's.
    return binding ? ((await binding.fetch(this.url + path, init)) as Response) : fetch(this.url + path, init);
  }

  async #upgrade(path: string, subprotocols: string[], events: WireEvents): Promise<Wire> {
    const headers = { upgrade: "websocket", "sec-websocket-protocol": subprotocols.join(", ") };
    const { webSocket }: Response & { webSocket?: (WebSocket & { accept(): void }) | null } = await this.#send(path, {
      headers,
    });
    if (!webSocket) throw new Error("the upgrade was refused");
    const wire = wireOf(webSocket, events);
    webSocket.accept();
    return wire;
  }
}
