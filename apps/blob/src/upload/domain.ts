import { refuse } from "@berth/protocol/error";
import { Domain, type Foundation, servePeer } from "@berth/runtime";
import { Effect, Layer } from "effect";
import { StopUpload, StoreSegment } from "../calls.ts";
import { Progress } from "./progress.ts";
import { Receiver } from "./receiver.ts";

const NO_HANDLES = refuse("NOT_SUPPORTED", "an upload has no handles; its store has");

const domain = Effect.map(Effect.all([Receiver, Progress]), ([receiver, progress]) =>
  Domain.of({
    isSpent: () => progress.phase() === "stopped",
    implementations: [],
    peerHandlers: [
      servePeer(StoreSegment, ({ index, data, last }) =>
        Effect.map(receiver.storeSegment(index, data, last), (manifest) => ({ manifest })),
      ),
      servePeer(StopUpload, () => Effect.as(receiver.stop, {})),
    ],
    root: () => NO_HANDLES,
    pin: () => NO_HANDLES,
  }),
);

export const uploadLayer: Layer.Layer<Domain | Receiver, never, Foundation> = Layer.effect(Domain, domain).pipe(
  Layer.provideMerge(Receiver.layer),
  Layer.provide(Progress.layer),
);
