import { RESOURCE_KINDS, RESOURCES } from "@berth/protocol/resource";
import { FailureSchema } from "@berth/protocol/schema";
import { Schema } from "effect";
import { blobPaths } from "./blobs.ts";
import { capabilityPaths } from "./capabilities.ts";
import { filePaths } from "./files.ts";
import { framePaths, frameSchemas, protocolIndex } from "./frames.ts";
import { type Json, jsonContent, jsonSchema, operation } from "./parts.ts";

const Problem = Schema.Struct({
  title: Schema.String,
  status: Schema.Int,
  detail: Schema.String,
  error: FailureSchema,
});
const Health = Schema.Struct({
  ok: Schema.Boolean,
  services: Schema.Record(
    Schema.String,
    Schema.Struct({ ok: Schema.Boolean, detail: Schema.optionalKey(Schema.String) }),
  ),
});

const health = (): Json =>
  operation({
    tag: "server",
    id: "health",
    summary: "Ask whether every service is ready",
    security: [],
    answers: {
      200: ["They are.", jsonContent(jsonSchema(Health))],
      503: ["One is not.", jsonContent(jsonSchema(Health))],
    },
  });

/** The API description. Its frames, methods and events come from the method tables. */
export function openApiDocument(): Json {
  return {
    openapi: "3.1.0",
    info: {
      title: "Berth",
      version: "1",
      description: "Files, terminals, verified uploads and pointer input, behind capability tokens.",
      license: { name: "MIT", identifier: "MIT" },
    },
    servers: [{ url: "/" }],
    security: [{ bearer: [] }],
    tags: [
      { name: "capabilities" },
      ...RESOURCE_KINDS.map((kind) => ({ name: RESOURCES[kind].collection, "x-berth-protocols": protocolIndex(kind) })),
      { name: "server" },
    ],
    paths: Object.assign(capabilityPaths(), ...RESOURCE_KINDS.map(framePaths), filePaths(), blobPaths(), {
      "/health": { get: health() },
    }),
    components: {
      securitySchemes: {
        bearer: { type: "http", scheme: "bearer", bearerFormat: "JWT" },
        basic: { type: "http", scheme: "basic", description: "The token is the password. File routes only." },
      },
      responses: {
        Problem: {
          description: "The request was refused.",
          content: { "application/problem+json": { schema: jsonSchema(Problem) } },
        },
      },
      schemas: Object.assign({}, ...RESOURCE_KINDS.map(frameSchemas)),
    },
  };
}
