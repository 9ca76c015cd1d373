/** The peer's calls. Each may carry bytes, and so may its result. */
export type PeerCall =
  | readonly ["mkdir" | "write" | "read" | "list", path: string]
  | readonly ["writeAt", path: string, offset: number]
  | readonly ["readAt", path: string, offset: number, length: number]
  | readonly ["watch", path: string, intervalMs: number | null]
  | readonly ["rows"];

export interface Item<Value> {
  readonly value: Value;
  readonly data?: Uint8Array;
}

/** The cheapest framing there is: one JSON text for all the values, and the bytes raw behind it. */
export function pack(items: readonly Item<unknown>[]): Uint8Array {
  const head = new TextEncoder().encode(JSON.stringify(items.map(({ value, data }) => [value, data?.length ?? 0])));
  const message = new Uint8Array(items.reduce((size, { data }) => size + (data?.length ?? 0), 4 + head.length));
  new DataView(message.buffer).setUint32(0, head.length);
  message.set(head, 4);
  let at = 4 + head.length;
  for (const { data } of items) {
    if (data !== undefined) message.set(data, at);
    at += data?.length ?? 0;
  }
  return message;
}

export function unpack<Value>(message: Uint8Array): Required<Item<Value>>[] {
  let at = 4 + new DataView(message.buffer, message.byteOffset).getUint32(0);
  const head: [Value, number][] = JSON.parse(new TextDecoder().decode(message.subarray(4, at)));
  return head.map(([value, length]) => {
    at += length;
    return { value, data: message.subarray(at - length, at) };
  });
}
