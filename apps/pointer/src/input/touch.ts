import { refuse, type StatusError } from "@berth/protocol/error";
import type { Interaction } from "@berth/protocol/scene/shapes";
import type { ResponseType, TouchEvent } from "@berth/protocol/scene/sources";
import { TouchKind } from "../kinds.ts";
import { ancestry, isConnectedIn, type ViewNode } from "../tree/view.ts";
import { type Contender, type Contest, forfeiters, hasDeadline, isHold, judge, nextRound, record } from "./contest.ts";
import { isLast, type Move } from "./device.ts";
import type { Origin, Owed } from "./inbox.ts";
import { Receivers, type Surroundings } from "./receivers.ts";

/** A finger's stream, until it has both ended and been decided. Once it is, the contenders are its winners. */
export interface Touch extends Contest {
  readonly interaction: Interaction;
  readonly target: number;
  /** The view that the ADD hit. */
  readonly hit: number | undefined;
  origin: Origin;
  decided: boolean;
}

const result = ({ origin, interaction }: Touch, status: "GRANTED" | "DENIED"): TouchEvent => ({
  ...origin,
  interactionResult: { interaction, status },
});

const cancellation = ({ origin, interaction }: Touch): TouchEvent => ({
  ...origin,
  timestamp: "0",
  pointerSample: { interaction, phase: "CANCEL", positionInViewport: [0, 0] },
});

/** Takes touch samples to the views that contend for them, and runs the contests. */
export class TouchDispatch extends Receivers<TouchEvent> {
  streams = new Map<number, Touch>();

  constructor(around: Surroundings) {
    super(TouchKind, around);
  }

  /** Gives the view that the stream belongs to. */
  dispatch(move: Move): ViewNode | undefined {
    const { device, origin, sample } = move;
    const { phase, positionInViewport } = sample;
    const touch = phase === "ADD" ? this.#begin(move) : this.streams.get(origin.streamId);
    if (touch === undefined) return undefined;
    touch.origin = origin;
    nextRound(touch, isLast(sample), Date.now());

    const isUncontested = phase === "ADD" && touch.decided;
    const pointerSample = { interaction: touch.interaction, phase, positionInViewport };
    const event = { ...(isUncontested ? result(touch, "GRANTED") : origin), pointerSample };
    const afterLast = touch.decided ? null : result(touch, "DENIED");
    const letter = {
      event,
      round: touch.round,
      isMove: phase === "CHANGE",
      ending: phase === "ADD" ? cancellation(touch) : touch.ended ? afterLast : undefined,
      introduction: { deviceInfo: { id: device.config.deviceId } },
    };
    for (const { source } of touch.contenders) {
      const view = phase === "CANCEL" ? undefined : this.viewOf(source);
      this.send(source, { ...letter, viewParameters: view && device.parametersOf(view) });
    }
    this.#settle(touch, []);
    return this.around.views.byId(touch.hit);
  }

  /** Ends a stream whose Device has gone. Its contest goes on, with the CANCEL as its last round. */
  cancel(streamId: number): void {
    const touch = this.streams.get(streamId);
    if (touch === undefined) return;
    nextRound(touch, true, Date.now());
    for (const { source } of touch.contenders) this.#sendCancel(touch, source);
    this.#settle(touch, []);
  }

  /** Takes a source's response to one sample. After the contest it changes nothing. */
  respond(source: string, [stream, round]: NonNullable<Owed>, type: ResponseType): void {
    const touch = this.streams.get(stream);
    const contender = touch?.contenders.find((each) => each.source === source);
    if (touch === undefined || contender === undefined || touch.decided) return;
    if (type !== "NO") record(touch, contender, { round, type }, Date.now());
    this.#settle(touch, type === "NO" ? [contender] : []);
  }

  /** UpdateResponse. Gives the reason if it is not allowed. */
  replaceHold(source: string, { interactionId }: Interaction, type: ResponseType | undefined): StatusError | undefined {
    const touch = this.streams.get(interactionId);
    const contender = touch?.contenders.find((each) => each.source === source);
    if (touch === undefined || contender === undefined) {
      return refuse("BAD_STATE", `interaction ${interactionId} is unknown to this source, lost, or won and over`);
    }
    if (type === undefined || isHold(type)) return refuse("INVALID_ARGS", "the new response needs a type, and no hold");
    const last = contender.answers.at(-1);
    if (!touch.ended || last?.round !== touch.round || !isHold(last.type)) {
      return refuse("BAD_STATE", "only a hold that answered the stream's last sample can be replaced");
    }
    this.respond(source, [interactionId, touch.round], type);
    return undefined;
  }

  /** Denies contenders that are out of time. True while some contest has a deadline. */
  expire(now: number): boolean {
    for (const touch of this.streams.values()) if (!touch.decided) this.#settle(touch, forfeiters(touch, now));
    return [...this.streams.values()].some((touch) => !touch.decided && hasDeadline(touch));
  }

  /** A view that has left the target loses its contest, or has the stream that it won cancelled. */
  treeChanged(): void {
    for (const touch of this.streams.values()) {
      const target = this.around.views.byId(touch.target);
      const gone = touch.contenders.filter(({ source }) => !isConnectedIn(target, this.viewOf(source)));
      if (!touch.ended) for (const { source } of gone) this.#sendCancel(touch, source);
      this.#settle(touch, gone);
    }
  }

  protected withdraw(source: string): void {
    for (const touch of this.streams.values()) {
      touch.contenders = touch.contenders.filter((each) => each.source !== source);
      this.#settle(touch, []);
    }
  }

  #begin({ device, origin, sample }: Move): Touch {
    const hit = device.viewAt(sample.positionInViewport);
    const views = hit === undefined ? [] : ancestry(hit, device.target).reverse();
    const sources = views.flatMap((view) => this.sourcesOn(view));
    const touch: Touch = {
      interaction: { deviceId: device.config.deviceId, pointerId: sample.pointerId, interactionId: origin.streamId },
      target: device.target.id,
      hit: hit?.id,
      origin,
      decided: device.isExclusive || sources.length <= 1,
      contenders: sources.map((source) => ({ source, answers: [], owesSince: null })),
      round: 0,
      ended: false,
      heldSince: null,
    };
    this.streams.set(origin.streamId, touch);
    return touch;
  }

  #sendCancel(touch: Touch, source: string): void {
    const ending = touch.decided ? null : result(touch, "DENIED");
    this.send(source, { event: cancellation(touch), round: touch.round, ending });
  }

  /** Removes `leaving`, judges what can be judged, and tells each contender its result. */
  #settle(touch: Touch, leaving: readonly Contender[]): void {
    if (leaving.length > 0) touch.contenders = touch.contenders.filter((each) => !leaving.includes(each));
    if (!touch.decided) {
      const winner = judge(touch, Date.now());
      const beaten = winner === undefined ? [] : touch.contenders.filter((each) => each !== winner);
      for (const { source } of [...leaving, ...beaten]) {
        this.send(source, { event: result(touch, "DENIED"), ending: null });
      }
      if (winner !== undefined) {
        this.send(winner.source, { event: result(touch, "GRANTED"), ending: touch.ended ? null : undefined });
        touch.contenders = [winner];
      }
      touch.decided = winner !== undefined || touch.contenders.length === 0;
    }
    if (touch.decided && touch.ended) this.streams.delete(touch.origin.streamId);
  }
}
