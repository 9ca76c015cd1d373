import { createCipheriv, createHash } from "node:crypto";
import { rootOf } from "@berth/protocol/blobs/merkle";
import { expect } from "vitest";
import type { TestResource } from "../support/api.ts";

export { rootOf };
export const [KiB, MiB] = [1024, 1024 * 1024];
export const TUS = { "tus-resumable": "1.0.0" };
export const TUS_BODY = { ...TUS, "content-type": "application/offset+octet-stream" };

/** Bytes that look random, and are the same for the same seed. */
export function bytes(length: number, seed = "seed"): Buffer<ArrayBuffer> {
  const key = createHash("md5").update(seed).digest();
  return createCipheriv("aes-128-ctr", key, key).update(Buffer.alloc(length));
}

/** Compares by digest, because a failed comparison of megabytes takes minutes to print. */
export function expectBytes(found: Uint8Array, wanted: Uint8Array): void {
  const summary = (data: Uint8Array): string => `${data.length} ${createHash("md5").update(data).digest("hex")}`;
  expect(summary(found)).toBe(summary(wanted));
}

export async function expectStored(store: TestResource, content: Uint8Array): Promise<void> {
  const response = await store.fetch(`/${rootOf(content)}`);
  expect(response.status).toBe(200);
  expectBytes(new Uint8Array(await response.arrayBuffer()), content);
}

/** The HTTP status, and the status name if it is a refusal. */
export async function refusal(answer: Promise<Response>): Promise<string> {
  const response = await answer;
  const text = await response.text();
  return response.ok || text === "" ? String(response.status) : `${response.status} ${JSON.parse(text).error.status}`;
}

/** Makes one call on handle 0. Gives its result, or its status if it failed. */
export async function call(store: TestResource, method: string, args?: unknown): Promise<unknown> {
  const { replies, error } = await store.rpc({ calls: [{ id: 1, on: 0, method, args }] });
  const [reply] = replies ?? [];
  return reply && "ok" in reply ? reply.ok : reply && "error" in reply ? reply.error.status : error?.status;
}

/** A request body that the test feeds by hand. */
export function openBody(): { init: { body: ReadableStream; duplex: "half" }; feed: ReadableStreamDefaultController } {
  let feed!: ReadableStreamDefaultController;
  const body = new ReadableStream({
    start(controller) {
      feed = controller;
    },
  });
  return { init: { body, duplex: "half" }, feed };
}

/** A tus upload, driven by hand. */
export class RawUpload {
  readonly store: TestResource;
  /** Under the store's URL. */
  readonly path: string;

  constructor(store: TestResource, path: string) {
    this.store = store;
    this.path = path;
  }

  static async create(store: TestResource, length?: number, more: Record<string, string> = {}): Promise<RawUpload> {
    const size: Record<string, string> =
      length === undefined ? { "upload-defer-length": "1" } : { "upload-length": String(length) };
    const response = await store.fetch("/uploads", { method: "POST", headers: { ...TUS, ...size, ...more } });
    expect(response.status).toBe(201);
    return new RawUpload(
      store,
      new URL(response.headers.get("location") ?? "", store.url).href.slice(store.url.length),
    );
  }

  get id(): string {
    return this.path.slice("/uploads/".length);
  }

  patch(offset: number, body: BodyInit, more: Record<string, string> = {}, signal?: AbortSignal): Promise<Response> {
    const headers = { ...TUS_BODY, "upload-offset": String(offset), ...more };
    return this.store.fetch(this.path, { method: "PATCH", headers, body, duplex: "half", signal });
  }

  head(): Promise<Response> {
    return this.store.fetch(this.path, { method: "HEAD", headers: TUS });
  }

  async offset(): Promise<number> {
    return Number((await this.head()).headers.get("upload-offset") ?? Number.NaN);
  }
}
