import { setTimeout as sleep } from "node:timers/promises";
import type { Point, Scene } from "@berth/client";

export interface StrokeOptions {
  readonly mouse?: boolean;
  readonly button?: number;
  readonly steps?: number;
  /** In seconds. */
  readonly duration?: number;
}

/** Presses at `from`, moves in a straight line, and releases at `to`. */
export async function stroke(
  scene: Scene,
  target: string | undefined,
  from: Point,
  to: Point,
  { mouse, button, steps = 0, duration = 0 }: StrokeOptions,
): Promise<void> {
  const pressedButtons = mouse || button !== undefined ? [button ?? 1] : undefined;
  const device = await scene.register({ deviceType: pressedButtons ? "MOUSE" : "TOUCH", target });
  await device.inject({ phase: "ADD", position: from });
  if (pressedButtons) await device.inject({ phase: "CHANGE", position: from, pressedButtons });
  const started = performance.now();
  for (let step = 1; step <= steps; step++) {
    const along = (axis: 0 | 1): number => from[axis] + ((to[axis] - from[axis]) * step) / steps;
    await sleep(Math.max(0, started + (duration * 1000 * step) / steps - performance.now()));
    await device.inject({ phase: "CHANGE", position: [along(0), along(1)], pressedButtons });
  }
  if (pressedButtons) await device.inject({ phase: "CHANGE", position: to });
  await device.inject({ phase: "REMOVE", position: to });
}
