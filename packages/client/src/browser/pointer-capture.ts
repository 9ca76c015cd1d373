/** Far above the ids that browsers give to real pointers. */
const FIRST_ID = 1_000_000;

export interface Capturable {
  readonly isDown: boolean;
  captor: Element | undefined;
  captureTo(element: Element | undefined): void;
}

const pointers = new Map<number, Capturable>();
let nextId = FIRST_ID;
let isPatched = false;

/**
 * Drag code calls `setPointerCapture` with the event's id, which throws for a pointer that the browser does not know.
 * So the three capture methods are wrapped to answer for remote pointers. Real ones are passed through.
 */
function patch(): void {
  const { prototype } = Element;
  const { setPointerCapture, releasePointerCapture, hasPointerCapture } = prototype;
  prototype.setPointerCapture = function (id) {
    if (id < FIRST_ID || id >= nextId) setPointerCapture.call(this, id);
    else if (pointers.get(id)?.isDown) pointers.get(id)?.captureTo(this);
  };
  prototype.releasePointerCapture = function (id) {
    if (id < FIRST_ID || id >= nextId) releasePointerCapture.call(this, id);
    else if (pointers.get(id)?.captor === this) pointers.get(id)?.captureTo(undefined);
  };
  prototype.hasPointerCapture = function (id) {
    return pointers.get(id)?.captor === this || hasPointerCapture.call(this, id);
  };
}

/** Gives the `pointerId` for a remote pointer. */
export function admitPointer(pointer: Capturable): number {
  if (!isPatched) patch();
  isPatched = true;
  pointers.set(nextId, pointer);
  return nextId++;
}

export function forgetPointer(id: number): void {
  pointers.delete(id);
}

/** True while a remote pointer other than `pointer` is pressed anywhere on the page. */
export function isAnotherDown(pointer: Capturable): boolean {
  return [...pointers.values()].some((other) => other !== pointer && other.isDown);
}
