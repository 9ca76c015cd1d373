import { decodeCbor, encodeCbor } from "@berth/protocol/codec";
import { IDENTITY, invert } from "@berth/protocol/scene/geometry";
import { randomId } from "@berth/protocol/text";
import { Lifecycle, Sql, Wakeups, WriteBack } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { EVERYWHERE, reachOf } from "./reach.ts";
import { ancestry, type ViewNode, type ViewRecord } from "./view.ts";

export const NEW_VIEW = {
  attached: true,
  transform: IDENTITY,
  clip: true,
  hitRegions: null,
  zIndex: 0,
} as const satisfies Partial<ViewRecord>;

const ROOT: ViewRecord = { ...NEW_VIEW, name: "root", parent: null, owner: null, size: [0, 0], clip: false, order: 0 };

export const treeKey = (view: ViewNode): string => `tree ${view.id}`;

const paintOrder = ({ record: a }: ViewNode, { record: b }: ViewNode): number =>
  a.zIndex - b.zIndex || a.order - b.order;

/** The view tree: whole in memory, and a row a view in storage. It checks no rule. Change it inside a transaction. */
class ViewTable {
  /** Rises with every change, so it tells when something worked out from the tree is stale. */
  revision = 0;
  readonly #sql: Sql["Service"];
  readonly #wakeups: Wakeups["Service"];
  readonly #rows: WriteBack<number, ViewRecord | null>;
  readonly #byId = new Map<number, ViewNode>();
  readonly #byName = new Map<string, ViewNode>();
  /** Revisions start again at each wake. */
  readonly #epoch = randomId().slice(0, 12);

  constructor(sql: Sql["Service"], wakeups: Wakeups["Service"]) {
    this.#sql = sql;
    this.#wakeups = wakeups;
    this.#rows = new WriteBack(sql, (record, id) => {
      if (record === null) sql.run("DELETE FROM views WHERE id = ?", id);
      else sql.run("INSERT OR REPLACE INTO views VALUES (?, ?)", id, encodeCbor(record));
    });
    const rows = sql.all<{ id: number; body: Uint8Array }>("SELECT id, body FROM views");
    const views = rows.map(({ id, body }) => nodeOf(id, decodeCbor(body) as ViewRecord)); // Only `#rows` writes it.
    for (const view of views) this.#byId.set(view.id, view);
    for (const view of views.sort(paintOrder)) this.#link(view, view.record);
  }

  get size(): number {
    return this.#byId.size;
  }

  byId(id: number | undefined): ViewNode | undefined {
    return id === undefined ? undefined : this.#byId.get(id);
  }

  /** For a view that an open handle stands on: a view's handles close when it goes. */
  get(id: number): ViewNode {
    const view = this.#byId.get(id);
    if (view === undefined) throw new Error(`view ${id} is gone`);
    return view;
  }

  byName(name: string): ViewNode | undefined {
    return this.#byName.get(name);
  }

  versionOf(view: ViewNode): string {
    return `${this.#epoch}.${view.id}.${view.changedAt}`;
  }

  add(id: number, record: ViewRecord): ViewNode {
    const view = nodeOf(id, record);
    this.#replace(view, null, record);
    return view;
  }

  update(view: ViewNode, changes: Partial<ViewRecord>): void {
    this.#replace(view, view.record, { ...view.record, ...changes });
  }

  /** The view must have no children. */
  remove(view: ViewNode): void {
    this.#replace(view, view.record, null);
  }

  #replace(view: ViewNode, before: ViewRecord | null, after: ViewRecord | null): void {
    const swap = (from: ViewRecord | null, to: ViewRecord | null): void => {
      this.revision++;
      if (from !== null) {
        this.#changed(view);
        this.#unlink(view);
      }
      if (to !== null) {
        this.#link(view, to);
        this.#changed(view);
      }
    };
    swap(before, after);
    this.#sql.onRollback(() => swap(after, before));
    this.#rows.set(view.id, after);
  }

  #changed(view: ViewNode): void {
    for (const above of ancestry(view)) {
      above.changedAt = this.revision;
      this.#wakeups.wake(treeKey(above));
    }
  }

  #link(view: ViewNode, record: ViewRecord): void {
    view.record = record;
    view.fromParent = invert(record.transform);
    view.reach = reachOf(record);
    view.parent = this.byId(record.parent ?? undefined);
    this.#byId.set(view.id, view);
    this.#byName.set(record.name, view);
    if (view.parent === undefined) return;
    view.parent.groups = undefined;
    const siblings = view.parent.children;
    siblings.splice(siblings.findLastIndex((other) => paintOrder(other, view) < 0) + 1, 0, view);
  }

  #unlink(view: ViewNode): void {
    this.#byId.delete(view.id);
    this.#byName.delete(view.record.name);
    if (view.parent === undefined) return;
    view.parent.groups = undefined;
    view.parent.children.splice(view.parent.children.lastIndexOf(view), 1);
  }
}

function nodeOf(id: number, record: ViewRecord): ViewNode {
  return {
    id,
    record,
    parent: undefined,
    children: [],
    fromParent: IDENTITY,
    reach: EVERYWHERE,
    groups: undefined,
    changedAt: 0,
  };
}

export class Views extends Context.Service<Views, ViewTable>()("berth/pointer/Views") {
  static readonly layer: Layer.Layer<Views, never, Sql | Wakeups | Lifecycle> = Layer.effect(
    Views,
    Effect.gen(function* () {
      const lifecycle = yield* Lifecycle;
      const views = new ViewTable(yield* Sql, yield* Wakeups);
      lifecycle.onCreate(() => views.add(lifecycle.firstId(), ROOT));
      // Every other view has gone with the connection that made it.
      lifecycle.onDestroy(() => {
        const root = views.byName(ROOT.name);
        if (root !== undefined) views.remove(root);
      });
      return views;
    }),
  );
}
