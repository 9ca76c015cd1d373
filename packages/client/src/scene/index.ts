export type { Viewport } from "@berth/protocol/scene/device";
export type { Matrix, Point, Rect } from "@berth/protocol/scene/geometry";
export type { Interaction } from "@berth/protocol/scene/shapes";
export type {
  Injector,
  MouseEvent as SceneMouseEvent,
  ObservedPointer,
  ResponseType as TouchResponse,
  TouchEvent as SceneTouchEvent,
} from "@berth/protocol/scene/sources";
export type { ViewInfo } from "@berth/protocol/scene/view";
export type { Device, Sample } from "./device.ts";
export type { DeviceOptions, Scene, ViewOptions, WatchTreeOptions } from "./scene.ts";
export type { Located, Source } from "./source.ts";
export type { TouchInput, TouchOptions, View, ViewChanges } from "./view.ts";
