import { IDENTITY, invert, multiply } from "@berth/protocol/scene/geometry";
import { sleep } from "../core/timers.ts";
import type { Scene, ViewOptions } from "../scene/scene.ts";
import type { View } from "../scene/view.ts";
import { layoutOf, onLayout } from "./layout.ts";
import { Replay } from "./replay.ts";

export interface BindViewOptions {
  /** Its token needs `r` and `w`. */
  readonly scene: Scene;
  /** A view of this name is replaced, so that a page can be reloaded. */
  readonly name: string;
  /** Another bound element, or the name of a view whose coordinates are the window's. Default: the token's view. */
  readonly parent?: BoundView | string;
  /** False draws no cursors. */
  readonly cursors?: boolean;
  /** The view has ended other than by `close`, and the element gets no more input. */
  readonly onError?: (error: unknown) => void;
}

export interface BoundView extends AsyncDisposable {
  readonly name: string;
  readonly element: HTMLElement;
  readonly view: View;
  /** Cancels the remote pointers, and destroys the view. */
  close(): Promise<void>;
}

/** Each update is stored, so a scrolling page sends one this often at most. */
const UPDATE_MS = 250;

/**
 * Makes `element` a view that follows its layout, and replays the view's input on it and its descendants as pointer,
 * mouse, click and wheel events.
 */
export async function bindView(element: HTMLElement, options: BindViewOptions): Promise<BoundView> {
  const { scene, name, parent, cursors = true, onError } = options;
  const outer = typeof parent === "object" ? parent : { name: parent, element: undefined };
  const measure = (): Pick<ViewOptions, "size" | "transform"> => {
    const { size, toWindow } = layoutOf(element);
    const toParent = multiply(outer.element ? invert(layoutOf(outer.element).toWindow) : IDENTITY, toWindow);
    return { size, transform: toParent };
  };

  let sent = measure();
  const view = await scene.createView({ name, parent: outer.name, ...sent, replace: true });
  const [touch, mouse] = await Promise.all([view.touch(), view.mouse()]).catch(async (error) => {
    await view.close();
    throw error;
  });
  const stop = new AbortController();
  const replay = new Replay(element, cursors);

  const close = async (): Promise<void> => {
    stop.abort();
    replay.clear();
    await Promise.all([touch.close(), mouse.close(), view.close()]);
  };
  const fail = (error: unknown): void => {
    if (stop.signal.aborted) return;
    void close();
    onError?.(error);
  };

  const play = async <Event>(source: AsyncIterable<Event>, each: (event: Event) => void): Promise<void> => {
    for await (const event of source) if (!stop.signal.aborted) each(event);
  };
  const playing = [play(touch, (event) => replay.touch(event)), play(mouse, (event) => replay.mouse(event))];
  Promise.all(playing).then(close, fail);

  let isUpdating = false;
  const update = async (): Promise<void> => {
    const now = measure();
    if (isUpdating || JSON.stringify(now) === JSON.stringify(sent)) return;
    [sent, isUpdating] = [now, true];
    await Promise.all([view.update(now), sleep(UPDATE_MS)]);
    isUpdating = false;
  };
  onLayout(element, stop.signal, () => {
    replay.redraw();
    update().catch(fail);
  });
  element.ownerDocument.defaultView?.addEventListener(
    "pagehide",
    ({ persisted }) => {
      if (persisted) return;
      void close();
      scene.connection.flush();
    },
    { signal: stop.signal },
  );

  return { name, element, view, close, [Symbol.asyncDispose]: close };
}
