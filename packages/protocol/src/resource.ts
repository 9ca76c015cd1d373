import { LIMITS } from "./limits.ts";
import { quote } from "./status.ts";
import { longerThan } from "./text.ts";

/** Each kind of resource, with its URL collection and the service that holds it. */
export const RESOURCES = {
  volume: { collection: "volumes", service: "filesystem" },
  terminal: { collection: "terminals", service: "pty" },
  blobs: { collection: "blobs", service: "blob" },
  scene: { collection: "scenes", service: "pointer" },
} as const;

export type ResourceKind = keyof typeof RESOURCES;
export type ServiceName = (typeof RESOURCES)[ResourceKind]["service"];
export const RESOURCE_KINDS = Object.keys(RESOURCES) as readonly ResourceKind[];

export interface Resource {
  readonly kind: ResourceKind;
  readonly name: string;
}

/** Why `name` cannot name a resource, or undefined if it can. */
export function resourceNameFault(name: string): string | undefined {
  if (name === "" || name === "." || name === "..") return `${quote(name)} cannot name a resource`;
  if (longerThan(name, LIMITS.resourceNameBytes))
    return `a resource name has at most ${LIMITS.resourceNameBytes} bytes`;
  if (/[/:\p{Cc}\p{Cs}]/u.test(name)) return `the resource name ${quote(name)} holds "/", ":" or a control character`;
  return undefined;
}

/** Reads the `KIND:NAME` form of a token's `res` claim. */
export function parseResource(text: string): Resource | undefined {
  const kind = RESOURCE_KINDS.find((candidate) => text.startsWith(`${candidate}:`));
  if (kind === undefined) return undefined;
  const name = text.slice(kind.length + 1);
  return resourceNameFault(name) === undefined ? { kind, name } : undefined;
}

export function formatResource({ kind, name }: { readonly kind: string; readonly name: string }): string {
  return `${kind}:${name}`;
}

/** The URL path under which a resource's routes lie. */
export function resourcePath({ kind, name }: Resource): string {
  return `/v1/${RESOURCES[kind].collection}/${encodeURIComponent(name)}`;
}
