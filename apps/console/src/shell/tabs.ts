import { batch, type Signal, signal } from "@preact/signals";
import { isWithin, moved } from "../ui/paths.ts";
import { recall, remember } from "../ui/storage.ts";
import type { Workspace } from "./workspace.ts";

const KINDS = ["file", "terminal", "blobs", "scene", "lock"] as const;
export type TabKind = (typeof KINDS)[number];

export const tabKindOf = (text: string | undefined): TabKind | undefined => KINDS.find((kind) => kind === text);

export interface Tab {
  readonly id: number;
  readonly kind: TabKind;
  readonly path: Signal<string>;
  readonly isDirty: Signal<boolean>;
}

export interface TabProps {
  readonly workspace: Workspace;
  readonly tab: Tab;
}

/** What is open. A reload opens it again. */
export class Tabs {
  readonly all = signal<readonly Tab[]>([]);
  readonly active = signal<Tab | undefined>(undefined);
  /** False in a browser tab that has not shown this workspace before. */
  readonly wereRestored: boolean;
  #lastId = 0;

  constructor() {
    const saved = recall("sessionStorage", "tabs");
    this.wereRestored = saved !== undefined;
    const { open = [], active = 0 }: { open?: [TabKind, string][]; active?: number } = JSON.parse(saved ?? "{}");
    for (const [kind, path] of open) this.open(kind, path);
    this.show(this.all.peek()[active]);
  }

  open(kind: TabKind, path: string): void {
    const known = this.all.peek().find((tab) => tab.kind === kind && tab.path.peek() === path);
    const tab = known ?? { id: ++this.#lastId, kind, path: signal(path), isDirty: signal(false) };
    if (known === undefined) this.all.value = [...this.all.peek(), tab];
    this.show(tab);
  }

  show(tab: Tab | undefined): void {
    this.active.value = tab;
    const all = this.all.peek();
    const open = all.map(({ kind, path }) => [kind, path.peek()]);
    remember("sessionStorage", "tabs", JSON.stringify({ open, active: tab && all.indexOf(tab) }));
  }

  close(tab: Tab): void {
    const [all, active] = [this.all.peek(), this.active.peek()];
    const rest = all.filter((each) => each !== tab);
    batch(() => {
      this.all.value = rest;
      this.show(active === tab ? (rest[all.indexOf(tab)] ?? rest.at(-1)) : active);
    });
  }

  /** Closes what was at or under `path`, but for unsaved work. */
  closeWithin(path: string): void {
    for (const tab of this.all.peek()) if (isWithin(tab.path.peek(), path) && !tab.isDirty.peek()) this.close(tab);
  }

  follow(from: string, to: string): void {
    for (const { path } of this.all.peek()) path.value = moved(path.peek(), from, to);
    this.show(this.active.peek());
  }
}
