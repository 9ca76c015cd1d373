import type { Volume } from "@berth/client";
import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { folderOf, isWithin, join, moved } from "../ui/paths.ts";
import { coalesce } from "../ui/tasks.ts";
import { Folder } from "./folder.ts";
import type { Entry } from "./listing.ts";

const REDRAW_MS = 60;

export interface Row {
  readonly entry: Entry;
  readonly parent: string;
  readonly depth: number;
  /** Its place among its siblings, from 1, and their number. */
  readonly position: number;
  readonly siblings: number;
}

export const pathOf = ({ parent, entry }: Row): string => join(parent, entry.name);

/** The expanded part of a volume, as rows. Only that part is fetched and watched. */
export class Tree {
  readonly filter = signal("");
  readonly selected = signal<string | undefined>(undefined);
  readonly rows: ReadonlySignal<readonly Row[]> = computed(() => this.#flatten(this.#shape.value));
  /** Counts the changes of `stats`, which change how rows look but not which there are. */
  readonly details = signal(0);
  /** The mounted volumes that have been in sight. */
  readonly mountPoints = new Set<string>();
  readonly #volume: ReadonlySignal<Volume>;
  readonly #onMove: (from: string, to: string) => void;
  readonly #folders = new Map<string, Folder>();
  readonly #shape = signal(0);
  readonly #reshape = coalesce(REDRAW_MS, () => this.#shape.value++);
  readonly #redraw = coalesce(REDRAW_MS, () => this.details.value++);

  constructor(volume: ReadonlySignal<Volume>, onMove: (from: string, to: string) => void) {
    this.#volume = volume;
    this.#onMove = onMove;
    this.expand(".");
  }

  /** Undefined unless it is expanded. */
  folder(path: string): Folder | undefined {
    return this.#folders.get(path);
  }

  expand(path: string): void {
    if (this.#folders.has(path)) return;
    if (path !== ".") this.expand(folderOf(path));
    const folder = new Folder(path, {
      changed: this.#reshape,
      touched: this.#redraw,
      left: (from, to) => this.#left(from, to),
    });
    this.#folders.set(path, folder);
    void folder.watch(this.#volume);
    this.#shape.value++;
  }

  /** Selects an entry, and expands the folders above it. */
  select(path: string): void {
    this.expand(folderOf(path));
    this.selected.value = path;
  }

  collapse(path: string): void {
    this.#left(path, undefined);
    this.#shape.value++;
  }

  reload(): void {
    for (const folder of this.#folders.values()) void folder.watch(this.#volume);
  }

  /** Fetches the attributes that these rows lack, all in one frame. */
  async describe(rows: readonly Row[]): Promise<void> {
    const asked = rows
      .filter(({ entry }) => !entry.isAsked)
      .map(async (row) => {
        const { entry } = row;
        entry.isAsked = true;
        entry.stats = await this.#volume.peek().lstat(pathOf(row));
        if (entry.stats.attached?.res.startsWith("volume:")) this.mountPoints.add(pathOf(row));
        else this.mountPoints.delete(pathOf(row));
      });
    if ((await Promise.allSettled(asked)).length > 0) this.details.value++;
  }

  #left(from: string, to: string | undefined): void {
    const inside = this.#folders.has(from) ? [...this.#folders].filter(([path]) => isWithin(path, from)) : [];
    for (const [path, folder] of inside) {
      folder.close();
      this.#folders.delete(path);
    }
    if (to === undefined) return;
    for (const [path] of inside) this.expand(moved(path, from, to));
    this.#onMove(from, to);
  }

  /** With a filter, an expanded folder stays for the sake of what it holds. */
  #flatten(_version: number): Row[] {
    const wanted = this.filter.value.toLowerCase();
    const rows: Row[] = [];
    const visit = (parent: string, depth: number): void => {
      const entries = this.#folders.get(parent)?.listing.entries ?? [];
      for (const [index, entry] of entries.entries()) {
        const length = rows.push({ entry, parent, depth, position: index + 1, siblings: entries.length });
        if (entry.type === "directory" || entry.type === "symlink") visit(join(parent, entry.name), depth + 1);
        if (wanted !== "" && rows.length === length && !entry.name.toLowerCase().includes(wanted)) rows.pop();
      }
    };
    visit(".", 0);
    return rows;
  }
}
