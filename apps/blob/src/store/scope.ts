import { rootFault } from "@berth/protocol/blobs/root";
import { refuse, type StatusError } from "@berth/protocol/error";
import { Effect } from "effect";

/** What a token reaches: the whole store, or `only` one root. Handles store it. */
export interface Scope {
  readonly only?: string;
}

export function parseRoot(text: string): Effect.Effect<string, StatusError> {
  const fault = rootFault(text);
  return fault === undefined ? Effect.succeed(text.toLowerCase()) : refuse("INVALID_ARGS", fault);
}

export function scopeOf(path: string | undefined): Effect.Effect<Scope, StatusError> {
  return !path || path === "." ? Effect.succeed({}) : Effect.map(parseRoot(path), (only) => ({ only }));
}

const beyond = ({ only }: Scope): StatusError => refuse("ACCESS_DENIED", `the token opens only the blob ${only}`);

/** The root in lower case, if the scope reaches it. */
export function within(scope: Scope, text: string): Effect.Effect<string, StatusError> {
  return Effect.flatMap(parseRoot(text), (root) =>
    (scope.only ?? root) === root ? Effect.succeed(root) : beyond(scope),
  );
}

export function wholeStore(scope: Scope): Effect.Effect<void, StatusError> {
  return scope.only === undefined ? Effect.void : beyond(scope);
}
