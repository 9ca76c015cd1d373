import { hash } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { FileHandle, MemoryHandle, Volume } from "@berth/client";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { api } from "../../support/contract.ts";
import { expectSound } from "./fixture.ts";

const BLOCK = 65_536;
const SEEDS = process.env.DIFFERENTIAL_SEEDS?.split(",").map(Number) ?? [1, 2, 3];
const STEPS = 350;

/** The codes, as `operation linux berth`, that docs/differences.md lists. Any other disagreement fails. */
const DELIBERATE = new Set(["link EPERM EINVAL", "rename ENOTEMPTY EISDIR"]);

const name = fc.constantFrom("a", "b", "c d", "é");
const path = fc.oneof(
  { arbitrary: name, weight: 3 },
  { arbitrary: fc.array(name, { minLength: 2, maxLength: 3 }).map((names) => names.join("/")), weight: 2 },
);
/** Near the edges of inline content and of blocks. */
const amount = fc
  .tuple(fc.constantFrom(0, 0, 8192, BLOCK, 2 * BLOCK), fc.integer({ min: -9, max: 9 }))
  .map(([edge, off]) => Math.abs(edge + off));
const mode = fc.constantFrom(...(["r+", "w+", "w+", "wx+", "a+"] as const));
const step = fc.record({
  pick: fc.nat(),
  path,
  other: path,
  mode,
  offset: amount,
  length: amount,
  fill: fc.nat(255),
  slot: fc.nat(2),
});
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

/** The same thing done to the real directory and to the volume. */
type Pair = [linux: () => unknown, berth: () => Promise<unknown>];

interface World {
  readonly root: string;
  readonly volume: Volume;
  readonly files: Map<number, { fd: number; file: FileHandle; appends: boolean }>;
  readonly snapshots: Map<number, { bytes: Buffer; memory: MemoryHandle }>;
}

const digest = (bytes: Uint8Array) => `${bytes.length} ${hash("sha1", bytes)}`;
const bytesOf = ({ length, fill }: Step) => Buffer.alloc(length, Buffer.from([fill, fill >> 1, fill >> 2]));
const typeOf = (stats: fs.Stats) => (stats.isDirectory() ? "directory" : stats.isFile() ? "file" : "symlink");
const readFd = (fd: number, length: number, offset: number | null) => {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, fs.readSync(fd, bytes, 0, length, offset));
};

function byPath({ root, volume }: World, step: Step): Record<string, Pair> {
  const { path, other } = step;
  const [at, to] = [join(root, path), join(root, other)];
  const mkdir: Pair = [() => fs.mkdirSync(at), async () => void (await volume.mkdir(path))];
  return {
    mkdir,
    "mkdir again": mkdir,
    writeFile: [
      () => fs.writeFileSync(at, bytesOf(step)),
      async () => void (await volume.writeFile(path, bytesOf(step))),
    ],
    appendFile: [() => fs.appendFileSync(at, bytesOf(step)), () => volume.appendFile(path, bytesOf(step))],
    readFile: [() => digest(fs.readFileSync(at)), async () => digest(await volume.readFile(path))],
    rmdir: [() => fs.rmdirSync(at), () => volume.rmdir(path)],
    remove: [() => (fs.lstatSync(at).isDirectory() ? fs.rmdirSync(at) : fs.unlinkSync(at)), () => volume.rm(path)],
    removeTree: [
      () => void (fs.lstatSync(at) && fs.rmSync(at, { recursive: true })),
      () => volume.rm(path, { recursive: true }),
    ],
    rename: [() => fs.renameSync(at, to), () => volume.rename(path, other)],
    link: [() => fs.linkSync(at, to), () => volume.link(path, other)],
    symlink: [() => fs.symlinkSync(other, at), () => volume.symlink(other, path)],
    readlink: [() => fs.readlinkSync(at), () => volume.readlink(path)],
    stat: [() => typeOf(fs.statSync(at)), async () => (await volume.stat(path)).type],
    readdir: [() => fs.readdirSync(at).sort(), async () => (await volume.readdir(path)).map(({ name }) => name)],
  };
}

