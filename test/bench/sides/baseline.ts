// The clients of `workers/baseline`.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { MiB } from "@berth/protocol/limits";
import type { Payload } from "../payload.ts";
import type { Blobs, Files, Listed, Pointer, Rows, Session, Side } from "../side.ts";
import { type Item, type PeerCall, pack, unpack } from "../workers/baseline/message.ts";
import { Line } from "./line.ts";

/** The bounds of the SDK's frames. */
const BATCH_CALLS = 512;
const BATCH_BYTES = 1 * MiB;

export interface BaselineOptions {
  /** Count the peer's rows, which slows it. */
  readonly counted?: boolean;
  /** How often the peer's watcher polls. Default: as it ships. */
  readonly pollMs?: number;
}

/** Sends every batch without waiting for the one before. */
async function callAll<Result>(line: Line, calls: readonly Item<PeerCall>[]): Promise<Required<Item<Result>>[]> {
  const size = Math.min(BATCH_CALLS, Math.floor(BATCH_BYTES / (calls.at(-1)?.data?.length ?? 1)));
  const answers: Promise<Required<Item<Result>>[]>[] = [];
  for (let at = 0; at < calls.length; at += size) {
    void line.write(pack(calls.slice(at, at + size)));
    answers.push(line.read().then(unpack<Result>));
  }
  return (await Promise.all(answers)).flat();
}

async function put(url: string, payload: Payload): Promise<void> {
  const headers = { "content-length": String(payload.size) };
  const init = { method: "PUT", headers, body: payload.stream(), duplex: "half" };
  const response = await fetch(url, init);
  assert(response.ok, await response.text());
}

async function get(url: string): Promise<AsyncIterable<Uint8Array>> {
  const { ok, body } = await fetch(url);
  assert(ok && body !== null, `could not get ${url}`);
  return body;
}

const closing = (lines: readonly Line[]): AsyncDisposable => ({
  async [Symbol.asyncDispose]() {
    for (const line of lines) line[Symbol.dispose]();
  },
});

async function walk(line: Line): Promise<Listed[]> {
  const listed: Listed[] = [];
  for (let level = [""]; level.length > 0; ) {
    const calls = level.map((prefix): Item<PeerCall> => ({ value: ["list", `/${prefix}`] }));
    const pages = await callAll<[name: string, isDirectory: boolean, size: number][]>(line, calls);
    const below: string[] = [];
    for (const [at, prefix] of level.entries()) {
      for (const [name, isDirectory, size] of pages[at]?.value ?? []) {
        listed.push({ path: prefix + name, size: isDirectory ? undefined : size });
        if (isDirectory) below.push(`${prefix}${name}/`);
      }
    }
    level = below;
  }
  return listed;
}

async function files(url: string, pollMs: number | undefined): Promise<Files> {
  const line = await Line.open(url);
  const lines = [line];
  const bytesOf = async (calls: Item<PeerCall>[]): Promise<Uint8Array[]> =>
    (await callAll(line, calls)).map(({ data }) => data);
  return {
    async write(directories, all) {
      const made = directories.map((path): Item<PeerCall> => ({ value: ["mkdir", `/${path}`] }));
      await callAll(line, made.concat(all.map(({ path, data }) => ({ value: ["write", `/${path}`], data }))));
    },
    read: (paths) => bytesOf(paths.map((path) => ({ value: ["read", `/${path}`] }))),
    walk: () => walk(line),
    upload: (path, payload) => put(`${url}?path=/${path}`, payload),
    download: (path) => get(`${url}?path=/${path}`),
    async patch(path, patches) {
      await bytesOf(patches.map(({ offset, data }) => ({ value: ["writeAt", `/${path}`, offset], data })));
    },
    readAt: (path, offsets, length) => bytesOf(offsets.map((at) => ({ value: ["readAt", `/${path}`, at, length] }))),
    async watch() {
      const watcher = await Line.open(url);
      lines.push(watcher);
      await callAll(watcher, [{ value: ["watch", "/", pollMs ?? null] }]);
      return async () => unpack<string>(await watcher.read())[0]?.value ?? "";
    },
    async rows() {
      const [answer] = await callAll<Rows>(line, [{ value: ["rows"] }]);
      assert(answer !== undefined);
      return answer.value;
    },
    ...closing(lines),
  };
}

async function blobs(url: string): Promise<Blobs> {
  return { put: (payload) => put(url, payload).then(() => url), get, ...closing([]) };
}

async function terminal(url: string, count: number): Promise<Session> {
  const join = (): Promise<Line> => Line.open(url);
  const program = await Line.open(`${url}?source`);
  const viewers = await Promise.all([join(), ...Array.from({ length: count - 1 }, join)]);
  return { program, viewers, ...closing([program, ...viewers]) };
}

async function pointer(url: string): Promise<Pointer> {
  const [injector, receiver] = await Promise.all([Line.open(`${url}?source`), Line.open(url)]);
  return {
    move: (position) => void injector.write(JSON.stringify({ timestamp: Date.now(), phase: "CHANGE", position })),
    next: async () => JSON.parse(String(await receiver.read())).position,
    ...closing([injector, receiver]),
  };
}

export function baselineSide(origin: string, { counted, pollMs }: BaselineOptions = {}): Side {
  const fresh = (kind: string): string => `${origin}/baseline/${kind}/${counted ? "counted-" : ""}${randomUUID()}`;
  return {
    files: () => files(fresh("peer"), pollMs),
    blobs: () => blobs(fresh("bucket")),
    terminal: (viewers) => terminal(fresh("relay"), viewers),
    pointer: () => pointer(fresh("relay")),
  };
}
