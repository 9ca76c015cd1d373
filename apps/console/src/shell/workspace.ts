import type { Volume } from "@berth/client";
import { type Signal, signal } from "@preact/signals";
import { Locks } from "../locks/locks.ts";
import type { Session } from "../session/session.ts";
import { Tree } from "../tree/tree.ts";
import { Uploads } from "../upload/uploads.ts";
import { Tabs } from "./tabs.ts";

/** All that the page knows of a volume. It outlives the volume's connections. */
export class Workspace {
  readonly session: Session;
  /** Replaced after a lapse, so whatever holds handles on it depends on this signal. */
  readonly volume: Signal<Volume>;
  readonly tabs = new Tabs();
  readonly tree: Tree;
  readonly locks: Locks;
  readonly uploads: Uploads;
  /** In a narrow window the tree lies over the panes, and is shown on request. */
  readonly showsTree = signal(false);

  constructor(session: Session, volume: Volume, stop: AbortSignal) {
    this.session = session;
    this.volume = signal(volume);
    // Editors save by moving the old file to a backup's name, where a tab should not go with it.
    this.tree = new Tree(this.volume, (from, to) => to === `${from}~` || this.tabs.follow(from, to));
    this.locks = new Locks(this.volume, this.tree.mountPoints, stop);
    this.uploads = new Uploads(this.volume, session.can("READ_BYTES", "GET_ATTRIBUTES", "UPDATE_ATTRIBUTES"), stop);
    if (!this.tabs.wereRestored) void this.#greet();
  }

  reconnect(volume: Volume): void {
    this.volume.value = volume;
    this.tree.reload();
  }

  /** A newcomer is shown the README, if there is one, and else the tree. */
  async #greet(): Promise<void> {
    const readme = await this.volume
      .peek()
      .stat("README.md")
      .catch(() => undefined);
    if (this.tabs.all.peek().length > 0) return;
    if (readme?.type === "file") this.tabs.open("file", "README.md");
    else this.showsTree.value = true;
  }
}
