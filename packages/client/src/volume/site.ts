import { quote } from "@berth/protocol/status";
import type { Directory } from "@berth/protocol/volume/directory";
import { Connection } from "../core/connection.ts";
import type { Endpoint } from "../core/endpoint.ts";
import { Handle } from "../core/handle.ts";
import { ResourceRef } from "../core/resource.ts";
import { BerthError, hasReason } from "../error.ts";
import { type Beyond, Mounts } from "./mounts.ts";
import { Operations } from "./operations.ts";
import { Passage } from "./passage.ts";
import { plainPath, resolvePath } from "./resolve.ts";
import { type Stats, statsOf } from "./stats.ts";

/** The connection to one volume, and the way from it through symlinks and mounts to wherever a path ends. */
export class Site {
  readonly ref: ResourceRef;
  /** How a mounted volume was reached. */
  readonly passage: Passage | undefined;
  readonly connection: Connection;
  readonly root: Handle<typeof Directory>;
  readonly exact: Operations;
  readonly #mounts: Mounts<Site>;

  constructor(ref: ResourceRef, passage?: Passage) {
    this.ref = ref;
    this.passage = passage;
    this.connection = new Connection(ref.endpoint, ref.path, { renewable: true });
    this.root = new Handle(this.connection);
    this.exact = new Operations(this.root);
    this.#mounts = new Mounts(this.root, (id) => {
      const next = this.passTo(id);
      return new Site(new ResourceRef(next.endpoint, "volume", undefined), next.passage);
    });
  }

  /**
   * Tries the path as it is, and resolves it only if the server meets a symlink or a mount point. Most calls cost one
   * round trip. `use` gets the volume in which the path ends, and must make its calls there.
   */
  async at<A>(path: string, followLast: boolean, use: (exact: string, on: Site) => Promise<A>): Promise<A> {
    const { credentials } = this.ref.endpoint;
    if (credentials.claims === undefined) await credentials.token(); // Which rights an Open asks for depends on them.
    let exact = plainPath(path);
    let isResolved = false;
    for (let isRemote = exact !== undefined && this.#mounts.isLikelyBeyond(exact); ; ) {
      if (exact === undefined) {
        exact = await resolvePath(this.root, path, followLast);
        isResolved = true;
        isRemote = plainPath(exact) === undefined;
      }
      const beyond = isRemote ? await this.#mounts.beyond(exact) : undefined;
      if (beyond !== undefined) return beyond.volume.at(beyond.rest, followLast, use);
      try {
        return await use(exact, this);
      } catch (error) {
        if (hasReason(error, "REMOTE") && !isRemote) isRemote = true;
        else if (hasReason(error, "SYMLINK") && !isResolved) exact = undefined;
        else throw error;
      }
    }
  }

  /** For two paths that must end in one volume. */
  async between(
    from: string,
    to: string,
    use: (source: string, destination: string, on: Site) => Promise<void>,
  ): Promise<void> {
    const [source, destination] = [plainPath(from), plainPath(to)];
    const { credentials } = this.ref.endpoint;
    if (credentials.claims === undefined) await credentials.token();
    try {
      if (source !== undefined && destination !== undefined) return await use(source, destination, this);
    } catch (error) {
      if (!hasReason(error, "SYMLINK") && !hasReason(error, "REMOTE")) throw error;
    }
    const [start, end] = await Promise.all([this.#placeOf(from), this.#placeOf(to)]);
    if (start.volume === end.volume) return use(start.rest, end.rest, start.volume);
    const message = `${quote(from)} and ${quote(to)} are in different volumes; copy it instead`;
    throw new BerthError({ status: "NOT_SUPPORTED", reason: "CROSS_DEVICE", message });
  }

  stat(path: string): Promise<Stats> {
    return this.at(path, false, async (exact, on) => {
      const stats = statsOf(await on.root.call("Stat", { path: exact }));
      return stats.type === "symlink" ? on.stat(await resolvePath(on.root, exact, true)) : stats;
    });
  }

  async realpath(path: string): Promise<string> {
    const exact = await resolvePath(this.root, path, true);
    // The root may be a file, which has nothing beyond it to ask about.
    const beyond = exact === "." ? undefined : await this.#mounts.beyond(exact);
    if (beyond === undefined || beyond.rest === ".") return this.stat(exact).then(() => exact);
    return plainPath(exact.slice(0, -beyond.rest.length) + (await beyond.volume.realpath(beyond.rest))) ?? exact;
  }

  passTo(id: string): { passage: Passage; endpoint: Endpoint } {
    const passage = new Passage(this.ref, this.passage, id);
    return { passage, endpoint: this.ref.endpoint.withToken(() => passage.token()) };
  }

  onEnd(listener: () => void): () => void {
    return this.root.onEnd(listener);
  }

  async close(): Promise<void> {
    await Promise.all([this.connection.close(), this.#mounts.close()]);
  }

  /** The volume that holds the entry at `path`, and its exact path there. */
  async #placeOf(path: string): Promise<Beyond<Site>> {
    const exact = await resolvePath(this.root, path, false);
    const beyond = await this.#mounts.beyond(exact);
    return beyond && beyond.rest !== "." ? beyond.volume.#placeOf(beyond.rest) : { volume: this, rest: exact };
  }
}
