/** Frees the whole buffer under `bytes` now, and not when the collector comes. Every view of it becomes empty. */
export function free({ buffer }: Uint8Array): void {
  if (buffer instanceof ArrayBuffer) buffer.transfer(0);
}
