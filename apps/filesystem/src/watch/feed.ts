import { refuse, type StatusError } from "@berth/protocol/error";
import type { Change } from "@berth/protocol/volume/watch";

/** What a feed reports: names that come and go in one directory; all changes in it; or all changes under it. */
export type Scope = "names" | "entries" | "tree";

/** The changes of one scope of one directory, numbered from 0. All its watchers share it. */
export interface Feed {
  readonly scope: Scope;
  readonly directory: number;
}

/** A change as it is stored. Paths are relative to the feed's directory, so a feed holds no name from outside. */
export interface Logged extends Change {
  /** The directories that hold `path` and `from`, by which a listing undoes the change. */
  readonly parent?: number;
  readonly fromParent?: number;
}

/** The feed's name among holds, wakeups and rows. */
export const keyOf = ({ scope, directory }: Feed): string => `watch ${scope} ${directory}`;

/** Every watcher lists this among its holds... */
export const ANY_WATCHER = "watchers";
/** ...and this for its scope. */
export const scopeHold = (scope: Scope): string => `watchers of ${scope}`;

export const holdsOf = (feed: Feed): string[] => [ANY_WATCHER, scopeHold(feed.scope), keyOf(feed)];

export const onWire = ({ parent: _, fromParent: __, ...change }: Logged): Change => change;

export function aboutItself(event: "EXISTING" | "IDLE" | "DELETED", { directory }: Feed): Logged {
  return { event, path: ".", type: "DIRECTORY", id: String(directory) };
}

export const directoryRemoved = (): StatusError => refuse("UNAVAILABLE", "the watched directory has been removed");

export function overrun(cause = "the watcher fell too far behind"): StatusError {
  return refuse("IO_OVERRUN", `${cause}, so changes were missed; watch again and read the directory afresh`);
}
