import { refuse, type StatusError } from "@berth/protocol/error";
import { holds, missing, type Rights } from "@berth/protocol/rights";
import type { Status } from "@berth/protocol/status";
import type { HandleToken } from "@berth/protocol/volume/node";
import { nameFault } from "@berth/protocol/volume/path";
import type { Handle, Handles, Invocation } from "@berth/runtime";
import { Effect } from "effect";
import { crossDevice } from "../tree/access.ts";
import { DirectoryKind, type DirectoryState } from "../tree/kinds.ts";

export function handleFor(
  handles: Handles["Service"],
  call: Invocation,
  token: HandleToken,
): Effect.Effect<Handle, StatusError> {
  const handle = typeof token === "number" ? call.connection.handles.get(token) : handles.byToken(token);
  if (handle !== undefined) return Effect.succeed(handle);
  if (typeof token === "string" && handles.isForeign(token)) return crossDevice();
  const epitaph = typeof token === "number" ? call.connection.epitaphs.get(token) : undefined;
  if (epitaph !== undefined) return refuse(epitaph.status, epitaph.message, epitaph.reason);
  return refuse("NOT_FOUND", "the token stands for no open handle");
}

/** The directory that a Rename, Link or LinkInto puts a name in. */
export const destinationFor = Effect.fnUntraced(function* (
  handles: Handles["Service"],
  call: Invocation,
  token: HandleToken,
  needs: Rights,
  denied: Status = "ACCESS_DENIED",
): Effect.fn.Return<Handle<DirectoryState>, StatusError> {
  const handle = yield* handleFor(handles, call, token);
  if (!DirectoryKind.is(handle)) return yield* refuse("NOT_DIR", "`dstParentToken` does not stand for a directory");
  if (holds(handle.rights, needs)) return handle;
  return yield* refuse(denied, `the destination directory's handle lacks ${missing(handle.rights, needs)}`);
});

export function checkName(name: string, status: Status = "INVALID_ARGS"): Effect.Effect<string, StatusError> {
  const fault = nameFault(name);
  return fault === undefined ? Effect.succeed(name) : refuse(status, fault);
}
