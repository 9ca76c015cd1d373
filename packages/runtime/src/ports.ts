import { Context } from "effect";
import type { Config } from "./config.ts";

export type SqlValue = string | number | Uint8Array | null;
export type SqlRow = Record<string, SqlValue>;

/** One object's SQLite database. Nothing that was sent after a commit may leave the host before it is durable. */
export interface SqlPort {
  /** Runs one statement. Numbers are bound as doubles. */
  exec(query: string, params: readonly SqlValue[]): SqlRow[];
  /** Nests. A throw rolls back and is thrown on. */
  transaction<A>(body: () => A): A;
  /** Removes every table, so that the object costs nothing. */
  erase(): Promise<void>;
  readonly rowsRead: number;
  readonly rowsWritten: number;
}

/** One durable alarm, in milliseconds since 1970. It is unset by the time that `ObjectHost.alarm` runs. */
export interface AlarmPort {
  get(): number | undefined;
  set(at: number): void;
}

/** A WebSocket that outlives the object's memory. The host answers `ping` with `pong` by itself. */
export interface Socket {
  /** Does nothing once the socket is closed. */
  send(message: string | Uint8Array): void;
  close(code: number, reason: string): void;
  /** Keeps plain data with the socket at no cost in rows. Throws past 16 KiB. */
  save(state: unknown): void;
  load(): unknown;
  lastPingAt(): number | undefined;
}

export interface SocketPort {
  /** The open sockets. Each WebSocket always has the same `Socket`. */
  all(): Socket[];
  accept(request: Request, subprotocol: string | undefined): { socket: Socket; response: Response };
}

/** Immutable byte strings by key. */
export interface Bucket {
  put(key: string, bytes: Uint8Array): Promise<void>;
  get(key: string, range?: { offset: number; length: number }): Promise<Uint8Array | undefined>;
  /** At most 1000 keys; a missing one is no error. */
  delete(keys: readonly string[]): Promise<void>;
  /** At most 1000 keys that begin with `prefix`, which ends in a slash. */
  list(prefix: string): Promise<string[]>;
}

export interface Address {
  readonly kind: string;
  readonly name: string;
}

/** Reaches any object of any service. */
export interface Objects {
  fetch(address: Address, request: Request): Promise<Response>;
}

/** What a host gives to a service's front and to each of its objects. */
export interface Platform {
  readonly config: Config;
  readonly objects: Objects;
  readonly bucket: Bucket;
}

export interface ObjectPorts extends Platform {
  readonly address: Address;
  readonly sql: SqlPort;
  readonly alarm: AlarmPort;
  readonly sockets: SocketPort;
  /** Stays the same while the host's process or isolate lives, so a new value shows a restart. */
  readonly bootId: string;
  /** Keeps the object in memory until `work`, which never rejects, is done. */
  waitUntil(work: Promise<void>): void;
}

export class Ports extends Context.Service<Ports, ObjectPorts>()("berth/Ports") {}
