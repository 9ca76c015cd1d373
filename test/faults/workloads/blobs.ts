// A blob is whole or absent, and one that was acknowledged stays until it is deleted.
import { type BlobStore, merkleRoot } from "@berth/client";
import { KiB, MiB } from "@berth/protocol/limits";
import type { Random } from "../random.ts";
import { check, isSame, type Trial, together, type Workload } from "../trial.ts";

const KEPT = 6;

/** In the store's own database, in one segment, or in several. */
export function blobContent(random: Random): Uint8Array {
  if (random.chance(0.4)) return random.bytes(random.between(16, 64 * KiB));
  return random.bytes(random.chance(0.85) ? random.between(64 * KiB, 300 * KiB) : random.between(2 * MiB, 5 * MiB));
}

async function compare(store: BlobStore, root: string, content: Uint8Array): Promise<void> {
  const found = await store.get(root).catch((cause) => check(false, `a listed blob cannot be read: ${cause.message}`));
  check(found !== undefined && isSame(found, content), `blob ${root} is not whole`);
}

async function uploader(trial: Trial, name: string): Promise<Workload> {
  const [store, onlooker] = [trial.client().blobs(trial.id), trial.client().blobs(trial.id)];
  await Promise.all([store.usage(), onlooker.usage()]);
  const random = trial.random(name);
  const stored = new Map<string, Uint8Array>();
  const deleted: string[] = [];

  const step = async (): Promise<void> => {
    const content = blobContent(random);
    const root = await merkleRoot(content);
    let isSending = true;
    const source = random.chance(0.3) ? new Blob([Buffer.from(content)]).stream() : content;
    const send = async (): Promise<void> => {
      const result = await store.put(source).finally(() => {
        isSending = false;
      });
      check(result.root === root && result.size === content.length, "a put gave the wrong root or size");
    };
    /** Reads the blob the moment that it shows. */
    const pounce = async (): Promise<void> => {
      for (let wasSending = true; !(await onlooker.has(root)); wasSending = isSending) {
        check(wasSending, "an acknowledged blob is missing");
        await trial.rest(25);
      }
      await compare(onlooker, root, content);
    };
    await Promise.all([send(), pounce()]);
    stored.set(root, content);
    const doomed = stored.size > KEPT ? random.pick([...stored.keys()]) : undefined;
    if (doomed === undefined) return;
    await store.delete(doomed);
    stored.delete(doomed);
    deleted.push(doomed);
  };

  const verify = async (): Promise<void> => {
    for (const [root, content] of stored) await compare(store, root, content);
    const listed = new Set((await Array.fromAsync(store.list())).map(({ root }) => root));
    check(!deleted.some((root) => listed.has(root)), "a deleted blob came back");
  };
  return { steps: [step], verify };
}

export async function blobs(trial: Trial): Promise<Workload> {
  return together(await Promise.all(["a", "b"].map((name) => uploader(trial, `uploader ${name}`))));
}
