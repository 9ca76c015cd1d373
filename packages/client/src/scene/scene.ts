import type { ArgsOf, ResultOf } from "@berth/protocol/method";
import type { Config, Viewport } from "@berth/protocol/scene/device";
import { IDENTITY } from "@berth/protocol/scene/geometry";
import type { Registry } from "@berth/protocol/scene/registry";
import type { ViewInfo, View as ViewProtocol } from "@berth/protocol/scene/view";
import { unlessAborted } from "../core/abort.ts";
import { Connection } from "../core/connection.ts";
import { Handle } from "../core/handle.ts";
import type { ResourceRef } from "../core/resource.ts";
import type { BerthError } from "../error.ts";
import { Device } from "./device.ts";
import { Injectors } from "./injectors.ts";
import { View } from "./view.ts";

export type ViewOptions = ArgsOf<typeof Registry, "CreateView">;

/**
 * By default the target is the token's view, the context is the target, the viewport is the context's own plane, and
 * the policy is the one that hit-tests.
 */
export type DeviceOptions = Pick<Config, "deviceType"> & Partial<Config>;

export interface WatchTreeOptions {
  /** Default: the token's view. */
  readonly view?: string;
  /** How many levels below it. Default: all. */
  readonly depth?: number;
  /** Ends the loop. */
  readonly signal?: AbortSignal;
}

type Tree = ResultOf<typeof Registry, "WatchTree">;

const FAR = 1e9;
// biome-ignore format: two corners
const WHOLE_PLANE: Viewport = { extents: [[-FAR, -FAR], [FAR, FAR]], viewportToContextTransform: IDENTITY };
const WHEEL = { range: { min: -FAR, max: FAR } };

const DEFAULTS = {
  TOUCH: { dispatchPolicy: "TOP_HIT_AND_ANCESTORS_IN_TARGET" },
  MOUSE: { dispatchPolicy: "MOUSE_HOVER_AND_LATCH_IN_TARGET", scrollVRange: WHEEL, scrollHRange: WHEEL },
} as const;

/** A scene, or the view of one that the token opens. */
export class Scene implements AsyncDisposable {
  /** Holds the views and sources. Devices have one of their own. */
  readonly connection: Connection;
  /** Handle 0, for the protocol's own methods. */
  readonly root: Handle<typeof Registry>;
  readonly #ref: ResourceRef;
  readonly #injectors: Injectors;

  constructor(ref: ResourceRef) {
    this.#ref = ref;
    this.connection = new Connection(ref.endpoint, ref.path, { renewable: true });
    this.root = new Handle(this.connection);
    this.#injectors = new Injectors(ref);
    this.onEnd(() => void this.#injectors.close());
  }

  /** The view and all inside it, in paint order. Default: the token's view. */
  async tree(view?: string): Promise<readonly ViewInfo[]> {
    return (await this.root.call("GetTree", { view })).views;
  }

  /** The tree now, and again after each change. A slow reader skips to the latest. */
  async *watchTree({ view, depth, signal }: WatchTreeOptions = {}): AsyncGenerator<readonly ViewInfo[]> {
    let [version, last]: (string | undefined)[] = [];
    while (!signal?.aborted) {
      const next: Promise<Tree> = unlessAborted(this.root.call("WatchTree", { view, depth, version }), signal);
      const tree: Tree | undefined = await next.catch((error) => (signal?.aborted ? undefined : Promise.reject(error)));
      if (tree === undefined) return;
      const text: string = JSON.stringify(tree.views);
      if (text !== last) yield tree.views;
      [version, last] = [tree.version, text];
    }
  }

  /** The view lasts until it is closed, or this object's connection ends. */
  createView(options: ViewOptions): Promise<View> {
    return viewOf(this.root.open<typeof ViewProtocol, "CreateView">("CreateView", options));
  }

  /** Default: the token's view. */
  openView(name?: string): Promise<View> {
    return viewOf(this.root.open<typeof ViewProtocol, "OpenView">("OpenView", { name }));
  }

  async register(options: DeviceOptions): Promise<Device> {
    const target = options.target ?? options.context ?? (await this.#tokensView());
    const defaults = DEFAULTS[options.deviceType];
    const device = new Device(this.#injectors, {
      ...defaults,
      ...options,
      deviceId: options.deviceId ?? 0,
      context: options.context ?? target,
      target,
      viewport: options.viewport ?? WHOLE_PLANE,
      dispatchPolicy: options.dispatchPolicy ?? defaults?.dispatchPolicy,
    });
    await device.ready();
    return device;
  }

  /** Removes every view and ends every connection, this one too. Needs ADMIN. */
  async destroy(): Promise<void> {
    await this.root.call("Destroy");
  }

  /** Calls `listener` once the connection has ended, for whatever cause. Gives the function that stops that. */
  onEnd(listener: (error: BerthError) => void): () => void {
    if (this.connection.error !== undefined) listener(this.connection.error);
    return this.connection.onState(() => this.connection.error && listener(this.connection.error));
  }

  async close(): Promise<void> {
    await Promise.all([this.#injectors.close(), this.connection.close()]);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Read from the token, because one that may only inject cannot ask. Views are never renamed. */
  async #tokensView(): Promise<string> {
    const { credentials } = this.#ref.endpoint;
    await credentials.token();
    return credentials.claims?.path || "root";
  }
}

async function viewOf(handle: Handle<typeof ViewProtocol>): Promise<View> {
  await handle.opened;
  return new View(handle);
}
