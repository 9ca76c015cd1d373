import {
  parseResource,
  type Resource,
  type ResourceKind,
  resourceNameFault,
  resourcePath,
} from "@berth/protocol/resource";
import { BerthError } from "../error.ts";
import type { Endpoint } from "./endpoint.ts";

/** Which resource a client object stands for: the one named, or else the one that its token names. */
export class ResourceRef {
  readonly endpoint: Endpoint;
  readonly #kind: ResourceKind;
  readonly #name: string | undefined;

  constructor(endpoint: Endpoint, kind: ResourceKind, name: string | undefined) {
    const fault = name === undefined ? undefined : resourceNameFault(name);
    if (fault !== undefined) throw new BerthError({ status: "INVALID_ARGS", message: fault });
    this.endpoint = endpoint;
    this.#kind = kind;
    this.#name = name;
  }

  /** With a token function and no name, known only once the function has been called. */
  get resource(): Resource {
    const named = parseResource(this.endpoint.credentials.claims?.res ?? "");
    const name = this.#name ?? (named?.kind === this.#kind ? named.name : undefined);
    if (name !== undefined) return { kind: this.#kind, name };
    throw new BerthError({
      status: "INVALID_ARGS",
      message: `the token names no single ${this.#kind}, so give a name`,
    });
  }

  /** The URL path under which the resource's routes lie. */
  readonly path = (): string => resourcePath(this.resource);
}
