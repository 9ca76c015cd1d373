import type { Stats } from "@berth/client";
import { computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import { isWithin, moved, nameOf } from "../ui/paths.ts";
import { recall, remember } from "../ui/storage.ts";
import type { Workspace } from "./workspace.ts";

const KINDS = ["file", "terminal", "blobs", "scene", "lock"] as const;
export type TabKind = (typeof KINDS)[number];

const tabKindOf = (text: string | undefined): TabKind | undefined => KINDS.find((kind) => kind === text);

/** The kind of tab that shows a node, if any does. */
export const tabKindFor = ({ type, attached }: Pick<Stats, "type" | "attached">): TabKind | undefined =>
  type === "file" ? "file" : tabKindOf(attached?.res.split(":")[0]);

export interface Tab {
  readonly id: number;
  readonly kind: TabKind;
  readonly path: Signal<string>;
  readonly name: ReadonlySignal<string>;
  readonly isDirty: Signal<boolean>;
}

export interface TabProps {
  readonly workspace: Workspace;
  readonly tab: Tab;
}

/** Terminals have a group of their own under the rest, so that a file and a shell can be seen together. */
export const GROUPS = ["items", "terminals"] as const;
export type Group = (typeof GROUPS)[number];

const groupOf = ({ kind }: Tab): Group => (kind === "terminal" ? "terminals" : "items");

/** What is open. A reload opens it again. */
export class Tabs {
  readonly all = signal<readonly Tab[]>([]);
  /** False in a browser tab that has not shown this workspace before. */
  readonly wereRestored: boolean;
  /** The same tabs, the one that was shown last at the end. */
  readonly #recent = signal<readonly Tab[]>([]);
  readonly #rootName: string;
  #lastId = 0;

  /** `rootName` is for the path ".", which is opened when a token names one file. */
  constructor(rootName: string) {
    this.#rootName = rootName;
    const saved = recall("sessionStorage", "tabs");
    this.wereRestored = saved !== undefined;
    const { open = [], recent = [] }: { open?: [TabKind, string][]; recent?: number[] } = JSON.parse(saved ?? "{}");
    for (const [kind, path] of open) this.open(kind, path);
    for (const index of recent) this.show(this.all.peek()[index]);
  }

  within(group: Group): Tab[] {
    return this.all.value.filter((tab) => groupOf(tab) === group);
  }

  frontOf(group: Group): Tab | undefined {
    return this.#recent.value.findLast((tab) => groupOf(tab) === group);
  }

  open(kind: TabKind, path: string): Tab {
    const known = this.all.peek().find((tab) => tab.kind === kind && tab.path.peek() === path);
    const tab = known ?? this.#make(kind, signal(path));
    if (known === undefined) this.all.value = [...this.all.peek(), tab];
    this.show(tab);
    return tab;
  }

  show(tab: Tab | undefined): void {
    if (tab !== undefined) this.#recent.value = [...this.#recent.peek().filter((each) => each !== tab), tab];
    this.#store();
  }

  close(tab: Tab): void {
    for (const list of [this.all, this.#recent]) list.value = list.peek().filter((each) => each !== tab);
    this.#store();
  }

  /** Closes what was at or under `path`, but for unsaved work. */
  closeWithin(path: string): void {
    for (const tab of this.all.peek()) if (isWithin(tab.path.peek(), path) && !tab.isDirty.peek()) this.close(tab);
  }

  follow(from: string, to: string): void {
    for (const { path } of this.all.peek()) path.value = moved(path.peek(), from, to);
    this.#store();
  }

  #make(kind: TabKind, path: Signal<string>): Tab {
    const name = computed(() => (kind === "lock" ? "Locks" : path.value === "." ? this.#rootName : nameOf(path.value)));
    return { id: ++this.#lastId, kind, path, name, isDirty: signal(false) };
  }

  #store(): void {
    const all = this.all.peek();
    const open = all.map(({ kind, path }) => [kind, path.peek()]);
    const recent = this.#recent.peek().map((tab) => all.indexOf(tab));
    remember("sessionStorage", "tabs", JSON.stringify({ open, recent }));
  }
}
