import type { Config, Device } from "@berth/protocol/scene/device";
import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import type { Registry } from "@berth/protocol/scene/registry";
import { Connection } from "../core/connection.ts";
import { Handle } from "../core/handle.ts";
import type { ResourceRef } from "../core/resource.ts";

const PING_MS = SCENE_LIMITS.injectorLeaseMs / 5;

/**
 * The connection that a scene's Devices share. An open stream shortens its lease to seconds, so it is kept apart from
 * the one that holds views, and a lapse costs no more than the streams.
 */
export class Injectors {
  readonly #ref: ResourceRef;
  readonly #busy = new Set<object>();
  #root: Handle<typeof Registry> | undefined;
  #isClosed = false;

  constructor(ref: ResourceRef) {
    this.#ref = ref;
  }

  /** True while input could only arrive late. */
  get isAway(): boolean {
    return this.#root?.connection.state === "reconnecting";
  }

  register(config: Config): Handle<typeof Device> {
    if (this.#root === undefined || (this.#root.connection.state === "ended" && !this.#isClosed)) {
      this.#root = new Handle(new Connection(this.#ref.endpoint, this.#ref.path));
      if (this.#isClosed) void this.close();
    }
    return this.#root.open<typeof Device, "Register">("Register", { config });
  }

  /** Pings often while any Device has a stream open. */
  setBusy(device: object, isBusy: boolean): void {
    const wasBusy = this.#busy.size > 0;
    if (isBusy) this.#busy.add(device);
    else this.#busy.delete(device);
    if (wasBusy !== this.#busy.size > 0) this.#root?.connection.pingEvery(wasBusy ? undefined : PING_MS);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#root?.connection.close();
  }
}
