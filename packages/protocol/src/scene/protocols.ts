import type { Protocol } from "../method.ts";
import { Device } from "./device.ts";
import { Registry } from "./registry.ts";
import { MouseSource, PointerObserver, TouchSource } from "./sources.ts";
import { View } from "./view.ts";

/** Every protocol that a scene's handles speak. */
export const SCENE_PROTOCOLS: readonly Protocol[] = [Registry, View, Device, TouchSource, MouseSource, PointerObserver];
