// What a workload asks of Berth or of its baseline. Each workload is written once, so both do the same and are checked the same.
import type { Payload } from "./payload.ts";

export interface FileData {
  readonly path: string;
  readonly data: Uint8Array;
}

export interface Patch {
  readonly offset: number;
  readonly data: Uint8Array;
}

export interface Listed {
  readonly path: string;
  /** Undefined for a directory. */
  readonly size: number | undefined;
}

export interface Rows {
  readonly read: number;
  readonly written: number;
}

/** An empty filesystem, connected. Every change is stored by the time that its promise resolves. */
export interface Files extends AsyncDisposable {
  /** Each directory comes after its parent. */
  write(directories: readonly string[], files: readonly FileData[]): Promise<void>;
  read(paths: readonly string[]): Promise<Uint8Array[]>;
  walk(): Promise<Listed[]>;
  upload(path: string, payload: Payload): Promise<void>;
  download(path: string): Promise<AsyncIterable<Uint8Array>>;
  patch(path: string, patches: readonly Patch[]): Promise<void>;
  readAt(path: string, offsets: readonly number[], length: number): Promise<Uint8Array[]>;
  /** Watches the root over a second connection. Gives the function that waits for the next changed name. */
  watch(): Promise<() => Promise<string>>;
  /** Since the object woke. */
  rows(): Promise<Rows>;
}

export interface Blobs extends AsyncDisposable {
  /** Gives the name by which to get it. */
  put(payload: Payload): Promise<string>;
  get(name: string): Promise<AsyncIterable<Uint8Array>>;
}

/** One end of a terminal. `write` resolves when there is room for more. */
export interface End {
  write(data: Uint8Array): Promise<void>;
  read(): Promise<Uint8Array>;
}

/** A program and its viewers, each on a socket of its own. */
export interface Session extends AsyncDisposable {
  readonly program: End;
  readonly viewers: readonly [End, ...End[]];
}

export type Point = readonly [x: number, y: number];

/** An injector, and on another socket the receiver of one view, which is `VIEW_SIZE` square. */
export interface Pointer extends AsyncDisposable {
  move(to: Point): void;
  next(): Promise<Point>;
}

export const VIEW_SIZE = 100;

export interface Side {
  files(): Promise<Files>;
  blobs(): Promise<Blobs>;
  terminal(viewers: number): Promise<Session>;
  pointer(views: number): Promise<Pointer>;
}

export interface Sides {
  readonly berth: Side;
  readonly baseline: Side;
}
