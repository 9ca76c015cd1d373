import { apply, plainNumber } from "@berth/protocol/scene/geometry";
import type { ObservedPointer } from "@berth/protocol/scene/sources";
import { ObserverKind } from "../kinds.ts";
import { ancestry, contains, isConnectedIn, type ViewNode } from "../tree/view.ts";
import { isLast, type Move } from "./device.ts";
import { isSameList } from "./mouse.ts";
import { Receivers, type Surroundings } from "./receivers.ts";

/** A stream that somebody observes. Plain data, because checkpoints store it. */
export interface Sighting {
  readonly view: number;
  readonly buttons: readonly number[];
  readonly cancellation: ObservedPointer;
  observers: readonly string[];
}

/** Shows each sample to the observers of the view that it was for, and of the views above. */
export class ObserverDispatch extends Receivers<ObservedPointer> {
  streams = new Map<number, Sighting>();

  constructor(around: Surroundings) {
    super(ObserverKind, around);
  }

  dispatch({ device, origin, sample }: Move, hit: ViewNode | undefined): void {
    if (!this.isAnyOpen && this.streams.size === 0) return;
    const view = hit !== undefined && isConnectedIn(device.target, hit) ? hit : device.target;
    const last = this.streams.get(origin.streamId);
    const before = last?.observers ?? [];
    const observers = ancestry(view).flatMap((above) => this.sourcesOn(above));
    const buttons = sample.pressedButtons ?? [];
    const common = { ...origin, deviceType: device.config.deviceType };
    const cancellation: ObservedPointer = { ...common, phase: "CANCEL" };
    const ends = isLast(sample);

    for (const source of before) {
      if (!observers.includes(source)) this.send(source, { event: { ...common, phase: "REMOVE" }, ending: null });
    }
    for (const source of observers) {
      const [own, isNew] = [this.viewOf(source), !before.includes(source)];
      if (own === undefined || (isNew && ends)) continue;
      const [x, y] = apply(device.parametersOf(own).viewportToViewTransform, sample.positionInViewport);
      const event: ObservedPointer = {
        ...common,
        phase: isNew ? "ADD" : sample.phase,
        position: sample.phase === "CANCEL" ? undefined : [plainNumber(x), plainNumber(y)],
        view: view.record.name,
        pressedButtons: buttons.length > 0 ? buttons : undefined,
      };
      const isMove = event.phase === "CHANGE" && isSameList(buttons, last?.buttons ?? []);
      this.send(source, { event, isMove, ending: isNew ? cancellation : ends ? null : undefined });
    }
    if (ends || observers.length === 0) this.streams.delete(origin.streamId);
    else this.streams.set(origin.streamId, { view: view.id, buttons, cancellation, observers });
  }

  /** Ends a stream whose Device has gone. */
  cancel(streamId: number): void {
    const sighting = this.streams.get(streamId);
    if (sighting !== undefined) this.#drop(sighting, () => true);
    this.streams.delete(streamId);
  }

  treeChanged(): void {
    for (const sighting of this.streams.values()) {
      const view = this.around.views.byId(sighting.view);
      this.#drop(sighting, (own) => own === undefined || view === undefined || !contains(own, view));
    }
  }

  protected withdraw(source: string): void {
    for (const each of this.streams.values()) each.observers = each.observers.filter((other) => other !== source);
  }

  #drop(sighting: Sighting, matches: (observed: ViewNode | undefined) => boolean): void {
    const dropped = sighting.observers.filter((source) => matches(this.viewOf(source)));
    for (const source of dropped) this.send(source, { event: sighting.cancellation, ending: null });
    sighting.observers = sighting.observers.filter((source) => !dropped.includes(source));
  }
}
