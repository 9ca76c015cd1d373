import assert from "node:assert/strict";
import { rootOf } from "@berth/protocol/blobs/merkle";
import { ROOT_HEADER } from "@berth/protocol/blobs/tus";
import { GiB, MiB } from "@berth/protocol/limits";
import { RawUpload } from "../../blobs/support.ts";
import { ask, base64, frame, type Part, resourceOf, resultsOf, textOf } from "../part.ts";

// They repeat, so that their segments compress to little more than the digests.
export const SEGMENTED: Buffer<ArrayBuffer> = Buffer.alloc(2 * MiB + 100, "finished\n");
const UNFINISHED = Buffer.alloc(2 * MiB + 500, "half done\n");
/** One segment in the bucket, and a tail in the upload's own database. */
const SENT = 2 * MiB + 60;
const INLINE = "kept in the store's own database";
const RINGED = "through a ring";
const [WRITER, RING] = [1, 2];

const rootOfText = (text: string): string => rootOf(Buffer.from(text));

export const blobs: Part<{ readonly upload: string }> = {
  async make(api) {
    const owner = await resourceOf(api, "blobs");
    await using store = owner.sdk().blobs();
    await store.setQuota(GiB);
    await store.put(INLINE);
    await store.put(SEGMENTED);
    const upload = await RawUpload.create(owner, UNFINISHED.length);
    assert.equal((await upload.patch(0, UNFINISHED.subarray(0, SENT))).status, 204);
    const writing = frame(
      1,
      [0, "Create", { hash: rootOfText(RINGED), allowExisting: false }, WRITER],
      [WRITER, "GetVmo", { size: RINGED.length }, RING],
      [RING, "Write", { offset: 0, data: base64(RINGED.slice(0, 7)) }],
    );
    await ask(await owner.socket(), writing);
    return { upload: upload.path };
  },

  async check(api, facts) {
    const owner = await resourceOf(api, "blobs");
    await using store = owner.sdk().blobs();
    const roots = (await Array.fromAsync(store.list())).map(({ root }) => root);
    assert.deepEqual(roots, [rootOfText(INLINE), rootOf(SEGMENTED)].sort());
    assert.partialDeepStrictEqual(await store.usage(), {
      blobs: 2,
      usedBytes: INLINE.length + SEGMENTED.length,
      uploads: 2,
      reservedBytes: UNFINISHED.length + RINGED.length,
      quotaBytes: GiB,
    });
    assert.equal(textOf(await store.get(rootOfText(INLINE))), INLINE);
    assert.ok(SEGMENTED.equals(await store.get(rootOf(SEGMENTED))));
    assert.equal(textOf(await store.get(rootOf(SEGMENTED), { offset: 9000, length: 8 })), "finished");
    await assert.rejects(store.delete(rootOf(SEGMENTED)), { code: "EBUSY" }, "a volume links it");

    const upload = new RawUpload(owner, facts.upload);
    assert.equal(await upload.offset(), SENT);
    assert.equal((await upload.patch(SENT, UNFINISHED.subarray(SENT))).headers.get(ROOT_HEADER), rootOf(UNFINISHED));
    assert.ok(UNFINISHED.equals(await store.get(rootOf(UNFINISHED))));

    const finishing = frame(
      2,
      [RING, "Write", { offset: 7, data: base64(RINGED.slice(7)) }],
      [WRITER, "BytesReady", { bytesWritten: RINGED.length }],
    );
    resultsOf(await owner.rpc(finishing));
    assert.equal(textOf(await store.get(rootOfText(RINGED))), RINGED);
  },
};
