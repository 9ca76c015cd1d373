// Berth, through its public SDK alone.
import assert from "node:assert/strict";
import { setImmediate as tick } from "node:timers/promises";
import type { Terminal } from "@berth/client";
import type { Api } from "../../support/api.ts";
import {
  type Blobs,
  type End,
  type Files,
  type Listed,
  type Pointer,
  type Session,
  type Side,
  VIEW_SIZE,
} from "../side.ts";

/** Each view is a handle, and a connection has only so many. */
const VIEWS_PER_CONNECTION = 2500;

async function files(api: Api): Promise<Files> {
  const berth = (await api.fresh("volume")).sdk();
  const volume = berth.volume();
  await volume.stat(".");
  return {
    async write(directories, all) {
      const made = directories.map((path) => volume.mkdir(path));
      await Promise.all([...made, ...all.map(({ path, data }) => volume.writeFile(path, data))]);
    },
    read: (paths) => Promise.all(paths.map((path) => volume.readFile(path))),
    async walk() {
      const listed: Listed[] = [];
      for await (const { path, type, stats } of volume.walk()) {
        listed.push({ path, size: type === "file" ? stats?.size : undefined });
      }
      return listed;
    },
    upload: async (path, payload) => void (await volume.writeFile(path, payload.stream())),
    download: async (path) => volume.readStream(path),
    async patch(path, patches) {
      await using file = await volume.open(path, "r+");
      await Promise.all(patches.map(({ offset, data }) => file.writeAt(offset, data)));
    },
    async readAt(path, offsets, length) {
      await using file = await volume.open(path);
      return await Promise.all(offsets.map((offset) => file.readAt(offset, length)));
    },
    async watch() {
      const changes = (await berth.volume().watch())[Symbol.asyncIterator]();
      return async () => (await changes.next()).value.path;
    },
    async rows() {
      const { rowsRead, rowsWritten } = await volume.root.call("GetMetrics");
      return { read: rowsRead, written: rowsWritten };
    },
    [Symbol.asyncDispose]: () => berth.close(),
  };
}

async function blobs(api: Api): Promise<Blobs> {
  const store = (await api.fresh("blobs")).sdk().blobs();
  await store.usage();
  return {
    put: async (payload) => (await store.put(payload.stream())).root,
    get: async (root) => store.stream(root),
    [Symbol.asyncDispose]: () => store.close(),
  };
}

async function viewerOf(terminal: Terminal): Promise<End> {
  const events = terminal.view().getReader();
  assert.equal((await events.read()).value?.type, "redraw");
  return {
    write: (data) => terminal.write(data),
    async read() {
      const { value } = await events.read();
      assert(value?.type === "output", `a viewer was sent ${value?.type} in place of output`);
      return value.data;
    },
  };
}

async function terminal(api: Api, count: number): Promise<Session> {
  const berth = (await api.fresh("terminal")).sdk();
  const program = await berth.terminal().openProgram({ raw: true });
  const keys = program.input.getReader();
  const join = (): Promise<End> => viewerOf(berth.terminal());
  return {
    program: { write: (data) => program.write(data), read: async () => (await keys.read()).value ?? new Uint8Array(0) },
    viewers: await Promise.all([join(), ...Array.from({ length: count - 1 }, join)]),
    [Symbol.asyncDispose]: () => berth.close(),
  };
}

/** A mouse, because each of its moves is hit-tested. The views are siblings, and half of them lie above the receiver. */
async function pointer(api: Api, count: number): Promise<Pointer> {
  const berth = (await api.fresh("scene")).sdk();
  let scene = berth.scene();
  const middle = Math.floor(count / 2);
  const views = Array.from({ length: count }, (_, at) => {
    const transform = [1, 0, 0, 0, 1, 0, (at - middle) * VIEW_SIZE, 0, 1] as const;
    if (at % VIEWS_PER_CONNECTION === VIEWS_PER_CONNECTION - 1) scene = berth.scene();
    return scene.createView({ name: `view-${at}`, size: [VIEW_SIZE, VIEW_SIZE], transform });
  });
  const source = await (await Promise.all(views))[middle]?.mouse();
  assert(source !== undefined);
  const events = source[Symbol.asyncIterator]();
  const next = async (): Promise<readonly [number, number]> => (await events.next()).value.position ?? next();
  const first = next();
  await tick();
  const mouse = await berth.scene().register({ deviceType: "MOUSE" });
  await Promise.all([first, mouse.inject({ phase: "ADD", position: [1, 1] })]);
  return {
    move: (position) => mouse.send({ phase: "CHANGE", position }),
    next,
    [Symbol.asyncDispose]: () => berth.close(),
  };
}

export const berthSide = (api: Api): Side => ({
  files: () => files(api),
  blobs: () => blobs(api),
  terminal: (viewers) => terminal(api, viewers),
  pointer: (views) => pointer(api, views),
});
