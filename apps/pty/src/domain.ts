import { refuse, type StatusError } from "@berth/protocol/error";
import { type Capability, Domain, type Foundation, Lifecycle, Sql, Wakeups } from "@berth/runtime";
import { Effect, Layer } from "effect";
import { clientMethods } from "./methods/client.ts";
import { serverMethods } from "./methods/server.ts";
import { viewerMethods } from "./methods/viewer.ts";
import { Checkpoints } from "./store/checkpoints.ts";
import { Clients } from "./terminal/clients.ts";
import { Keyboard } from "./terminal/keyboard.ts";
import { TerminalKind } from "./terminal/kinds.ts";
import { Pace } from "./terminal/pace.ts";
import { People, removed } from "./terminal/people.ts";
import { Screen } from "./terminal/screen.ts";
import { BLANK, State } from "./terminal/state.ts";
import { WAKE } from "./terminal/wake.ts";

const services = Layer.mergeAll(Clients.layer, Keyboard.layer, Pace.layer, People.layer).pipe(
  Layer.provideMerge(Screen.layer),
  Layer.provideMerge(State.layer),
  Layer.provideMerge(Checkpoints.layer),
);

const domain = Effect.gen(function* () {
  const sql = yield* Sql;
  const wakeups = yield* Wakeups;
  const lifecycle = yield* Lifecycle;
  const checkpoints = yield* Checkpoints;
  const state = yield* State;
  const people = yield* People;

  // Bans stay, as revocations do.
  lifecycle.onDestroy(() => {
    state.change(BLANK);
    checkpoints.erase();
    sql.run("DELETE FROM snapshot");
  });

  const admit = (capability: Capability, path: string | undefined): Effect.Effect<void, StatusError> =>
    Effect.suspend(() => {
      if (path) return refuse("INVALID_ARGS", "a token for a terminal has no `path`");
      if (capability.pin !== undefined && Number(capability.pin) !== lifecycle.firstId()) {
        return refuse("PEER_CLOSED", "the terminal that this token was derived for was destroyed", "DESTROYED");
      }
      return people.standingOf(capability) === "REMOVED" ? removed() : Effect.void;
    });

  return Domain.of({
    implementations: [yield* serverMethods, yield* clientMethods, yield* viewerMethods],
    root: (capability) =>
      Effect.map(admit(capability, capability.path), () => {
        wakeups.wake(WAKE.state);
        const handle = TerminalKind.init({ rights: capability.rights, state: { cursor: 0 } });
        return { id: String(lifecycle.firstId()), handle };
      }),
    pin: (parent, path) => Effect.map(admit(parent, path), () => ({ pin: String(lifecycle.firstId()) })),
  });
});

export const terminalLayer: Layer.Layer<Domain, never, Foundation> = Layer.provide(
  Layer.effect(Domain, domain),
  services,
);
