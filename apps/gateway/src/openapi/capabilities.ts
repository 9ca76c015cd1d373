import { Derived, DeriveRequest, GrantPage, Revoked, RevokeRequest, TokenInfo } from "@berth/protocol/capability";
import { type Json, jsonContent, jsonSchema, operation, parameter } from "./parts.ts";

const tag = "capabilities";

export const capabilityPaths = (): Json => ({
  "/v1/capabilities": {
    post: operation({
      tag,
      id: "deriveToken",
      summary: "Derive a narrower token",
      description: "The new token has no more rights, reach or time than the caller's, and ends when that does.",
      body: jsonContent(jsonSchema(DeriveRequest)),
      answers: { 201: ["The token and its claims.", jsonContent(jsonSchema(Derived))] },
    }),
    get: operation({
      tag,
      id: "inspectToken",
      summary: "Inspect the caller's token",
      answers: { 200: ["Its claims. An expired or revoked token gets 401.", jsonContent(jsonSchema(TokenInfo))] },
    }),
    delete: operation({
      tag,
      id: "revokeToken",
      summary: "Revoke a token",
      description: "Ends the token, its descendants and their open handles. With no body, the caller's own.",
      body: jsonContent(jsonSchema(RevokeRequest)),
      answers: { 200: ["The revocation is stored.", jsonContent(jsonSchema(Revoked))] },
    }),
  },
  "/v1/capabilities/grants": {
    get: operation({
      tag,
      id: "listGrants",
      summary: "List derived tokens",
      description: "The live tokens derived from the caller's; with ADMIN, all of the resource's.",
      parameters: [
        parameter("query", "res", "The resource, if the caller's is a * token."),
        parameter("query", "after", "The `next` of the page before."),
      ],
      answers: { 200: ["One page.", jsonContent(jsonSchema(GrantPage))] },
    }),
  },
});
