import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { recall, remember } from "./storage.ts";

const [LEAST, MOST, STEP] = [10, 90, 2];

const AXES = {
  width: { start: "x", orientation: "vertical", keys: ["ArrowLeft", "ArrowRight"] },
  height: { start: "y", orientation: "horizontal", keys: ["ArrowUp", "ArrowDown"] },
} as const;

/** A bar that sizes the element before it, by setting `--split` there to a share of their parent. */
export function Splitter({ size, label }: { size: keyof typeof AXES; label: string }): VNode {
  const { start, orientation, keys } = AXES[size];
  const bar = useRef<HTMLHRElement | null>(null);
  const [percent, setPercent] = useState(Number(recall("localStorage", `split-${size}`)) || undefined);
  /** Where the style sheet has put it, until it is moved. */
  const [found, setFound] = useState(0);
  useLayoutEffect(() => {
    const sized = bar.current?.previousElementSibling;
    if (percent === undefined || !(sized instanceof HTMLElement)) return;
    sized.style.setProperty("--split", `${percent}%`);
    remember("localStorage", `split-${size}`, String(percent));
  }, [percent]);

  const percentAt = (at: number): number => {
    const room = bar.current?.parentElement?.getBoundingClientRect() ?? new DOMRect();
    return (100 * (at - room[start])) / room[size];
  };
  const now = (): number => percentAt(bar.current?.getBoundingClientRect()[start] ?? 0);
  const moveTo = (wanted: number): void => setPercent(Math.min(Math.max(wanted, LEAST), MOST));
  const onKeyDown = ({ key }: KeyboardEvent): unknown =>
    keys.some((each) => each === key) && moveTo(now() + (key === keys[0] ? -STEP : STEP));
  return (
    <hr
      ref={bar}
      class={`splitter ${orientation}`}
      tabIndex={0}
      aria-label={label}
      aria-orientation={orientation}
      aria-valuenow={Math.round(percent ?? found)}
      onFocus={() => setFound(now())}
      onKeyDown={onKeyDown}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={(event) =>
        event.currentTarget.hasPointerCapture(event.pointerId) && moveTo(percentAt(event[start]))
      }
    />
  );
}
