import assert from "node:assert/strict";
import { randomBytes, randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { KiB, MiB } from "@berth/protocol/limits";
import { Payload } from "../payload.ts";
import type { FileData, Listed, Patch } from "../side.ts";
import { median, scaled, timed, type Workload } from "../workload.ts";

const FOLDER_FILES = 25;
const PAGE_BYTES = 4 * KiB;
/** The period of the peer's watcher. Changes are spread evenly over it, as those of a user would be. */
const POLL_MS = 100;

/** Files of 1 KiB, all different, three folders down. */
export function smallTree(count: number): { directories: string[]; files: FileData[] } {
  const directories = new Set<string>();
  const content = randomBytes(count * KiB);
  const files = Array.from({ length: count }, (_, at) => {
    const folder = Math.floor(at / FOLDER_FILES);
    let path = "";
    for (const name of [
      `package-${Math.floor(folder / 40)}`,
      `part-${Math.floor(folder / 8) % 5}`,
      `src-${folder % 8}`,
    ]) {
      directories.add(path + name);
      path += `${name}/`;
    }
    return { path: `${path}file-${at}.ts`, data: content.subarray(at * KiB, (at + 1) * KiB) };
  });
  return { directories: [...directories], files };
}

/** Writes to different pages of a file, in a random order. */
export function randomPatches(count: number, size: number): Patch[] {
  const pages = new Set<number>();
  while (pages.size < count) pages.add(randomInt(Math.floor(size / PAGE_BYTES)));
  return [...pages].map((page) => ({ offset: page * PAGE_BYTES, data: randomBytes(PAGE_BYTES) }));
}

const same = (a: Uint8Array | undefined, b: Uint8Array): boolean => a !== undefined && Buffer.compare(a, b) === 0;
const lines = (listed: readonly Listed[]): string[] => listed.map(({ path, size }) => `${path} ${size}`).sort();

export const smallFiles: Workload = {
  units: { "small-write": "files/s", "small-read": "files/s", "tree-walk": "entries/s" },
  rounds: 9,
  async run(side, scale) {
    const { directories, files } = smallTree(scaled(5000, scale));
    const paths = files.map(({ path }) => path);
    await using store = await side.files();
    const [writing] = await timed(() => store.write(directories, files));
    const [reading, contents] = await timed(() => store.read(paths));
    const [walking, listed] = await timed(() => store.walk());

    for (const [at, { path, data }] of files.entries()) assert(same(contents[at], data), `${path} came back wrong`);
    const folders = directories.map((path) => ({ path, size: undefined }));
    assert.deepEqual(lines(listed), lines([...folders, ...paths.map((path) => ({ path, size: KiB }))]));
    return {
      "small-write": files.length / writing,
      "small-read": files.length / reading,
      "tree-walk": listed.length / walking,
    };
  },
};

export const largeFile: Workload = {
  units: { "large-write": "MiB/s", "large-read": "MiB/s", "random-write": "writes/s" },
  rounds: 3,
  async run(side, scale) {
    const payload = new Payload(scaled(256, scale) * MiB);
    const patches = randomPatches(scaled(500, scale), payload.size);
    await using store = await side.files();
    const [writing] = await timed(() => store.upload("large", payload));
    const [reading] = await timed(async () => payload.expect(await store.download("large")));
    const [patching] = await timed(() => store.patch("large", patches));

    // Each page has changed, and the one before it has not.
    const offsets = patches.map(({ offset }) => offset);
    const pages = await store.readAt("large", offsets, PAGE_BYTES);
    for (const [at, { offset, data }] of patches.entries()) assert(same(pages[at], data), `${offset} came back wrong`);
    const patched = new Set(offsets);
    const others = offsets.map((offset) => offset - PAGE_BYTES).filter((offset) => offset >= 0 && !patched.has(offset));
    const neighbours = await store.readAt("large", others, PAGE_BYTES);
    for (const [at, offset] of others.entries()) {
      assert(same(neighbours[at], Buffer.concat([...payload.parts(offset, offset + PAGE_BYTES)])), `${offset} changed`);
    }
    const size = payload.size / MiB;
    return { "large-write": size / writing, "large-read": size / reading, "random-write": patches.length / patching };
  },
};

export const watching: Workload = {
  units: { "watch-latency": "ms" },
  rounds: 5,
  async run(side, scale) {
    const count = scaled(15, scale);
    await using store = await side.files();
    const nextName = await store.watch();
    const times: number[] = [];
    for (let at = 0; at < count; at++) {
      await sleep(((at + 0.5) / count) * POLL_MS);
      const path = `file-${at}`;
      const [seconds, { written }] = await timed(async () => {
        const written = store.write([], [{ path, data: randomBytes(KiB) }]);
        while ((await nextName()) !== path);
        return { written };
      });
      await written;
      times.push(seconds * 1000);
    }
    return { "watch-latency": median(times) };
  },
};
