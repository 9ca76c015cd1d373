import { apply, invert, type Point } from "@berth/protocol/scene/geometry";
import type { DeviceType, Phase } from "@berth/protocol/scene/shapes";
import { sleep } from "../core/timers.ts";
import { hasStatus } from "../error.ts";
import type { Device, Sample } from "../scene/device.ts";
import type { Scene } from "../scene/scene.ts";
import { BUTTON_IDS, bitOf, DETENT_PIXELS } from "./buttons.ts";
import { layoutOf } from "./layout.ts";

export interface CaptureOptions {
  /** Its token needs `r` and `x`. */
  readonly scene: Scene;
  /** The view that the element stands for. Default: the token's. */
  readonly target?: string;
  /** Input was lost. Capture goes on when the target is back. */
  readonly onError?: (error: unknown) => void;
}

export interface Capture extends AsyncDisposable {
  /** Releases every pointer, and stops. */
  close(): Promise<void>;
}

const RETRY_MS = 1000;
const LINE_PIXELS = 16;

function scrollOf({ deltaX, deltaY, deltaMode }: WheelEvent, pageHeight: number): Partial<Sample> {
  const unit = [1, LINE_PIXELS, pageHeight][deltaMode] ?? 1;
  const [right, up] = [deltaX * unit, -deltaY * unit];
  const detents = (pixels: number): number => Math.round(pixels / DETENT_PIXELS) || 0;
  return { scrollH: detents(right), scrollV: detents(up), scrollHPhysicalPixel: right, scrollVPhysicalPixel: up || 0 };
}

/**
 * Sends the real mouse, pen and fingers on `element` to a view. The element's box is stretched over the view's
 * bounds. Whatever is held is released when the window loses focus, is hidden or closes.
 */
