import { refuse, type StatusError } from "@berth/protocol/error";
import { toUtf8 } from "@berth/protocol/text";
import { type Capability, type Session, Sessions, Wakeups } from "@berth/runtime";
import { Effect, Result } from "effect";
import { targetOf } from "../http/target.ts";
import { Audience, overKey } from "./audience.ts";
import { ChangeLog } from "./change-log.ts";
import { holdsOf, keyOf, type Logged, onWire, overrun } from "./feed.ts";
import { type Cursor, Watchers, type WatchServices } from "./watchers.ts";

/** A comment goes out this often, which keeps proxies from closing the stream and shows a client that has gone. */
const HEARTBEAT_MS = 15_000;
const HEADERS = {
  "content-type": "text/event-stream",
  "cache-control": "no-store, no-transform",
  "x-content-type-options": "nosniff",
};

export function asksToWatch(request: Request): boolean {
  return request.method === "GET" && new URL(request.url).searchParams.has("watch");
}

/** An event's id is the cursor after it: the epoch, the position, and within the listing the path. */
function idOf(epoch: string, { position, after }: Pick<Cursor, "position" | "after">): string {
  return `${epoch}.${position}${after === undefined ? "" : `.${encodeURIComponent(after)}`}`;
}

function resume(
  id: string,
  epoch: string,
  { scope, directory, position: head }: Cursor,
): Effect.Effect<Cursor, StatusError> {
  const [, given, position, after] = /^(\w+)\.(\d{1,15})(?:\.(.*))?$/.exec(id) ?? [];
  const malformed = refuse("INVALID_ARGS", "Last-Event-ID is not an id that this stream gave");
  if (given === undefined) return malformed;
  if (given !== epoch || Number(position) > head)
    return overrun("the stream was away too long, or was of another directory");
  return Effect.try({
    try: () => ({
      scope,
      directory,
      position: Number(position),
      ...(after !== undefined && { after: decodeURIComponent(after) }),
    }),
    catch: () => malformed,
  });
}

function format(epoch: string, { position, after }: Cursor, changes: readonly Logged[]): string {
  const lines = changes.map((change, index) => {
    const listed = { position, after: change.event === "IDLE" ? undefined : change.path };
    const id = idOf(epoch, after === undefined ? { position: position + index + 1 } : listed);
    return `id: ${id}\ndata: ${JSON.stringify(onWire(change))}\n\n`;
  });
  return lines.join("");
}

const respond = Effect.fnUntraced(function* (
  request: Request,
  session: Session,
): Effect.fn.Return<Response, StatusError, Wakeups | WatchServices> {
  const wakeups = yield* Wakeups;
  const audience = yield* Audience;
  const watchers = yield* Watchers;
  const query = new URL(request.url).searchParams;
  const isSet = (name: string): boolean => !["false", "0", null].includes(query.get(name));
  const { start, path } = yield* targetOf(session, request);
  const now = yield* watchers.begin(start, path, isSet("recursive") ? "tree" : "entries");
  const handle = yield* session.open({ kind: "EventStream", rights: 0, holds: holdsOf(now), state: now });
  const epoch = yield* session.transact(Effect.sync(() => audience.linger(now)));
  const lastId = request.headers.get("last-event-id") || query.get("after");
  let cursor = lastId ? yield* resume(lastId, epoch, now) : { ...now, ...(isSet("existing") && { after: "" }) };
  yield* (yield* ChangeLog).read(keyOf(cursor), cursor.position);

  let wake = (): void => {};
  const stops = [keyOf(now), overKey(handle)].map((key) => wakeups.listen(key, () => wake()));
  const finish = (): void => {
    for (const stop of stops.splice(0)) stop();
    session.close();
    wake();
  };
  /** True if something happened before the time for a heartbeat, or the token's expiry. */
  const woken = (): Promise<boolean> =>
    new Promise((resolve) => {
      const timer = setTimeout(
        () => resolve(false),
        Math.min(HEARTBEAT_MS, session.connection.capability.exp * 1000 - Date.now()),
      );
      wake = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  const step = Effect.suspend(() => {
    if (audience.linger(now) !== epoch) return overrun("the client stopped reading");
    return watchers.advance(cursor);
  });

  const body = new ReadableStream<Uint8Array>({
    start: (controller) =>
      controller.enqueue(toUtf8(`retry: 1000\nevent: ready\nid: ${idOf(epoch, cursor)}\ndata: {}\n\n`)),
    cancel: finish,
    async pull(controller) {
      while (stops.length > 0) {
        const result = Effect.runSync(Effect.result(session.transact(step)));
        if (Result.isFailure(result)) {
          controller.enqueue(toUtf8(`event: end\ndata: ${JSON.stringify({ error: result.failure.failure })}\n\n`));
          break;
        }
        const { changes } = result.success;
        if (changes.length > 0) {
          controller.enqueue(toUtf8(format(epoch, cursor, changes)));
          cursor = result.success.cursor;
          if (changes.at(-1)?.event === "DELETED") break;
          return;
        }
        if (!(await woken())) return controller.enqueue(toUtf8(":\n\n"));
      }
      if (stops.length > 0) controller.close();
      finish();
    },
  });
  return new Response(body, { headers: HEADERS });
});

/** A directory's changes as server-sent events. */
export const watchDirectory = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
): Effect.fn.Return<Response, StatusError, Sessions | Wakeups | WatchServices> {
  const session = yield* (yield* Sessions).open(capability);
  return yield* Effect.onError(respond(request, session), () => Effect.sync(session.close));
});
