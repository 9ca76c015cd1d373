import { type Config, Device } from "@berth/protocol/scene/device";
import { Registry } from "@berth/protocol/scene/registry";
import { type FirmResponse, MouseSource, PointerObserver, TouchSource } from "@berth/protocol/scene/sources";
import { View } from "@berth/protocol/scene/view";
import { HandleKind } from "@berth/runtime";

/** Every handle of a scene stands on one view: for a Device, its context. */
export interface OnView {
  readonly view: number;
}

export interface TouchSourceState extends OnView {
  readonly response: FirmResponse;
}

export interface DeviceState extends OnView {
  readonly id: number;
  readonly target: number;
  readonly config: Config;
}

export const RegistryKind = new HandleKind<typeof Registry, OnView>(Registry);
export const ViewKind = new HandleKind<typeof View, OnView>(View);
export const DeviceKind = new HandleKind<typeof Device, DeviceState>(Device);
export const TouchKind = new HandleKind<typeof TouchSource, TouchSourceState>(TouchSource);
export const MouseKind = new HandleKind<typeof MouseSource, OnView>(MouseSource);
export const ObserverKind = new HandleKind<typeof PointerObserver, OnView>(PointerObserver);

/** The names that handles list in `holds`. They are stored. */
export const HOLD = {
  view: (id: number): string => `view ${id}`,
  kind: (kind: string): string => kind,
  kindOn: (kind: string, view: number): string => `${kind} ${view}`,
} as const;

export function holdsOf({ protocol }: { readonly protocol: { readonly name: string } }, view: number): string[] {
  return [HOLD.view(view), HOLD.kind(protocol.name), HOLD.kindOn(protocol.name, view)];
}
