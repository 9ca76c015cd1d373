import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import type { Handle, Handles, Wakeups } from "@berth/runtime";
import { HOLD, type OnView } from "../kinds.ts";
import type { ViewNode } from "../tree/view.ts";
import type { Views } from "../tree/views.ts";
import { Inbox, type Letter, type Origin, type SavedInbox } from "./inbox.ts";

export interface Surroundings {
  readonly handles: Handles["Service"];
  readonly wakeups: Wakeups["Service"];
  readonly views: Views["Service"];
  /** Shared by all kinds of receiver: how many events wait, and whose inbox has passed its limit. */
  readonly backlog: { events: number; readonly overrun: Set<string> };
}

interface Kind {
  readonly protocol: { readonly name: string };
  is(handle: Handle): handle is Handle<OnView>;
}

export const inboxKey = (source: string): string => `inbox ${source}`;

/** The inboxes of one kind of source, by the id of its handle. Each kind's dispatch extends it. */
export abstract class Receivers<E extends Origin> {
  protected readonly around: Surroundings;
  readonly #kind: Kind;
  readonly #inboxes = new Map<string, Inbox<E>>();

  constructor(kind: Kind, around: Surroundings) {
    this.#kind = kind;
    this.around = around;
  }

  /** Takes a source out of every stream, with no word to it. */
  protected abstract withdraw(source: string): void;

  /** The one event that stands for two moves, if there can be one. */
  protected merge(_older: E, newer: E): E | undefined {
    return newer;
  }

  inbox(source: string): Inbox<E> {
    let inbox = this.#inboxes.get(source);
    if (inbox === undefined) {
      inbox = new Inbox<E>();
      this.#inboxes.set(source, inbox);
    }
    return inbox;
  }

  take(source: string, most: number): ReturnType<Inbox<E>["take"]> {
    const taken = this.inbox(source).take(most);
    this.around.backlog.events -= taken.batch.events.length;
    return taken;
  }

  /** Ends all that the source has open, and keeps it out of the streams that are under way. */
  cutOff(source: string, lost: boolean): void {
    this.withdraw(source);
    this.#change(source, (inbox) => inbox.cutOff(lost));
  }

  /** True if the handle was a source of this kind that had been sent something. */
  closed(handle: Handle): boolean {
    const inbox = this.#inboxes.get(handle.id);
    if (inbox === undefined) return false;
    this.withdraw(handle.id);
    this.around.backlog.events -= inbox.length;
    this.around.backlog.overrun.delete(handle.id);
    this.#inboxes.delete(handle.id);
    return inbox.save(true) !== undefined;
  }

  /** Every open source of this kind. */
  sources(): string[] {
    return Array.from(this.#handles(), ({ id }) => id);
  }

  lengths(): [source: string, length: number][] {
    return Array.from(this.#inboxes, ([source, { length }]) => [source, length]);
  }

  saveInboxes(exact: boolean): [string, SavedInbox<E>][] {
    return [...this.#inboxes].flatMap(([source, inbox]): [string, SavedInbox<E>][] => {
      const saved = inbox.save(exact);
      return saved === undefined ? [] : [[source, saved]];
    });
  }

  loadInboxes(saved: readonly [string, SavedInbox<E>][]): void {
    for (const [source, each] of saved) if (this.viewOf(source)) this.#change(source, (inbox) => inbox.load(each));
  }

  protected get isAnyOpen(): boolean {
    return this.#handles().size > 0;
  }

  protected sourcesOn(view: ViewNode): string[] {
    const sources: string[] = [];
    for (const { id } of this.around.handles.holding(HOLD.kindOn(this.#kind.protocol.name, view.id))) sources.push(id);
    return sources;
  }

  protected viewOf(source: string): ViewNode | undefined {
    const handle = this.around.handles.byId(source);
    return handle && this.#kind.is(handle) ? this.around.views.byId(handle.state.view) : undefined;
  }

  protected send(source: string, letter: Letter<E>): void {
    this.#change(source, (inbox) => {
      const isLong = inbox.length >= SCENE_LIMITS.unmergedEvents;
      inbox.put(letter, isLong ? (older, newer) => this.merge(older, newer) : undefined);
      if (inbox.length > SCENE_LIMITS.sourceEvents) this.around.backlog.overrun.add(source);
    });
  }

  #handles(): ReadonlySet<Handle> {
    return this.around.handles.holding(HOLD.kind(this.#kind.protocol.name));
  }

  #change(source: string, change: (inbox: Inbox<E>) => void): void {
    const inbox = this.inbox(source);
    const before = inbox.length;
    change(inbox);
    this.around.backlog.events += inbox.length - before;
    this.around.wakeups.wake(inboxKey(source));
  }
}
