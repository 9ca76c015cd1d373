import type { Scene } from "@berth/client";
import { colourOf } from "@berth/client/browser";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Name } from "../ui/controls.tsx";
import { Icon } from "../ui/icon.tsx";
import { onAbort, useTask } from "../ui/tasks.ts";

interface Cursor {
  readonly name: string;
  readonly position: readonly [number, number];
  readonly isTouch: boolean;
  readonly isPressed: boolean;
}

/** Every pointer in the scene, as it moves. */
export function Cursors({ scene, scale }: { scene: Scene; scale: number }): VNode {
  const [cursors, setCursors] = useState<readonly [number, Cursor][]>([]);
  useTask(
    async (signal) => {
      const view = await scene.openView();
      const pointers = await view.pointers();
      onAbort(signal, () => Promise.all([pointers.close(), view.close()]));
      const live = new Map<number, Cursor>();
      for await (const { streamId, phase, position, injector, deviceType, pressedButtons } of pointers) {
        const isTouch = deviceType === "TOUCH";
        if (phase === "REMOVE" || phase === "CANCEL") live.delete(streamId);
        else if (position)
          live.set(streamId, {
            name: injector.name ?? "Guest",
            position,
            isTouch,
            isPressed: !!pressedButtons?.length,
          });
        setCursors([...live]);
      }
    },
    [scene],
  );
  return (
    <>
      {cursors.map(([id, { name, position, isTouch, isPressed }]) => (
        <div
          key={id}
          class={isTouch || isPressed ? "cursor pressed" : "cursor"}
          style={{ left: `${position[0] * scale}px`, top: `${position[1] * scale}px`, "--own": colourOf(name) }}
        >
          {!isTouch && <Icon name="scene" />}
          <Name>{name}</Name>
        </div>
      ))}
    </>
  );
}