export async function capture(element: HTMLElement, { scene, target, onError }: CaptureOptions): Promise<Capture> {
  const stop = new AbortController();
  const { signal } = stop;
  const devices: Partial<Record<DeviceType, Device>> = {};
  /** The DOM's ids of the fingers that are down. */
  const fingers = new Set<number>();
  let size = (await scene.root.call("GetTree", { view: target, depth: 0 })).views[0]?.size ?? [0, 0];
  let retryAt = 0;

  const register = async (): Promise<void> => {
    retryAt = Infinity;
    try {
      for (const deviceType of ["MOUSE", "TOUCH"] as const) {
        if (devices[deviceType] !== undefined && devices[deviceType].error === undefined) continue;
        const device = await scene.register({ deviceType, target, buttons: BUTTON_IDS });
        devices[deviceType] = device;
        device.onEnd((error) => signal.aborted || onError?.(error));
        if (signal.aborted) await device.close();
      }
    } finally {
      retryAt = Date.now() + RETRY_MS;
    }
  };

  const deviceOf = (type: DeviceType): Device | undefined => {
    if (devices[type]?.error === undefined) return devices[type];
    if (Date.now() >= retryAt) register().catch((error) => onError?.(error));
    return undefined;
  };

  const followSize = async (): Promise<void> => {
    while (!signal.aborted) {
      try {
        for await (const [view] of scene.watchTree({ view: target, depth: 0, signal })) {
          size = view?.size ?? size;
          deviceOf("MOUSE");
        }
      } catch (error) {
        if (!hasStatus(error, "NOT_FOUND")) return onError?.(error);
        await sleep(RETRY_MS);
      }
    }
  };

  const positionOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { size: own, toWindow } = layoutOf(element);
    const [x, y] = apply(invert(toWindow), [clientX, clientY]);
    const scale = (length: number, box: number): number => (length > 0 && box > 0 ? length / box : 1);
    return [x * scale(size[0], own[0]), y * scale(size[1], own[1])];
  };

  /** A browser reports moves once a frame. All that it merged into one go as one batch. */
  const partsOf = (event: PointerEvent): PointerEvent[] => {
    const parts = event.type === "pointermove" ? (event.getCoalescedEvents?.() ?? []) : [];
    return parts.length > 0 ? parts : [event];
  };

  const finger = (event: PointerEvent, phase: Phase): void => {
    const [device, pointerId] = [deviceOf("TOUCH"), event.pointerId >>> 0];
    if (phase === "ADD") fingers.add(pointerId);
    else if (phase !== "CHANGE") fingers.delete(pointerId);
    if (device === undefined || (phase === "ADD") === device.isOpen(pointerId)) return;
    device.send(...partsOf(event).map((part) => ({ pointerId, phase, position: positionOf(part) })));
  };

  const mouse = (parts: readonly MouseEvent[], more: Partial<Sample> = {}): void => {
    const [device, first] = [deviceOf("MOUSE"), parts[0]];
    if (device === undefined || first === undefined) return;
    const samples = parts.map((part): Sample => {
      const pressedButtons = BUTTON_IDS.filter((id) => part.buttons & bitOf(id));
      const relativeMotion: Point = [part.movementX || 0, part.movementY || 0];
      return { phase: "CHANGE", position: positionOf(part), pressedButtons, relativeMotion, ...more };
    });
    if (device.isOpen()) device.send(...samples);
    // A drag that began elsewhere, or was cancelled, must not arrive as a press.
    else if (first.buttons === 0 || first.type === "pointerdown") {
      device.send({ phase: "ADD", position: positionOf(first) }, ...samples);
    }
  };

  const end = (device: Device | undefined, pointerId: number, phase: Phase): void => {
    if (device?.isOpen(pointerId)) device.send({ pointerId, phase, position: [0, 0] });
  };
  const releaseAll = (): void => {
    end(devices.MOUSE, 0, "CANCEL");
    for (const pointerId of fingers) end(devices.TOUCH, pointerId, "CANCEL");
    fingers.clear();
  };

  const on = <Type extends keyof HTMLElementEventMap>(type: Type, run: (event: HTMLElementEventMap[Type]) => void) =>
    // Only real input: a page that also replays must not send that round again.
    element.addEventListener(type, (event) => event.isTrusted && run(event), { signal, passive: false });
  const isFinger = (event: PointerEvent): boolean => event.pointerType === "touch";
  const lose = (event: PointerEvent): void =>
    isFinger(event) ? finger(event, "CANCEL") : end(devices.MOUSE, 0, "CANCEL");

  try {
    await register();
  } catch (error) {
    stop.abort();
    await devices.MOUSE?.close();
    throw error;
  }
  retryAt = 0;
  void followSize();

  on("pointerdown", (event) => {
    element.setPointerCapture(event.pointerId);
    if (isFinger(event)) finger(event, "ADD");
    else mouse([event]);
  });
  on("pointermove", (event) => (isFinger(event) ? finger(event, "CHANGE") : mouse(partsOf(event))));
  on("pointerup", (event) => (isFinger(event) ? finger(event, "REMOVE") : mouse([event])));
  on("pointerleave", (event) => isFinger(event) || end(devices.MOUSE, 0, "REMOVE"));
  on("pointercancel", lose);
  on("lostpointercapture", (event) => event.target === element && (isFinger(event) || event.buttons) && lose(event));
  on("wheel", (event) => {
    event.preventDefault();
    mouse([event], scrollOf(event, element.clientHeight));
  });
  for (const type of ["contextmenu", "dragstart", "selectstart"] as const) on(type, (event) => event.preventDefault());
  const { ownerDocument } = element;
  for (const type of ["blur", "pagehide"]) ownerDocument.defaultView?.addEventListener(type, releaseAll, { signal });
  ownerDocument.addEventListener("visibilitychange", () => ownerDocument.hidden && releaseAll(), { signal });
  const { touchAction } = element.style;
  element.style.touchAction = "none";

  const close = async (): Promise<void> => {
    if (!signal.aborted) element.style.touchAction = touchAction;
    stop.abort();
    await Promise.all(Object.values(devices).map((device) => device.close()));
  };
  return { close, [Symbol.asyncDispose]: close };
}
