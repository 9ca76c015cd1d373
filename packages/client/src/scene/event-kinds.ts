import type { MouseEvent, ObservedPointer, TouchEvent } from "@berth/protocol/scene/sources";
import type { EventKind } from "./source.ts";

const isLast = (phase: string | undefined): boolean => phase === "REMOVE" || phase === "CANCEL";

/** A touch is over once it has both its last sample and its result, so its ending holds whichever is missing. */
export const TOUCH: EventKind<TouchEvent> = {
  begins: ({ pointerSample }) => pointerSample?.phase === "ADD",
  endingAfter({ timestamp, injector, streamId, pointerSample, interactionResult }, before) {
    if (interactionResult?.status === "DENIED") return null;
    const interaction = pointerSample?.interaction;
    const missing: Partial<TouchEvent> | undefined =
      before ??
      (interaction && {
        pointerSample: { interaction, phase: "CANCEL", positionInViewport: [0, 0] },
        interactionResult: { interaction, status: "DENIED" },
      });
    const ending = {
      pointerSample: isLast(pointerSample?.phase) ? undefined : missing?.pointerSample,
      interactionResult: interactionResult ? undefined : missing?.interactionResult,
    };
    return ending.pointerSample || ending.interactionResult ? { timestamp, injector, streamId, ...ending } : null;
  },
  positionInViewport: ({ pointerSample: sample }) =>
    sample?.phase === "CANCEL" ? undefined : sample?.positionInViewport,
};

export const MOUSE: EventKind<MouseEvent> = {
  begins: ({ streamInfo }) => streamInfo?.status === "ENTERED",
  endingAfter({ timestamp, injector, streamId, streamInfo }, before) {
    if (streamInfo === undefined) return before ?? null;
    if (streamInfo.status === "EXITED") return null;
    return { timestamp, injector, streamId, streamInfo: { ...streamInfo, status: "EXITED" } };
  },
  positionInViewport: ({ pointerSample }) => pointerSample?.positionInViewport,
};

export const OBSERVED: EventKind<ObservedPointer> = {
  begins: ({ phase }) => phase === "ADD",
  endingAfter: ({ timestamp, injector, streamId, deviceType, phase }) =>
    isLast(phase) ? null : { timestamp, injector, streamId, deviceType, phase: "CANCEL" },
  positionInViewport: () => undefined,
};
