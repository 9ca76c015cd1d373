// The real services and real SQLite inside the test's own process, where a test can lower a limit or move the clock.
import { createHmac, createSecretKey, KeyObject, type webcrypto } from "node:crypto";
import { FileSql } from "@berth/deno/adapters/sql";
import { SERVICES } from "@berth/deno/services";
import type { Answer } from "@berth/protocol/frame";
import { formatResource, type ResourceKind } from "@berth/protocol/resource";
import type { Address, Bucket, ObjectHost, Platform, Socket } from "@berth/runtime";
import { onTestFinished, vi } from "vitest";
import { RawScene as RawClient } from "../contract/scene/support.ts";
import { Api, type TestResource } from "../support/api.ts";

const SECRET = "a-secret-for-tests-only";

/** Sets a limit until the test ends. */
export function lower<Table extends object>(table: Table, key: keyof Table, value: number): void {
  const before = table[key];
  Object.assign(table, { [key]: value });
  onTestFinished(() => void Object.assign(table, { [key]: before }));
}

/** Stops the clock until the test ends. Gives the function that moves it on, and runs all that falls due. */
export function stopClock(): (ms: number) => Promise<void> {
  vi.useFakeTimers({ toFake: ["Date", "setTimeout", "clearTimeout", "setInterval", "clearInterval"] });
  vi.setSystemTime(Math.ceil(Date.now() / 1000) * 1000);
  onTestFinished(() => void vi.useRealTimers());
  return async (ms) => void (await vi.advanceTimersByTimeAsync(ms));
}

/**
 * WebCrypto answers from another thread, after any number of turns, during which a test could move the clock past a
 * timeout. It is the only such work here, so until the test ends the same HMACs are computed on this thread.
 */
function signInThread(): void {
  const mac = (key: webcrypto.CryptoKey, data: Uint8Array): Buffer =>
    createHmac("sha256", KeyObject.from(key)).update(data).digest();
  const subtle = {
    importKey: async (_: "raw", secret: Uint8Array, ...rest: Parameters<KeyObject["toCryptoKey"]>) =>
      createSecretKey(secret).toCryptoKey(...rest),
    sign: async (_: unknown, key: webcrypto.CryptoKey, data: Uint8Array) => new Uint8Array(mac(key, data)).buffer,
    verify: async (_: unknown, key: webcrypto.CryptoKey, signature: Uint8Array, data: Uint8Array) =>
      mac(key, data).equals(signature),
  };
  Object.assign(crypto.subtle, subtle);
  onTestFinished(() => {
    for (const name of Object.keys(subtle)) Reflect.deleteProperty(crypto.subtle, name);
  });
}

/** Lets pending work run until `probe` holds. It does not move a stopped clock. */
export async function reach(probe: () => unknown): Promise<void> {
  for (const deadline = performance.now() + 60_000; !(await probe()); await new Promise(setImmediate)) {
    if (performance.now() > deadline) throw new Error(`never reached: ${probe}`);
  }
}

/** Both ends of a socket. A frame has run as far as it can by the time that `say` returns. */
export class MemorySocket implements Socket {
  readonly answers: Answer[] = [];
  closed: { readonly code: number; readonly reason: string } | undefined;
  readonly #object: MemoryObject;
  #state: unknown;

  constructor(object: MemoryObject) {
    this.#object = object;
  }

  say(frame: object): void {
    void this.#object.host.message(this, JSON.stringify(frame));
  }

  send(message: string | Uint8Array): void {
    if (this.closed === undefined) this.answers.push(JSON.parse(String(message)));
  }

  close(code: number, reason: string): void {
    this.closed ??= { code, reason };
  }

  save(state: unknown): void {
    this.#state = state;
  }

  load = (): unknown => this.#state;
  lastPingAt = (): undefined => undefined;
}

class MemoryObject {
  readonly sql = new FileSql(":memory:");
  readonly sockets: MemorySocket[] = [];
  host: ObjectHost;
  readonly start: () => ObjectHost;
  #alarm: { readonly at: number; readonly timer: ReturnType<typeof setTimeout> } | undefined;

