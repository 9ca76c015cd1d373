import { setTimeout as sleep } from "node:timers/promises";
import { RESOURCE_KINDS, type Resource, resourcePath } from "@berth/protocol/resource";
import type { FaultyLink } from "../support/proxy.ts";
import type { Server } from "../support/server.ts";
import { until } from "../support/wait.ts";
import { CONDITIONS_HEADER, type Conditions } from "./faulty-ports.ts";
import type { Random } from "./random.ts";
import { Tally } from "./trial.ts";

const FAILURE_RATE = 0.1;
const LONGEST_LULL_MS = 8000;

/** Causes the faults, and counts those that took place. */
export class Saboteur {
  readonly faults = new Tally();
  readonly #server: Server;
  readonly #links: readonly FaultyLink[];
  readonly #random: Random;
  readonly #plant: string | undefined;
  readonly #evicting = new Map<Resource, Promise<unknown>>();

  constructor(server: Server, links: readonly FaultyLink[], random: Random, plant: string | undefined) {
    this.#server = server;
    this.#links = links;
    this.#random = random;
    this.#plant = plant;
  }

  /** Makes the ports fail. A restart ends that. */
  failPorts(): Promise<void> {
    return this.#set({ seed: this.#random.between(0, 2 ** 31), rate: FAILURE_RATE, plant: this.#plant });
  }

  restorePorts(): Promise<void> {
    return this.#set({ seed: 0, rate: 0 });
  }

  /** One fault that leaves the server running. */
  async disturb(objects: readonly Resource[]): Promise<void> {
    const random = this.#random;
    const [link, object, kind] = [random.pick(this.#links), random.pick(objects), random.between(0, 3)];
    if (link === undefined || object === undefined) return;
    const direction = random.chance(0.5) ? "cutAfterBytes" : "cutAfterReplyBytes";
    if (kind === 0) link[direction] = random.between(1, random.chance(0.7) ? 2000 : 200_000);
    else if (kind === 1) await this.#loseReplies(link, random.between(20, 200));
    else this.#evict(object, kind === 2 ? "hibernate" : "close");
  }

  /** For a pause in the clients' work, without which a busy object would never rest. */
  async evictAll(objects: readonly Resource[]): Promise<void> {
    for (const object of objects) this.#evict(object, this.#random.chance(0.8) ? "hibernate" : "close");
    await Promise.race([Promise.all(this.#evicting.values()), sleep(LONGEST_LULL_MS, undefined, { ref: false })]);
  }

  async kill(): Promise<void> {
    await this.failPorts(); // For the counts, which would go with the process.
    await this.#server.crash();
    this.faults.add("kills");
  }

  async stop(): Promise<void> {
    await this.restorePorts();
    for (const link of this.#links) {
      link.cutAfterBytes = link.cutAfterReplyBytes = Infinity;
      this.faults.add("cuts", link.cuts);
    }
  }

  async #loseReplies(link: FaultyLink, ms: number): Promise<void> {
    link.dropReplies = true;
    await sleep(ms);
    link.cut();
  }

  /** Not awaited: a host evicts an object only once it rests, and a kill may come first. */
  #evict(object: Resource, sockets: "hibernate" | "close"): void {
    if (this.#evicting.has(object)) return;
    const evicted = this.#server.evict(object.kind, object.name, sockets).then(() => this.faults.add("evictions"));
    const forget = (): boolean => this.#evicting.delete(object);
    this.#evicting.set(object, evicted.then(forget, forget));
  }

  async #set(conditions: Conditions): Promise<void> {
    const headers = { [CONDITIONS_HEADER]: JSON.stringify(conditions) };
    const tell = async (url: string): Promise<void> => {
      const failures = await until("the services answer", async (): Promise<Record<string, number> | false> => {
        const response = await fetch(url, { headers });
        return response.ok && response.json();
      });
      for (const [name, count] of Object.entries(failures)) this.faults.add(name, count);
    };
    await Promise.all(RESOURCE_KINDS.map((kind) => tell(this.#server.url + resourcePath({ kind, name: "any" }))));
  }
}