function byHandle({ root, volume, files, snapshots }: World, step: Step): Record<string, Pair> {
  const { offset, length, slot } = step;
  const held = files.get(slot);
  if (held === undefined) {
    let fd = -1;
    const appends = step.mode === "a+";
    const linux = () => {
      fd = fs.openSync(join(root, step.path), step.mode);
    };
    return {
      open: [linux, async () => void files.set(slot, { fd, appends, file: await volume.open(step.path, step.mode) })],
    };
  }
  const { fd, file, appends } = held;
  const size = fs.fstatSync(fd).size;
  const pairs: Record<string, Pair> = {
    close: [() => void (files.delete(slot) && fs.closeSync(fd)), () => file.close()],
    read: [() => digest(readFd(fd, length, null)), async () => digest(await file.read(length))],
    readAt: [() => digest(readFd(fd, length, offset)), async () => digest(await file.readAt(offset, length))],
    write: [
      () => void fs.writeSync(fd, bytesOf({ ...step, length: length + 1 })),
      () => file.write(bytesOf({ ...step, length: length + 1 })),
    ],
    truncate: [() => fs.ftruncateSync(fd, length), () => file.truncate(length)],
    fstat: [() => [size, fs.fstatSync(fd).nlink], () => file.stat().then(({ size, linkCount }) => [size, linkCount])],
    reserve: [() => undefined, () => file.allocate(offset, length + 1, ["KEEP_SIZE"])],
    snapshot: [
      () => undefined,
      async () => {
        await snapshots.get(slot)?.memory.close();
        snapshots.set(slot, { bytes: readFd(fd, size, 0), memory: await file.memory({ snapshot: true }) });
      },
    ],
  };
  // Linux appends even a positioned write, which is a listed difference.
  if (appends) return pairs;
  const punched = Buffer.alloc(Math.max(0, Math.min(length + 1, size - offset)));
  return {
    ...pairs,
    writeAt: [() => void fs.writeSync(fd, bytesOf(step), 0, length, offset), () => file.writeAt(offset, bytesOf(step))],
    punch: [
      () => void fs.writeSync(fd, punched, 0, punched.length, offset),
      () => file.allocate(offset, length + 1, ["PUNCH_HOLE", "KEEP_SIZE"]),
    ],
  };
}

async function outcome(action: () => unknown): Promise<{ value?: unknown; code?: string }> {
  try {
    return { value: await action() };
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    return { code: String(error.code) };
  }
}

/** When both paths of a link or rename are at fault, either fault may be the one reported. */
async function hasTwoFaults({ root }: World, operation: string, { path, other }: Step): Promise<boolean> {
  const [source, parent, taken] = await Promise.all([
    outcome(() => typeOf(fs.lstatSync(join(root, path)))),
    outcome(() => typeOf(fs.statSync(join(root, other, "..")))),
    outcome(() => fs.lstatSync(join(root, other))),
  ]);
  if (operation === "rename") return source.code !== undefined && parent.value !== "directory";
  const isBadSource = source.code !== undefined || source.value === "directory";
  return operation === "link" && isBadSource && (parent.value !== "directory" || taken.code === undefined);
}

function* linuxTree(root: string, under = ""): Generator<string> {
  for (const name of fs.readdirSync(join(root, under))) {
    const [path, at] = [join(under, name), join(root, under, name)];
    const stats = fs.lstatSync(at);
    if (stats.isDirectory()) yield* [path, ...linuxTree(root, path)];
    else yield `${path} ${stats.nlink} ${stats.isFile() ? digest(fs.readFileSync(at)) : fs.readlinkSync(at)}`;
  }
}

async function* berthTree(volume: Volume): AsyncGenerator<string> {
  for await (const { path, type, stats } of volume.walk()) {
    yield type === "directory"
      ? path
      : `${path} ${stats!.linkCount} ${stats!.target ?? digest(await volume.readFile(path))}`;
  }
}

it.runIf(process.platform === "linux").each(SEEDS)(
  "a volume does what a Linux directory does (seed %i)",
  async (seed) => {
    const resource = await api.fresh("volume");
    await using client = resource.sdk();
    const root = fs.mkdtempSync(join(tmpdir(), "berth-differential-"));
    const world: World = { root, volume: client.volume(), files: new Map(), snapshots: new Map() };
    let succeeded = 0;
    try {
      for (const [index, each] of (await fc.sample(fc.noBias(step), { seed, numRuns: STEPS })).entries()) {
        const pairs = Object.entries((each.pick % 5 < 3 ? byPath : byHandle)(world, each));
        const [operation, [linux, berth]] = pairs[(each.pick >> 3) % pairs.length]!;
        const [expected, actual] = [await outcome(linux), await outcome(berth)];
        if (expected.code === undefined) succeeded++;
        const isListed =
          DELIBERATE.has(`${operation} ${expected.code} ${actual.code}`) ||
          (actual.code !== undefined && (await hasTwoFaults(world, operation, each)));
        if (!isListed)
          expect(actual, `step ${index}: ${operation} ${JSON.stringify(each)} in ${[...linuxTree(root)]}`).toEqual(
            expected,
          );
        if ((each.pick >> 12) % 80 === 0) await resource.evict(each.fill % 2 ? "close" : "hibernate");
        const snapshot = index % 8 === 0 ? world.snapshots.get(each.slot) : undefined;
        if (snapshot) expect(digest(await snapshot.memory.readAt()), `step ${index}`).toBe(digest(snapshot.bytes));
      }
      expect(succeeded).toBeGreaterThan(STEPS / 4);
      expect((await Array.fromAsync(berthTree(world.volume))).sort()).toEqual([...linuxTree(root)].sort());
      await expectSound(resource);
      await client.close();
      await expectSound(resource);
    } finally {
      for (const { fd } of world.files.values()) fs.closeSync(fd);
      fs.rmSync(root, { recursive: true });
    }
  },
);