  constructor(address: Address, platform: Platform) {
    const kind = SERVICES.flatMap(({ objects }) => objects).find((each) => each.kind === address.kind);
    if (kind === undefined) throw new Error(`there are no ${address.kind} objects`);
    const ring = (): void => {
      this.#alarm = undefined;
      void this.host.alarm();
    };
    const set = (at: number): void => {
      this.stop();
      this.#alarm = { at, timer: setTimeout(ring, Math.min(at - Date.now(), 2 ** 31 - 1)) };
    };
    const accept = (): { socket: Socket; response: Response } => {
      const socket = new MemorySocket(this);
      return { socket, response: new Response(String(this.sockets.push(socket) - 1)) };
    };
    const sockets = { accept, all: () => this.sockets.filter(({ closed }) => closed === undefined) };
    const alarm = { get: () => this.#alarm?.at, set };
    const ports = { ...platform, address, sql: this.sql, alarm, sockets, bootId: "boot", waitUntil() {} };
    this.start = () => kind.start(ports);
    this.host = this.start();
  }

  stop(): void {
    clearTimeout(this.#alarm?.timer);
  }
}

function memoryBucket(): Bucket {
  const objects = new Map<string, Uint8Array>();
  return {
    put: async (key, bytes) => void objects.set(key, bytes.slice()),
    get: async (key, range) => objects.get(key)?.slice(range?.offset, range && range.offset + range.length),
    delete: async (keys) => void keys.map((key) => objects.delete(key)),
    list: async (prefix) => [...objects.keys()].filter((key) => key.startsWith(prefix)),
  };
}

/** Until the test ends, `fetch` reaches this host. */
export class MemoryHost extends Api {
  /** While set, calls between objects wait for it. */
  peersHeld: Promise<void> | undefined;
  readonly bucket: Bucket = memoryBucket();
  readonly #objects = new Map<string, MemoryObject>();
  readonly #platform: Platform;

  constructor() {
    super({ host: "deno", url: "http://memory", controlUrl: "", secret: SECRET });
    const config = { secrets: [SECRET], corsOrigins: [], logLevel: "error" } as const;
    const fetch = async (address: Address, request: Request): Promise<Response> => {
      if (request.url.startsWith("http://berth/")) await this.peersHeld;
      return this.#object(address).host.fetch(request);
    };
    this.#platform = { config, bucket: this.bucket, objects: { fetch } };
    signInThread();
    vi.stubGlobal("fetch", (url: string, init?: RequestInit) => this.#serve(url, init));
    onTestFinished(() => {
      vi.unstubAllGlobals();
      for (const object of this.#objects.values()) object.stop();
    });
  }

  /** Without a token of its own, the socket has shown none. Gives the HTTP status if it is refused. */
  async socket(resource: TestResource, token: string | null = resource.token): Promise<MemorySocket | number> {
    const headers = { upgrade: "websocket", ...(token !== null && { authorization: `Bearer ${token}` }) };
    const response = await this.#serve(`${resource.url}/rpc`, { headers });
    return (response.ok && this.#object(resource).sockets[Number(await response.text())]) || response.status;
  }

  /** The object loses its memory, as in hibernation. It must be at rest. */
  hibernate(resource: TestResource): void {
    const object = this.#object(resource);
    object.host = object.start();
  }

  #serve(url: string, init?: RequestInit): Promise<Response> {
    const request = new Request(url, init);
    const body = init?.body;
    if (typeof body === "string" || body instanceof Uint8Array) {
      request.headers.set("content-length", String(Buffer.byteLength(body)));
    }
    const name = { terminals: "pty", blobs: "blob", scenes: "pointer" }[url.split("/")[4] ?? ""] ?? "filesystem";
    const service = SERVICES.find((each) => each.name === name);
    return service?.fetch(request, this.#platform) ?? Promise.reject(new Error(`there is no ${name} service`));
  }

  #object({ kind, name }: Address): MemoryObject {
    const key = formatResource({ kind, name });
    const object = this.#objects.get(key) ?? new MemoryObject({ kind, name }, this.#platform);
    this.#objects.set(key, object);
    return object;
  }
}

export { RawClient };

/** A new resource on a host of its own, and a client of it. */
export async function start(
  kind: ResourceKind,
): Promise<{ host: MemoryHost; resource: TestResource; client: RawClient }> {
  const host = new MemoryHost();
  const resource = await host.fresh(kind);
  const lasting = await resource.as({ exp: Math.floor(Date.now() / 1000) + 30 * 86_400 });
  return { host, resource: lasting, client: new RawClient(lasting) };
}
