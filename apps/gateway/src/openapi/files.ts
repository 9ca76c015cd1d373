import { Listing } from "@berth/protocol/volume/attributes";
import { BINARY, type Json, jsonContent, jsonSchema, NAME, operation, parameter, READ_CONDITIONS } from "./parts.ts";

const tag = "volumes";
const security = [{ bearer: [] }, { basic: [] }];
const PARENTS = parameter("query", "parents", "Make the missing directories above it.", "boolean");
const IF_MATCH = parameter("header", "If-Match", "Answer 412 unless the ETag matches.");

export const filePaths = (): Json => ({
  "/v1/volumes/{name}/files/{path}": {
    description:
      "The same URL speaks WebDAV classes 1 and 2, whose methods OpenAPI 3.1 cannot list: " +
      "MKCOL (which also takes `parents`), PROPFIND, PROPPATCH, COPY, MOVE, LOCK and UNLOCK.",
    parameters: [
      NAME,
      parameter("path", "path", "Relative to the token's root. Each name is percent-encoded; the slashes are not."),
    ],
    get: operation({
      tag,
      security,
      id: "getFile",
      summary: "Read a file, or list or watch a directory",
      parameters: [
        ...READ_CONDITIONS,
        parameter("query", "download", "Send the file as an attachment.", "boolean"),
        parameter("query", "after", "For a listing: the `next` of the page before."),
        parameter("query", "limit", "For a listing: the most entries in the page.", "integer"),
        parameter("query", "watch", "Send the directory's changes as server-sent events.", "boolean"),
        parameter("query", "recursive", "With `watch`: the whole subtree.", "boolean"),
        parameter("query", "existing", "With `watch`: begin with the entries that are there.", "boolean"),
      ],
      answers: {
        200: [
          "The file, one page of the listing, or the events.",
          { ...BINARY, ...jsonContent(jsonSchema(Listing)), "text/event-stream": { schema: { type: "string" } } },
        ],
        206: ["The range.", BINARY],
        304: "The caller's copy is current.",
      },
    }),
    head: operation({
      tag,
      security,
      id: "headFile",
      summary: "Read a file's size and ETag",
      answers: { 200: "The headers of a GET." },
    }),
    put: operation({
      tag,
      security,
      id: "putFile",
      summary: "Create or replace a file",
      description: "The new content takes the old one's place only once it is whole.",
      parameters: [PARENTS, IF_MATCH, parameter("header", "If-None-Match", "`*` answers 412 if the file exists.")],
      body: BINARY,
      answers: { 201: "The file was created.", 204: "The file was replaced." },
    }),
    delete: operation({
      tag,
      security,
      id: "deleteFile",
      summary: "Remove a file, or a directory with all that is in it",
      parameters: [IF_MATCH],
      answers: { 204: "It is gone." },
    }),
  },
  "/v1/volumes/{name}/handles/{connection}/{handle}": {
    parameters: [
      NAME,
      parameter("path", "connection", "A connection of the caller's token."),
      parameter("path", "handle", "The number of a file handle with WRITE_BYTES.", "integer"),
    ],
    put: operation({
      tag,
      id: "putPart",
      summary: "Write a body into an open file",
      description:
        "For content too large for one request: write the parts into an unnamed temporary file, then call WriteFile with `from`.",
      parameters: [{ ...parameter("query", "offset", "Where the body goes in the file.", "integer"), required: true }],
      body: BINARY,
      answers: {
        200: [
          "All of it is stored.",
          jsonContent({ type: "object", properties: { actualCount: { type: "integer" } } }),
        ],
      },
    }),
  },
});
