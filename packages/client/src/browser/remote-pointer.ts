import type { Point } from "@berth/protocol/scene/geometry";
import type { Injector } from "@berth/protocol/scene/sources";
import { BUTTON_IDS, bitOf, domButton } from "./buttons.ts";
import { elementAt, scrollAlong } from "./elements.ts";
import { pathTo } from "./flat-tree.ts";
import { covers } from "./layout.ts";
import { admitPointer, type Capturable, forgetPointer, isAnotherDown } from "./pointer-capture.ts";

/** A finger that moves further than this, in CSS pixels, is no tap. */
const TAP_SLOP = 10;
const DOUBLE_CLICK_MS = 500;
const FOCUSABLE = "a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]";

const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

const injectors = new WeakMap<Event, Injector>();

/** Who sent an event that `bindView` replayed. Undefined for any other event. */
export function injectorOf(event: Event): Injector | undefined {
  return injectors.get(event);
}

/** One remote mouse or finger, replayed as DOM events on the elements inside `root`. Points are the window's. */
export class RemotePointer implements Capturable {
  captor: Element | undefined;
  readonly #id = admitPointer(this);
  readonly #root: Element;
  readonly #type: "mouse" | "touch";
  readonly #injector: Injector;
  #point: Point = [0, 0];
  #buttons = 0;
  /** From the element under the pointer up to the root. */
  #hovered: Element[] = [];
  /** Where each held button went down. */
  readonly #presses = new Map<number, { readonly path: Element[]; readonly point: Point }>();
  /** False for a press made during another's, and one whose `pointerdown` was prevented. */
  #sendsMouseEvents = true;
  #isPrimary = true;
  #travelled = 0;
  #lastClick: { readonly at: number; readonly point: Point; readonly count: number } | undefined;

  constructor(root: Element, type: "mouse" | "touch", injector: Injector) {
    this.#root = root;
    this.#type = type;
    this.#injector = injector;
  }

  get isDown(): boolean {
    return this.#buttons !== 0;
  }

