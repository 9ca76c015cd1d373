import { refuse } from "@berth/protocol/error";
import { Connections, Handles, Ports, Sql } from "@berth/runtime";
import { Effect } from "effect";
import { Views } from "../tree/views.ts";
import { Checkpoints } from "./checkpoints.ts";
import { LiveDevice } from "./device.ts";
import { Router } from "./router.ts";
import { readSnapshot, type Snapshot } from "./snapshot.ts";

/** More streams than can begin between two checkpoints, so that no id is given twice. */
const UNSEEN_STREAMS = 2 ** 20;

const RESTARTED = refuse("BAD_STATE", "the scene restarted and cancelled the Device's streams; register again").failure;

type Needs = Ports | Sql | Handles | Connections | Views | Router | Checkpoints;

/**
 * Gives what to run once the surviving sockets are back. After hibernation input goes on where it was. After a
 * restart nothing queued is delivered, every open stream ends, and a Device whose state is in doubt closes.
 */
export const recovery: Effect.Effect<() => void, never, Needs> = Effect.gen(function* () {
  const { bootId, sockets } = yield* Ports;
  const sql = yield* Sql;
  const handles = yield* Handles;
  const views = yield* Views;
  const router = yield* Router;
  const checkpoints = yield* Checkpoints;
  // Read now: the runtime forgets who had a socket when it takes up the leases.
  const hadSockets = (yield* Connections).all().some(({ presence }) => presence === "socket");

  const load = (snapshot: Snapshot): void => {
    router.streamCount = snapshot.streamCount + (snapshot.fidelity === "exact" ? 0 : UNSEEN_STREAMS);
    router.touch.loadInboxes(snapshot.touch.inboxes);
    router.mouse.loadInboxes(snapshot.mouse.inboxes);
    router.observers.loadInboxes(snapshot.observers.inboxes);
    const devices = new Map(snapshot.devices);
    for (const handle of router.deviceHandles()) {
      const saved = devices.get(handle.id);
      if (saved !== undefined) router.devices.set(handle.id, new LiveDevice(handle, views, saved));
    }
  };

  const goOn = (snapshot: Snapshot): void => {
    router.touch.streams = new Map(snapshot.touch.streams);
    router.mouse.streams = new Map(snapshot.mouse.streams);
    router.observers.streams = new Map(snapshot.observers.streams);
    for (const { handle, streams } of router.devices.values()) if (streams.size > 0) router.fitLease(handle.connection);
  };

  const cancelAll = ({ fidelity }: Snapshot): void => {
    for (const kind of router.kinds) for (const source of kind.sources()) kind.cutOff(source, fidelity === "partial");
    for (const handle of router.deviceHandles()) {
      if (fidelity !== "exact" || router.devices.get(handle.id)?.streams.size) handles.close(handle, RESTARTED);
    }
    checkpoints.changed();
  };

  return () => {
    const snapshot = readSnapshot(sql);
    if (snapshot === undefined) return;
    const hibernated = sockets.all().length > 0 || (snapshot.bootId === bootId && !hadSockets);
    const { touch, mouse, observers } = snapshot;
    const isIdle = [touch, mouse, observers].every(
      ({ streams, inboxes }) => streams.length === 0 && inboxes.every(([, inbox]) => !inbox.queue?.length),
    );
    sql.transaction(() => {
      load(snapshot);
      if (snapshot.fidelity === "exact" && (hibernated || isIdle)) goOn(snapshot);
      else cancelAll(snapshot);
    });
  };
});
