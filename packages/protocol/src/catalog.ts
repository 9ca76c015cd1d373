import { BLOBS_PROTOCOLS } from "./blobs/protocols.ts";
import type { Method, Protocol } from "./method.ts";
import type { ResourceKind } from "./resource.ts";
import { SCENE_PROTOCOLS } from "./scene/protocols.ts";
import { TERMINAL_PROTOCOLS } from "./terminal/protocols.ts";
import { VOLUME_PROTOCOLS } from "./volume/protocols.ts";

/** Every method table, by kind of resource. OpenAPI and the reference pages are made from this. */
export const CATALOG: Readonly<Record<ResourceKind, readonly Protocol[]>> = {
  volume: VOLUME_PROTOCOLS,
  terminal: TERMINAL_PROTOCOLS,
  blobs: BLOBS_PROTOCOLS,
  scene: SCENE_PROTOCOLS,
};

export interface CatalogRow {
  readonly name: string;
  readonly method: Method;
  /** The names of the protocols that share this row. */
  readonly protocols: readonly string[];
}

/** Each distinct row of a kind's tables, once. */
export function rowsOf(kind: ResourceKind): CatalogRow[] {
  const rows: { name: string; method: Method; protocols: string[] }[] = [];
  for (const protocol of CATALOG[kind]) {
    for (const [name, method] of Object.entries(protocol.methods)) {
      const known = rows.find((row) => row.name === name && row.method === method);
      if (known === undefined) rows.push({ name, method, protocols: [protocol.name] });
      else known.protocols.push(protocol.name);
    }
  }
  return rows;
}
