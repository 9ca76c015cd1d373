import { BlobStore, StoredBlob } from "@berth/protocol/blobs/store";
import { TUS_MEDIA_TYPE, TUS_VERSION } from "@berth/protocol/blobs/tus";
import { BINARY, type Json, jsonContent, jsonSchema, NAME, operation, parameter, READ_CONDITIONS } from "./parts.ts";

const tag = "blobs";
const TUS = { ...parameter("header", "Tus-Resumable", `Always ${TUS_VERSION}.`), required: true };
const TUS_BODY = { [TUS_MEDIA_TYPE]: { schema: { type: "string", format: "binary" } } };
const UPLOAD_HEADERS = [
  TUS,
  parameter("header", "Upload-Length", "The blob's size.", "integer"),
  parameter("header", "Upload-Checksum", "The algorithm and base64 digest of this request's body."),
  parameter("header", "Berth-Root", "The root that the content must have."),
];
const IF_ABSENT = parameter("header", "If-None-Match", "`*` refuses content that the store has, before it is sent.");

function uploadPaths(): Json {
  return {
    "/v1/blobs/{name}/uploads": {
      parameters: [NAME],
      options: operation({
        tag,
        id: "describeTus",
        summary: "List the tus extensions",
        security: [],
        answers: { 204: "In `Tus-Extension`." },
      }),
      post: operation({
        tag,
        id: "createUpload",
        summary: "Begin a resumable upload (tus 1.0)",
        parameters: [
          ...UPLOAD_HEADERS,
          parameter("header", "Upload-Defer-Length", "1 if the size is not known yet.", "integer"),
          parameter("header", "Upload-Metadata", "Kept, and given back by HEAD."),
          parameter(
            "header",
            "Berth-Resume",
            "1 asks for an unfinished upload of the same root, length and `sub`.",
            "integer",
          ),
        ],
        body: TUS_BODY,
        answers: { 201: "The upload is at `Location`." },
      }),
    },
    "/v1/blobs/{name}/uploads/{id}": {
      parameters: [NAME, parameter("path", "id", "From the `Location` of its creation.")],
      head: operation({
        tag,
        id: "headUpload",
        summary: "Ask how much is stored",
        parameters: [TUS],
        answers: { 200: "In `Upload-Offset`. A finished upload has `Berth-Root`." },
      }),
      patch: operation({
        tag,
        id: "patchUpload",
        summary: "Add bytes to an upload",
        parameters: [
          ...UPLOAD_HEADERS,
          { ...parameter("header", "Upload-Offset", "Where the body goes.", "integer"), required: true },
        ],
        body: TUS_BODY,
        answers: { 204: "All of the body is stored. The last one has `Berth-Root`." },
      }),
      delete: operation({
        tag,
        id: "deleteUpload",
        summary: "Abandon an upload",
        parameters: [TUS],
        answers: { 204: "It is gone." },
      }),
    },
  };
}

export function blobPaths(): Json {
  const stored = { 201: ["The blob is stored and readable.", jsonContent(jsonSchema(StoredBlob))] } as const;
  return {
    "/v1/blobs/{name}": {
      parameters: [NAME],
      post: operation({ tag, id: "postBlob", summary: "Store the body as a blob", body: BINARY, answers: stored }),
      get: operation({
        tag,
        id: "listBlobs",
        summary: "List the store's blobs",
        parameters: [
          parameter("query", "after", "The `next` of the page before."),
          parameter("query", "limit", "The most blobs in the page.", "integer"),
        ],
        answers: { 200: ["One page.", jsonContent(jsonSchema(BlobStore.methods.List.result))] },
      }),
    },
    "/v1/blobs/{name}/{root}": {
      parameters: [NAME, parameter("path", "root", "The content's Merkle root, as 64 hex digits.")],
      get: operation({
        tag,
        id: "getBlob",
        summary: "Read a blob, verified against its root",
        parameters: READ_CONDITIONS,
        answers: { 200: ["The content.", BINARY], 206: ["The range.", BINARY], 304: "The caller's copy is current." },
      }),
      head: operation({
        tag,
        id: "headBlob",
        summary: "Read a blob's size",
        answers: { 200: "The headers of a GET." },
      }),
      put: operation({
        tag,
        id: "putBlob",
        summary: "Store the body if it has this root",
        parameters: [IF_ABSENT],
        body: BINARY,
        answers: stored,
      }),
      delete: operation({ tag, id: "deleteBlob", summary: "Remove a blob", answers: { 204: "It is gone." } }),
    },
    ...uploadPaths(),
  };
}
