import type { Stats, Volume } from "@berth/client";
import { type Signal, signal } from "@preact/signals";
import { Locks } from "../locks/locks.ts";
import type { Session } from "../session/session.ts";
import { Tree } from "../tree/tree.ts";
import { nameOf } from "../ui/paths.ts";
import { Uploads } from "../upload/uploads.ts";
import { type Tab, Tabs, tabKindFor } from "./tabs.ts";

/** All that the page knows of a volume. It outlives the volume's connections. */
export class Workspace {
  readonly session: Session;
  /** Replaced after a lapse, so whatever holds handles on it depends on this signal. */
  readonly volume: Signal<Volume>;
  readonly tabs: Tabs;
  readonly tree: Tree;
  readonly locks: Locks;
  readonly uploads: Uploads;
  /** In a narrow window the tree lies over the panes, and is shown on request. */
  readonly showsTree = signal(false);
  /** Set if the token names one file, or another node that is no folder. There is then no tree. */
  readonly sole = signal<Tab | undefined>(undefined);

  constructor(session: Session, volume: Volume, stop: AbortSignal) {
    this.session = session;
    this.volume = signal(volume);
    this.tabs = new Tabs(nameOf(session.info.path ?? session.name));
    // Editors save by moving the old file to a backup's name, where a tab should not go with it.
    this.tree = new Tree(this.volume, (from, to) => to === `${from}~` || this.tabs.follow(from, to));
    this.locks = new Locks(this.volume, this.tree.mountPoints, stop);
    this.uploads = new Uploads(this.volume, session.can("READ_BYTES", "GET_ATTRIBUTES", "UPDATE_ATTRIBUTES"), stop);
    const front = this.tabs.frontOf("items");
    if (front !== undefined) this.tree.select(front.path.peek());
    void this.#greet();
  }

  reconnect(volume: Volume): void {
    this.volume.value = volume;
    this.tree.reload();
  }

  /** A newcomer is shown the README, if there is one, and else the tree. */
  async #greet(): Promise<void> {
    const look = (path: string): Promise<Stats | undefined> =>
      this.volume
        .peek()
        .stat(path)
        .catch(() => undefined);
    const [root, readme] = await Promise.all([look("."), look("README.md")]);
    const kind = root && tabKindFor(root);
    if (kind !== undefined) this.sole.value = this.tabs.open(kind, ".");
    if (this.tabs.wereRestored || this.tabs.all.peek().length > 0) return;
    this.showsTree.value = readme?.type !== "file";
    if (readme?.type !== "file") return;
    this.tabs.open("file", "README.md");
    this.tree.selected.value ??= "README.md";
  }
}
