import { join } from "node:path";
import type { DatabaseSync } from "node:sqlite";
import { formatResource } from "@berth/protocol/resource";
import { randomId } from "@berth/protocol/text";
import type { Address, Config, Objects, Platform, Service } from "@berth/runtime";
import { Alarms } from "./adapters/alarms.ts";
import { DirectoryBucket } from "./adapters/bucket.ts";
import { databaseFileFor } from "./adapters/names.ts";
import { Slot } from "./slot.ts";

/** Each object in memory holds two files open. Past this, those that have rested longest are unloaded early. */
const LOADED_OBJECTS = 256;

/** The objects of this process, which plays the part that Durable Objects play on Workers. */
export class Registry implements Objects {
  readonly platform: Platform;
  readonly #directory: string;
  readonly #services: readonly Service[];
  /** The gateway logs each request; a service behind it would only log it again. */
  readonly #quiet: Platform;
  readonly #alarms: Alarms;
  readonly #bootId = randomId();
  readonly #slots = new Map<string, Slot>();
  readonly #loaded = new Set<Slot>();

  constructor(directory: string, index: DatabaseSync, config: Config, services: readonly Service[]) {
    this.#directory = directory;
    this.#services = services;
    this.platform = { config, objects: this, bucket: new DirectoryBucket(directory) };
    this.#quiet = { ...this.platform, config: { ...config, logLevel: "error" } };
    this.#alarms = new Alarms(index, async (address) => this.#slot(address).alarm());
  }

  async fetch(address: Address, request: Request): Promise<Response> {
    return this.#slot(address).fetch(request);
  }

  /** Sends a request to a service's front, as a service binding does. */
  serve(service: Service, request: Request): Promise<Response> {
    return service.fetch(request, this.#quiet);
  }

  /** Drops the object from memory once nothing is in flight, as its idle time would. */
  async evict(address: Address, closeSockets: boolean): Promise<void> {
    const slot = this.#slots.get(formatResource(address));
    while (slot?.isBusy) await slot.idle();
    if (closeSockets) slot?.sockets.drop();
    slot?.unload();
  }

  /** Closes the sockets, stops the alarms, and waits for what is in flight. */
  async drain(): Promise<void> {
    this.#alarms.stop();
    for (const slot of this.#slots.values()) slot.sockets.drop();
    await Promise.all([...this.#slots.values()].map((slot) => slot.idle()));
  }

  /** Folds each write-ahead log into its database. */
  close(): void {
    for (const slot of [...this.#loaded]) slot.unload();
  }

  #serviceOf({ kind }: Address): Service | undefined {
    return this.#services.find(({ objects }) => objects.some((each) => each.kind === kind));
  }

  /** As on Workers, an object reaches those of another service only through that service's front. */
  #objectsFor(caller: Address): Objects {
    return {
      fetch: (address, request) => {
        const service = this.#serviceOf(address);
        const isOther = service !== undefined && service !== this.#serviceOf(caller);
        return isOther ? this.serve(service, request) : this.fetch(address, request);
      },
    };
  }

  #slot(address: Address): Slot {
    const key = formatResource(address);
    const known = this.#slots.get(key);
    if (known !== undefined) return known;
    const kind = this.#serviceOf(address)?.objects.find((each) => each.kind === address.kind);
    if (kind === undefined) throw new Error(`this process runs no ${address.kind} objects`);
    const path = join(this.#directory, "objects", address.kind, databaseFileFor(address.name));
    const objects = this.#objectsFor(address);
    const ports = { ...this.platform, objects, address, alarm: this.#alarms.portOf(address), bootId: this.#bootId };
    const slot = new Slot(kind, path, ports, () => this.#changed(key, slot));
    this.#slots.set(key, slot);
    return slot;
  }

  #changed(key: string, slot: Slot): void {
    if (!slot.isLoaded) {
      this.#loaded.delete(slot);
      if (slot.sockets.size === 0 && this.#slots.get(key) === slot) this.#slots.delete(key);
      return;
    }
    this.#loaded.add(slot);
    if (this.#loaded.size <= LOADED_OBJECTS) return;
    const resting = [...this.#loaded].filter((each) => !each.isBusy && each.sockets.size === 0);
    resting.sort((a, b) => a.usedAt - b.usedAt)[0]?.unload();
  }
}
