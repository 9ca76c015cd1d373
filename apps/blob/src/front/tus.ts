// tus 1.0. Its headers end here; an upload's object knows only offsets and bytes.
import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import { RESUME_HEADER, ROOT_HEADER, TUS_MEDIA_TYPE, TUS_VERSION } from "@berth/protocol/blobs/tus";
import { refuse, type StatusError } from "@berth/protocol/error";
import { callPeer, declaredLength, type Platform, pathOf, problem } from "@berth/runtime";
import { Effect } from "effect";
import { AbortUpload, BeginUpload, CHECKSUMS, type WriteOutcome } from "../calls.ts";
import { storePath, wantsAbsent } from "./headers.ts";
import { checksumIn, countIn, metadataIn, rootIn } from "./tus-headers.ts";
import { deliver, type Uploader, uploaderOf } from "./uploader.ts";

type Handler = (uploader: Uploader, id: string) => Effect.Effect<Response, StatusError>;

const CAPABILITIES = {
  "tus-version": TUS_VERSION,
  "tus-extension": "creation,creation-with-upload,creation-defer-length,checksum,expiration,termination",
  "tus-max-size": String(BLOBS_LIMITS.blobBytes),
  "tus-checksum-algorithm": CHECKSUMS.join(","),
};

const hasTusBody = ({ headers }: Request): boolean =>
  headers.get("content-type")?.split(";")[0]?.trim().toLowerCase() === TUS_MEDIA_TYPE;

const wrongType = (): Response =>
  problem({ status: "INVALID_ARGS", message: `the body's Content-Type must be ${TUS_MEDIA_TYPE}` }, {}, 415);

function answer(status: number, { offset, stored, expiresMs }: WriteOutcome, more: HeadersInit = {}): Response {
  const headers = new Headers(more);
  headers.set("upload-offset", String(offset));
  if (stored !== undefined) headers.set(ROOT_HEADER, stored.root);
  else headers.set("upload-expires", new Date(expiresMs).toUTCString());
  return new Response(null, { status, headers });
}

const create: Handler = Effect.fnUntraced(function* (uploader) {
  const { platform, request, store, token } = uploader;
  // Each part would otherwise be stored as a blob of its own.
  if (request.headers.has("upload-concat")) {
    return yield* refuse("INVALID_ARGS", "concatenation is not supported; leave parallelUploads at 1");
  }
  const size = yield* countIn(request, "Upload-Length");
  if (request.headers.get("upload-defer-length") !== (size === undefined ? "1" : null)) {
    return yield* refuse("INVALID_ARGS", "send either Upload-Length, or Upload-Defer-Length: 1");
  }
  const [bytes, hasBody] = [declaredLength(request), hasTusBody(request)];
  if (!hasBody && (bytes ?? 0) > 0) return wrongType();
  const checksum = hasBody ? yield* checksumIn(request) : undefined;
  const { resumed, ...ticket } = yield* callPeer(platform, store, BeginUpload, {
    token,
    kind: "tus",
    size,
    root: yield* rootIn(request),
    metadata: yield* metadataIn(request),
    resume: !hasBody && request.headers.get(RESUME_HEADER) === "1",
    ifAbsent: wantsAbsent(request),
  });
  const location = { location: `${storePath(request)}/uploads/${ticket.id}` };
  if (!hasBody && !resumed && size !== 0) return answer(201, { ...ticket, offset: 0 }, location);
  const delivering = deliver(uploader, ticket.id, hasBody ? { offset: 0, bytes, checksum } : {});
  // A client that gets no Location cannot come back to the upload.
  const abort = Effect.ignore(callPeer(platform, store, AbortUpload, { id: ticket.id }));
  return answer(201, yield* resumed ? delivering : Effect.onError(delivering, () => abort), location);
});

const head: Handler = Effect.fnUntraced(function* (uploader, id) {
  const outcome = yield* deliver(uploader, id, {});
  const size = outcome.stored?.size ?? outcome.size;
  return answer(200, outcome, {
    ...(size === undefined ? { "upload-defer-length": "1" } : { "upload-length": String(size) }),
    ...(outcome.metadata !== undefined && { "upload-metadata": outcome.metadata }),
  });
});

const patch: Handler = Effect.fnUntraced(function* (uploader, id) {
  const { request } = uploader;
  if (!hasTusBody(request)) return wrongType();
  const offset = yield* countIn(request, "Upload-Offset");
  if (offset === undefined) return yield* refuse("INVALID_ARGS", "a PATCH needs Upload-Offset");
  const order = {
    offset,
    bytes: declaredLength(request),
    size: yield* countIn(request, "Upload-Length"),
    root: yield* rootIn(request),
    checksum: yield* checksumIn(request),
  };
  return answer(204, yield* deliver(uploader, id, order));
});

const terminate: Handler = ({ platform, store, token }, id) =>
  Effect.as(callPeer(platform, store, AbortUpload, { token, id }), new Response(null, { status: 204 }));

const ON_COLLECTION = new Map([["POST", create]]);
const ON_UPLOAD = new Map([
  ["HEAD", head],
  ["PATCH", patch],
  ["DELETE", terminate],
]);

export const serveTus = Effect.fnUntraced(function* (
  request: Request,
  platform: Platform,
): Effect.fn.Return<Response, StatusError> {
  const method = request.headers.get("x-http-method-override")?.toUpperCase() ?? request.method;
  if (method === "OPTIONS") return new Response(null, { status: 204, headers: CAPABILITIES });
  const uploader = yield* uploaderOf(request, platform);
  const id = pathOf(request).split("/").slice(5).join("/");
  const handlers = id === "" ? ON_COLLECTION : ON_UPLOAD;
  const handler = handlers.get(method);
  if (handler === undefined) {
    const allow = ["OPTIONS", ...handlers.keys()].join(", ");
    return problem({ status: "NOT_SUPPORTED", message: `this route takes ${allow}` }, { allow });
  }
  if (request.headers.get("tus-resumable") !== TUS_VERSION) {
    const message = `send the header Tus-Resumable: ${TUS_VERSION}`;
    return problem({ status: "NOT_SUPPORTED", message }, { "tus-version": TUS_VERSION }, 412);
  }
  if (id !== "" && !/^[0-9a-f]{32}$/.test(id)) return yield* refuse("NOT_FOUND", "there is no such upload");
  return yield* handler(uploader, id);
});
