import { rootFault } from "@berth/protocol/blobs/root";
import type { BlobInfo, BlobStore as StoreProtocol } from "@berth/protocol/blobs/store";
import type { ResultOf } from "@berth/protocol/method";
import { formatResource } from "@berth/protocol/resource";
import { Capabilities } from "../capabilities.ts";
import { type Content, collect, streamOf } from "../core/bytes.ts";
import { Connection } from "../core/connection.ts";
import { download, type Span } from "../core/download.ts";
import { Handle } from "../core/handle.ts";
import type { ResourceRef } from "../core/resource.ts";
import { BerthError, hasStatus } from "../error.ts";
import { type PutOptions, type PutResult, put } from "./put.ts";
import type { BlobSource } from "./source.ts";

export type BlobUsage = ResultOf<typeof StoreProtocol, "GetUsage">;

function checked(root: string): string {
  const fault = rootFault(root);
  if (fault !== undefined) throw new BerthError({ status: "INVALID_ARGS", message: fault });
  return root.toLowerCase();
}

async function succeeds(call: Promise<unknown>): Promise<boolean> {
  try {
    await call;
    return true;
  } catch (error) {
    if (hasStatus(error, "NOT_FOUND")) return false;
    throw error;
  }
}

/** A store of immutable blobs, each named by its Merkle root. */
export class BlobStore implements AsyncDisposable {
  readonly connection: Connection;
  /** Handle 0, for the protocol's own methods. */
  readonly root: Handle<typeof StoreProtocol>;
  readonly #ref: ResourceRef;

  constructor(ref: ResourceRef) {
    this.#ref = ref;
    this.connection = new Connection(ref.endpoint, ref.path, { renewable: true });
    this.root = new Handle(this.connection);
  }

  /**
   * Stores content, and rides out lost connections and restarts. Unless it is a stream, it is hashed first: known
   * content is then not sent, and an upload of it that was cut short, even in another process, is resumed.
   */
  async put(content: Content | BlobSource, options: PutOptions = {}): Promise<PutResult> {
    const has = (blobHash: string): Promise<boolean> => succeeds(this.root.call("NeedsOverwrite", { blobHash }));
    const root = options.root === undefined ? undefined : checked(options.root);
    return put({ endpoint: this.#ref.endpoint, path: await this.#path(), has }, content, { ...options, root });
  }

  get(root: string, span: Span = {}): Promise<Uint8Array> {
    return collect(this.#chunks(root, span));
  }

  /** The blob, whole or in part. It resumes after a lost connection, and fails rather than give a damaged byte. */
  stream(root: string, span: Span = {}): ReadableStream<Uint8Array> {
    return streamOf(this.#chunks(root, span));
  }

  async stat(root: string): Promise<BlobInfo> {
    return this.root.call("Stat", { blobHash: checked(root) });
  }

  has(root: string): Promise<boolean> {
    return succeeds(this.stat(root));
  }

  /** Every blob whose root comes after `after`, in order. */
  async *list({ after = "" }: { readonly after?: string } = {}): AsyncGenerator<BlobInfo> {
    for (let cursor: string | undefined = after; cursor !== undefined; ) {
      const page: ResultOf<typeof StoreProtocol, "List"> = await this.root.call("List", { after: cursor });
      yield* page.blobs;
      cursor = page.next;
    }
  }

  async delete(root: string): Promise<void> {
    await this.root.call("Delete", { blobHash: checked(root) });
  }

  /** A URL from which anyone can fetch the blob for `ttl` seconds. Default: five minutes. */
  async link(root: string, { ttl }: { readonly ttl?: number } = {}): Promise<string> {
    const path = checked(root);
    const base = this.#ref.endpoint.url + (await this.#path());
    const request = { res: formatResource(this.#ref.resource), path, ttl, download: true };
    const { token } = await new Capabilities(this.#ref.endpoint).derive(request);
    return `${base}/${path}?token=${token}`;
  }

  usage(): Promise<BlobUsage> {
    return this.root.call("GetUsage");
  }

  async setQuota(bytes: number): Promise<void> {
    await this.root.call("SetQuota", { bytes });
  }

  /** Removes every blob and upload. It is refused while a volume links one of the blobs, unless `force` is set. */
  async destroy(options: { readonly force?: boolean } = {}): Promise<void> {
    await this.root.call("Destroy", options);
  }

  onEnd(listener: (error: BerthError) => void): () => void {
    return this.root.onEnd(listener);
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** A token that comes from a function may be what names the store. */
  async #path(): Promise<string> {
    await this.#ref.endpoint.credentials.token();
    return this.#ref.path();
  }

  async *#chunks(root: string, span: Span): AsyncGenerator<Uint8Array> {
    yield* download(this.#ref.endpoint, `${await this.#path()}/${checked(root)}`, span);
  }
}
