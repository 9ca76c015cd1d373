import { apply, type Point } from "@berth/protocol/scene/geometry";
import type { Injector, MouseEvent, TouchEvent } from "@berth/protocol/scene/sources";
import type { Located } from "../scene/source.ts";
import { DETENT_PIXELS } from "./buttons.ts";
import { Cursor } from "./cursor.ts";

import { covers, layoutOf } from "./layout.ts";
import { RemotePointer } from "./remote-pointer.ts";

interface Visitor {
  readonly pointer: RemotePointer;
  readonly cursor: Cursor | undefined;
  /** In the view. */
  position: Point;
}

const FINGER = [1];

/** Turns a view's events into pointers and cursors on its element. */
export class Replay {
  readonly #element: HTMLElement;
  readonly #drawsCursors: boolean;
  /** By stream id. */
  readonly #visitors = new Map<number, Visitor>();
  /** The samples of each touch that this view has not won yet. */
  readonly #contested = new Map<number, Located<TouchEvent>[]>();

  constructor(element: HTMLElement, drawsCursors: boolean) {
    this.#element = element;
    this.#drawsCursors = drawsCursors;
  }

  mouse({ streamId, injector, position, pointerSample: sample }: Located<MouseEvent>): void {
    if (position === undefined || sample === undefined) {
      this.#remove(streamId);
      return;
    }
    const pointer = this.#move(streamId, "mouse", injector, position, sample.pressedButtons ?? []);
    const right = sample.scrollHPhysicalPixel ?? (sample.scrollH ?? 0) * DETENT_PIXELS;
    const up = sample.scrollVPhysicalPixel ?? (sample.scrollV ?? 0) * DETENT_PIXELS;
    if (right !== 0 || up !== 0) pointer.wheel(right, -up || 0);
  }

  touch(event: Located<TouchEvent>): void {
    const { streamId, pointerSample, interactionResult } = event;
    if (pointerSample?.phase === "ADD") this.#contested.set(streamId, []);
    const held = this.#contested.get(streamId);
    held?.push(event);
    if (held === undefined) this.#finger(event);
    else if (interactionResult !== undefined) {
      this.#contested.delete(streamId);
      if (interactionResult.status === "GRANTED") for (const each of held) this.#finger(each);
    }
  }

  /** Keeps the cursors in their places when the element moves. */
  redraw(): void {
    for (const visitor of this.#visitors.values()) this.#draw(visitor);
  }

  /** Cancels every pointer. */
  clear(): void {
    for (const streamId of this.#visitors.keys()) this.#remove(streamId);
  }

  #finger({ streamId, injector, position, pointerSample }: Located<TouchEvent>): void {
    if (pointerSample === undefined) return;
    const isLifted = pointerSample.phase === "REMOVE";
    if (position !== undefined) this.#move(streamId, "touch", injector, position, isLifted ? [] : FINGER);
    if (position === undefined || isLifted) this.#remove(streamId);
  }

  #move(
    streamId: number,
    type: "mouse" | "touch",
    injector: Injector,
    position: Point,
    pressed: readonly number[],
  ): RemotePointer {
    const visitor = this.#visitors.get(streamId) ?? {
      pointer: new RemotePointer(this.#element, type, injector),
      cursor: this.#drawsCursors ? new Cursor(this.#element.ownerDocument, type, injector) : undefined,
      position,
    };
    this.#visitors.set(streamId, visitor);
    visitor.position = position;
    visitor.pointer.update(this.#draw(visitor), pressed);
    return visitor.pointer;
  }

  /** Gives the visitor's place in the window. */
  #draw({ cursor, position }: Visitor): Point {
    const point = apply(layoutOf(this.#element).toWindow, position);
    cursor?.moveTo(covers(this.#element, point) ? point : undefined);
    return point;
  }

  #remove(streamId: number): void {
    const visitor = this.#visitors.get(streamId);
    this.#visitors.delete(streamId);
    visitor?.cursor?.remove();
    visitor?.pointer.end();
  }
}
