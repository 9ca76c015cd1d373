import { capture, type Scene, type ViewInfo } from "@berth/client/browser";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isPassing, type ResourceProps } from "../session/session.ts";
import { Failure, Name } from "../ui/controls.tsx";
import { Icon } from "../ui/icon.tsx";
import { onAbort, useTask } from "../ui/tasks.ts";
import { count } from "../ui/text.ts";
import { complain } from "../ui/toasts.tsx";
import { Cursors } from "./cursors.tsx";
import { reachOf, Stage } from "./stage.tsx";

const MOST_ZOOM = 2;

export function ScenePane({ session, access, onEnd }: ResourceProps): VNode {
  const [scene, setScene] = useState<Scene | undefined>(undefined);
  const [views, setViews] = useState<readonly ViewInfo[]>([]);
  const [isInjecting, setInjecting] = useState(false);
  const [room, setRoom] = useState({ width: 0, height: 0 });
  const [floor, pad] = [useRef<HTMLDivElement | null>(null), useRef<HTMLDivElement | null>(null)];

  useTask((signal) => session.hold(() => access.berth.scene(), setScene, signal).catch(onEnd), [access]);
  const failure = useTask(
    async (signal) => {
      for await (const tree of scene?.watchTree({ signal }) ?? []) setViews(tree);
    },
    [scene],
  );
  useTask(
    async (signal) => {
      if (!isInjecting || scene === undefined || pad.current === null) return;
      try {
        const capturing = await capture(pad.current, {
          scene,
          onError: (error) => isPassing(error) || complain(error),
        });
        onAbort(signal, () => capturing.close());
      } catch (error) {
        setInjecting(false);
        complain(error);
      }
    },
    [scene, isInjecting],
  );
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => entry?.contentRect.width && setRoom(entry.contentRect));
    if (floor.current !== null) observer.observe(floor.current);
    return () => observer.disconnect();
  }, []);
  if (failure !== undefined && !isPassing(failure)) return <Failure error={failure} />;

  // A view with bounds is scaled to fit. One without is drawn, as it is captured, at one pixel to a unit.
  const [width = 0, height = 0] = views[0]?.size ?? [];
  const isBounded = width > 0 && height > 0;
  const scale = (isBounded && Math.min(room.width / width, room.height / height, MOST_ZOOM)) || 1;
  const [right, bottom] = isBounded ? [width * scale, height * scale] : reachOf(views);
  return (
    <>
      <div class="toolbar">
        <span class="muted fill name">
          <Name>{views[0]?.name ?? ""}</Name> · {isBounded ? `${width} × ${height}` : "no bounds"} ·{" "}
          {count(Math.max(0, views.length - 1), "view")} inside
        </span>
        {access.can("EXECUTE") ? (
          <button type="button" aria-pressed={isInjecting} onClick={() => setInjecting(!isInjecting)}>
            <Icon name="scene" />
            Use as a pad
          </button>
        ) : (
          <span class="badge">Watching only</span>
        )}
      </div>
      <div class="floor" ref={floor}>
        <div
          ref={pad}
          class={`stage${isBounded ? "" : " boundless"}${isInjecting ? " pad" : ""}`}
          style={{ width: `${Math.floor(right)}px`, height: `${Math.floor(bottom)}px` }}
        >
          {views.length === 1 && (
            <p class="muted">
              No views yet. A page adds its own with <code>bindView</code>. Everyone's pointers show here.
            </p>
          )}
          <Stage {...{ views, scale }} />
          {scene && <Cursors {...{ scene, scale }} />}
        </div>
      </div>
    </>
  );
}
