import { createReadStream, createWriteStream } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { BerthError, type BlobSource, type BlobStore, type Content, formatBytes, merkleRoot } from "@berth/client";
import { MerkleHasher } from "@berth/protocol/blobs/merkle";
import { MiB } from "@berth/protocol/limits";
import { quote } from "@berth/protocol/status";
import type { Command } from "commander";
import { writeLocal } from "../copy/local-files.ts";
import { withBerth } from "../support/client.ts";
import { UsageError } from "../support/errors.ts";
import { print, printable } from "../support/output.ts";
import { Progress } from "../support/progress.ts";

/** A store's name may be written as a volume's is, with a colon after it. */
export function withStore(command: Command, name: string, use: (store: BlobStore) => Promise<void>): Promise<void> {
  return withBerth(command, (berth) => use(berth.blobs(name.replace(/:$/, ""))));
}

const read = (file: string, start?: number): Content =>
  file === "-" ? process.stdin : createReadStream(file, { start, highWaterMark: MiB });

/** A file that can be read twice. Undefined for a pipe, and for a file that, like those of /proc, tells no size. */
async function sourceAt(file: string): Promise<BlobSource | undefined> {
  const stats = file === "-" ? undefined : await stat(file);
  if (stats?.isDirectory()) throw new UsageError(`${quote(file)} is a directory; a blob is one file`);
  return stats?.isFile() && stats.size > 0 ? { size: stats.size, from: (offset) => read(file, offset) } : undefined;
}

async function withProgress<A>(
  label: string,
  work: (show: (phase: string, bytes: number, total?: number) => void) => Promise<A>,
): Promise<A> {
  const progress = new Progress();
  try {
    return await work((phase, bytes, total) =>
      progress.update(() => {
        const share = total ? ` of ${formatBytes(total)} (${Math.floor((100 * bytes) / total)}%)` : "";
        return `${phase} ${formatBytes(bytes)}${share}  ${printable(label)}`;
      }),
    );
  } finally {
    progress.clear();
  }
}

export async function hashFiles(files: string[], _: unknown, command: Command): Promise<void> {
  for (const file of files) {
    const total = (await sourceAt(file))?.size;
    const root = await withProgress(file, (show) =>
      merkleRoot(read(file), { onProgress: (bytes) => show("hashing", bytes, total) }),
    );
    print(command, { root, file }, `${root}  ${printable(file)}`);
  }
}

export function putFiles(
  name: string,
  files: string[],
  { force }: { force?: boolean },
  command: Command,
): Promise<void> {
  return withStore(command, name, async (store) => {
    for (const file of files) {
      const content = (await sourceAt(file)) ?? read(file);
      const result = await withProgress(file, (show) =>
        store.put(content, { force, onProgress: ({ phase, bytes, total }) => show(phase, bytes, total) }),
      );
      print(command, { ...result, file }, `${result.root}  ${printable(file)}`);
    }
  });
}

/** Leaves what is at `file` alone until all has come, unless that is a device or a pipe. */
async function save(chunks: AsyncIterable<Uint8Array>, file: string): Promise<void> {
  const stats = await stat(file).catch(() => undefined);
  if (stats?.isDirectory()) throw new UsageError(`${quote(file)} is a directory; name the file to write`);
  if (stats !== undefined && !stats.isFile()) return pipeline(chunks, createWriteStream(file));
  const target = stats === undefined ? join(await realpath(dirname(file)), basename(file)) : await realpath(file);
  await writeLocal(target, chunks, { mode: stats?.mode });
}

export function getBlob(name: string, wanted: string, file: string, _: unknown, command: Command): Promise<void> {
  return withStore(command, name, async (store) => {
    const { root, size } = await store.stat(wanted);
    async function* checked(show?: (phase: string, bytes: number, total: number) => void): AsyncGenerator<Uint8Array> {
      const hasher = new MerkleHasher();
      let received = 0;
      for await (const chunk of store.stream(root)) {
        hasher.update(chunk);
        received += chunk.length;
        show?.("receiving", received, size);
        yield chunk;
      }
      if (hasher.finish() === root) return;
      throw new BerthError({ status: "IO_DATA_INTEGRITY", message: `what arrived does not have the root ${root}` });
    }
    if (file === "-") return pipeline(checked(), process.stdout, { end: false });
    await withProgress(file, (show) => save(checked(show), file));
    print(command, { root, size, file }, "");
  });
}
