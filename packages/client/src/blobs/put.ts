import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import { MerkleHasher } from "@berth/protocol/blobs/merkle";
import type { StoredBlob } from "@berth/protocol/blobs/store";
import { RESUME_HEADER, ROOT_HEADER } from "@berth/protocol/blobs/tus";
import { asBody, type Content, chunksOf, collect } from "../core/bytes.ts";
import type { Endpoint } from "../core/endpoint.ts";
import { BerthError, hasStatus } from "../error.ts";
import { type BlobSource, isSource, merkleRoot, sourceOf } from "./source.ts";
import { TusUpload } from "./tus.ts";

/** How often a put takes over a shared upload before it begins one of its own. */
const CLAIMS = 3;

export interface PutProgress {
  readonly phase: "hashing" | "sending";
  /** Hashed so far, or stored by the server so far. */
  readonly bytes: number;
  /** Unknown for a stream. */
  readonly total?: number;
}

export interface PutOptions {
  /** The content's root, if it is known, which saves the pass that hashes it. The server checks it. */
  readonly root?: string;
  /** Sends the content even if the store has it, which repairs a damaged copy. */
  readonly force?: boolean;
  readonly onProgress?: (progress: PutProgress) => void;
  readonly signal?: AbortSignal;
}

export interface PutResult extends StoredBlob {
  /** The bytes that this call had to send: none for known content, and only the rest of a resumed upload. */
  readonly sent: number;
}

/** Where a put goes. `has` asks without sending content. */
export interface Destination {
  readonly endpoint: Endpoint;
  readonly path: string;
  has(root: string): Promise<boolean>;
}

async function putSmall(to: Destination, source: BlobSource, root: string, options: PutOptions): Promise<number> {
  if (!options.force && (await to.has(root))) return 0;
  const init = { method: "PUT", body: asBody(await collect(source.from(0))), signal: options.signal };
  await to.endpoint.retrying(() => to.endpoint.exchange(`${to.path}/${root}`, init));
  return source.size;
}

/** Gives the number of bytes sent. While it has `claims` left, it takes over an unfinished upload of the same content. */
async function putLarge(
  to: Destination,
  source: BlobSource,
  root: string,
  options: PutOptions,
  claims: number,
): Promise<number> {
  const headers = {
    "upload-length": String(source.size),
    [ROOT_HEADER]: root,
    ...(claims > 0 && { [RESUME_HEADER]: "1" }),
    ...(!options.force && { "if-none-match": "*" }),
  };
  const onStored = (bytes: number): void => options.onProgress?.({ phase: "sending", bytes, total: source.size });
  let [start, upload]: [number, TusUpload | undefined] = [0, undefined];
  try {
    upload = await TusUpload.create(to.endpoint, to.path, headers, options.signal);
    start = upload.offset;
    onStored(start);
    if (upload.root === undefined) await upload.send(source.from(start), { onStored });
  } catch (error) {
    const sent = (upload?.offset ?? 0) - start;
    if (hasStatus(error, "ALREADY_EXISTS")) return sent;
    // An upload that others share may be taken back, removed, or hold wrong bytes. One of our own cannot.
    const wasSpoilt = hasStatus(error, "NOT_FOUND") || (start > 0 && hasStatus(error, "IO_DATA_INTEGRITY"));
    // One who is displaced leaves the upload to the newcomer. One who only finds the offset moved claims it again.
    const left = hasStatus(error, "BAD_STATE") ? claims - 1 : hasStatus(error, "CANCELED") || wasSpoilt ? 0 : -1;
    if (claims === 0 || left < 0) throw error;
    return sent + (await putLarge(to, source, root, options, left));
  }
  if (upload.root !== undefined) return source.size - start;
  await upload.terminate();
  const message = `the content ended after ${upload.offset} of its ${source.size} bytes; was it changed meanwhile?`;
  throw new BerthError({ status: "IO_DATA_INTEGRITY", message });
}

/** A stream is hashed as it goes out, and the server is told the root and length with its last bytes. */
async function putStream(to: Destination, content: Content, options: PutOptions): Promise<PutResult> {
  const hasher = new MerkleHasher();
  let [size, root] = [0, options.root];
  async function* measured(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunksOf(content, options.signal)) {
      hasher.update(chunk);
      size += chunk.length;
      yield chunk;
    }
  }
  const upload = await TusUpload.create(to.endpoint, to.path, { "upload-defer-length": "1" }, options.signal);
  try {
    await upload.send(measured(), {
      onStored: (bytes) => options.onProgress?.({ phase: "sending", bytes }),
      closing() {
        root ??= hasher.finish();
        return { "upload-length": String(size), [ROOT_HEADER]: root };
      },
    });
  } catch (error) {
    await upload.terminate(); // Nobody could resume it.
    throw error;
  }
  return { root: upload.root ?? "", size, sent: size };
}

export async function put(to: Destination, content: Content | BlobSource, options: PutOptions): Promise<PutResult> {
  if (isSource(content)) return putSource(to, content, options);
  const source = sourceOf(content);
  return source === undefined ? putStream(to, content, options) : putSource(to, source, options);
}

async function putSource(to: Destination, source: BlobSource, options: PutOptions): Promise<PutResult> {
  const { size } = source;
  const { signal, onProgress } = options;
  const hashing = (bytes: number): void => onProgress?.({ phase: "hashing", bytes, total: size });
  const root = options.root ?? (await merkleRoot(source.from(0), { signal, onProgress: hashing }));
  const isSmall = size <= BLOBS_LIMITS.inlineBytes;
  const sent = await (isSmall ? putSmall(to, source, root, options) : putLarge(to, source, root, options, CLAIMS));
  onProgress?.({ phase: "sending", bytes: size, total: size });
  return { root, size, sent };
}
