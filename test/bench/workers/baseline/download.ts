/** A body with no type would be compressed on its way out, which random bytes only suffer from. */
export const download = (body: ReadableStream | undefined): Response =>
  new Response(body, { headers: { "content-type": "application/octet-stream" } });