  captureTo(element: Element | undefined): void {
    const [before, after] = [this.captor, pathTo(this.#root, element)[0]];
    if (before === after) return;
    this.captor = after;
    if (before !== undefined) this.#fire(before, "lostpointercapture");
    if (after !== undefined) this.#fire(after, "gotpointercapture");
  }

  /** The pointer is at `point` with these buttons held. */
  update(point: Point, pressed: readonly number[]): void {
    const buttons = pressed.reduce((bits, id) => bits | bitOf(id), 0);
    const movement = this.#hovered.length === 0 ? undefined : this.#point;
    this.#point = point;
    if (!this.isDown) {
      // Most drag code listens on the document and ignores `pointerId`, so it would follow a bystander's moves.
      this.#isPrimary = this.#sendsMouseEvents = !isAnotherDown(this);
      if (!this.#isPrimary && buttons === 0) return;
    }
    this.#hover(pathTo(this.#root, this.#target()));
    const [movementX, movementY] = movement ? [point[0] - movement[0], point[1] - movement[1]] : [0, 0];
    const hasMoved = movement ? movementX !== 0 || movementY !== 0 : this.#type === "mouse" && this.#isPrimary;
    if (hasMoved && (this.#isPrimary || this.isDown)) this.#both(this.#target(), "move", { movementX, movementY });
    for (const press of this.#presses.values())
      this.#travelled = Math.max(this.#travelled, distance(press.point, point));
    for (const id of BUTTON_IDS) {
      if (buttons & bitOf(id) & ~this.#buttons) this.#press(id);
      else if (~buttons & bitOf(id) & this.#buttons) this.#release(id);
    }
  }

  wheel(deltaX: number, deltaY: number): void {
    const target = elementAt(this.#root, this.#point);
    const event = new WheelEvent("wheel", { ...this.#init(), deltaX, deltaY });
    if (this.#dispatch(target, event)) scrollAlong(pathTo(this.#root, target), deltaX, deltaY);
  }

  /** The pointer is gone. What it holds is cancelled, with no click. */
  end(): void {
    if (this.isDown) {
      const [target, held] = [this.#target(), [...this.#presses.keys()]];
      this.#buttons = 0;
      this.#fire(target, "pointercancel", { cancelable: false });
      // Mouse events have no cancel, and code that knows only them would drag for ever.
      if (this.#sendsMouseEvents) for (const id of held) this.#fire(target, "mouseup", { button: domButton(id) });
      this.captureTo(undefined);
    }
    this.#hover([]);
    forgetPointer(this.#id);
  }

  #target(): Element {
    return pathTo(this.#root, this.captor)[0] ?? elementAt(this.#root, this.#point);
  }

  #hover(path: Element[]): void {
    const [before, [from], [to]] = [this.#hovered, this.#hovered, path];
    this.#hovered = path;
    if (from === to) return;
    const alone = { bubbles: false, cancelable: false, composed: false };
    if (from !== undefined) this.#both(from, "out", { relatedTarget: to });
    for (const left of before) if (!path.includes(left)) this.#both(left, "leave", { ...alone, relatedTarget: to });
    if (to !== undefined) this.#both(to, "over", { relatedTarget: from });
    for (const entered of path.toReversed()) {
      if (!before.includes(entered)) this.#both(entered, "enter", { ...alone, relatedTarget: from });
    }
  }

  #press(id: number): void {
    const [target, button, isFirst] = [this.#target(), domButton(id), !this.isDown];
    const path = pathTo(this.#root, target);
    this.#buttons |= bitOf(id);
    this.#presses.set(id, { path, point: this.#point });
    if (isFirst) this.#travelled = 0;
    if (this.#type === "touch") this.captor = target;
    // As in a browser, a second button is a move to pointer events, and a press of its own to mouse events.
    if (!this.#fire(target, isFirst ? "pointerdown" : "pointermove", { button }) && isFirst) {
      this.#sendsMouseEvents = false;
    }
    if (this.#sendsMouseEvents && this.#fire(target, "mousedown", { button, detail: this.#clickCount() })) {
      const focusable = path.find((element) => element.matches(FOCUSABLE));
      if (focusable instanceof HTMLElement) focusable.focus({ preventScroll: true });
    }
    if (id === 2) this.#fire(target, "contextmenu", { button });
  }

  #release(id: number): void {
    const [target, button, press] = [this.#target(), domButton(id), this.#presses.get(id)];
    const detail = this.#clickCount();
    this.#buttons &= ~bitOf(id);
    this.#presses.delete(id);
    this.#fire(target, this.isDown ? "pointermove" : "pointerup", { button });
    if (this.#sendsMouseEvents) this.#fire(target, "mouseup", { button, detail });
    if (!this.isDown) this.captureTo(undefined);

    const isSwipe = this.#type === "touch" && this.#travelled > TAP_SLOP;
    const clicked = pathTo(this.#root, target).find((element) => press?.path.includes(element));
    if (clicked === undefined || isSwipe || !covers(this.#root, this.#point) || !this.#mayClick(clicked)) return;
    this.#fire(clicked, id === 1 ? "click" : "auxclick", { button, detail });
    if (id !== 1) return;
    if (detail === 2) this.#fire(clicked, "dblclick", { button, detail });
    this.#lastClick = { at: performance.now(), point: this.#point, count: detail };
  }

  /** A label would pass the click on to its control, wherever that is. */
  #mayClick(element: Element): boolean {
    const control = element.closest("label")?.control;
    const isDisabled = element.closest("button:disabled, input:disabled, select:disabled, textarea:disabled") !== null;
    return !isDisabled && (!control || pathTo(this.#root, control).length > 0);
  }

  #clickCount(): number {
    const last = this.#lastClick;
    const repeats =
      last && performance.now() - last.at < DOUBLE_CLICK_MS && distance(last.point, this.#point) < TAP_SLOP;
    return repeats ? last.count + 1 : 1;
  }

  #both(target: Element, name: string, init: PointerEventInit): void {
    this.#fire(target, `pointer${name}`, { button: -1, ...init });
    if (this.#sendsMouseEvents) this.#fire(target, `mouse${name}`, init);
  }

  #init(): MouseEventInit {
    const [clientX, clientY] = this.#point;
    const place = { clientX, clientY, screenX: clientX, screenY: clientY, view: this.#root.ownerDocument.defaultView };
    return { bubbles: true, cancelable: true, composed: true, buttons: this.#buttons, ...place };
  }

  /** False if a listener prevented the default. */
  #fire(target: Element, type: string, init: PointerEventInit = {}): boolean {
    const pointer = { pointerId: this.#id, pointerType: this.#type, isPrimary: this.#isPrimary };
    const whole = { ...this.#init(), ...pointer, pressure: this.isDown ? 0.5 : 0, ...init };
    const isMouseEvent = type.startsWith("mouse") || type === "dblclick";
    return this.#dispatch(target, isMouseEvent ? new MouseEvent(type, whole) : new PointerEvent(type, whole));
  }

  /** An element that the page has moved out of the root gets nothing more. */
  #dispatch(target: Element, event: Event): boolean {
    injectors.set(event, this.#injector);
    return pathTo(this.#root, target).length === 0 || target.dispatchEvent(event);
  }
}
