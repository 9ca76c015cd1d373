import { refuse, type StatusError } from "@berth/protocol/error";
import { quote } from "@berth/protocol/status";
import type { MutableAttributes } from "@berth/protocol/volume/attributes";
import { NODE_TYPE } from "@berth/protocol/volume/dirents";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { Context, Effect, Layer } from "effect";
import { type Attachment, Attachments } from "../store/attachments.ts";
import { Entries, type Target } from "../store/entries.ts";
import { changed, type Inode, isDirectory, modified } from "../store/inode.ts";
import { Names } from "../store/names.ts";
import { Nodes } from "../store/nodes.ts";
import { Reaper } from "../store/reaper.ts";
import { ENTRY_BYTES, Space } from "../store/space.ts";
import { beyondMount, crossDevice, notDirectory, notFound } from "./access.ts";
import { withAttributes } from "./attributes.ts";

/** A name in a directory. */
export interface Place {
  readonly parent: number;
  readonly name: string;
}

/** How far a path leads: `target` is what its first `depth` names reach, in the directory `parent`. */
export interface Walk {
  readonly target: Target;
  readonly parent: number;
  readonly depth: number;
}

/** A name that comes (`to`), goes (`from`) or moves (both). */
export interface NameChange {
  readonly target: Target;
  readonly from?: Place;
  readonly to?: Place;
  /** What `to` named before a move. */
  readonly replaced?: Target;
  /** This is the node's first name. */
  readonly isNew?: boolean;
}

/** The shape of the volume: paths, and names that come and go. It knows nothing of rights. */
export class Tree extends Context.Service<
  Tree,
  {
    /** Goes down from the directory `start` until a name is missing. Nothing leads up, through a symlink or past a mount point. */
    walk(start: number, names: readonly string[]): Effect.Effect<Walk, StatusError>;
    /** As `walk`, for a path that must exist. */
    lookup(start: number, names: readonly string[]): Effect.Effect<Walk, StatusError>;
    /** A directory that has been removed holds nothing. */
    entryAt(place: Place): Target | undefined;
    /** False for a node with no name, or a directory under one that was removed. */
    isReachable(node: Inode): boolean;
    create(
      place: Place,
      type: number,
      attributes?: MutableAttributes,
      fields?: Partial<Inode>,
    ): Effect.Effect<Inode, StatusError>;
    link(place: Place, node: Inode): Effect.Effect<Inode, StatusError>;
    /** Removes the name, and with it a directory's whole subtree. */
    unlink(place: Place, target: Target): void;
    isMountPoint(target: Target): boolean;
    /** The attachments at or under the node `top` that `accepts` picks. */
    attachmentsUnder(top: number, accepts?: (attachment: Attachment) => boolean): Attachment[];
    /** Refuses to take an attachment away with `target`. Only ADMIN ends one, by detaching it. */
    checkRemove(target: Target, name: string): Effect.Effect<void, StatusError>;
    /** Refuses to put a directory under itself. */
    checkMove(target: Target, to: Place): Effect.Effect<void, StatusError>;
    /** `replaced` is what `to` names now. */
    move(from: Place, to: Place, target: Target, replaced: Target | undefined): void;
    /** `listener` runs just before the change is made. The names inside a removed tree go unannounced. */
    onChange(listener: (change: NameChange) => void): void;
  }
>()("berth/filesystem/Tree") {
  static readonly layer: Layer.Layer<Tree, never, Nodes | Names | Entries | Space | Reaper | Attachments> =
    Layer.effect(
      Tree,
      Effect.gen(function* () {
        const nodes = yield* Nodes;
        const entries = yield* Entries;
        const space = yield* Space;
        const reaper = yield* Reaper;
        const homes = yield* Names;
        const listeners: ((change: NameChange) => void)[] = [];
        const announce = (change: NameChange): void => {
          for (const listener of listeners) listener(change);
        };

        const attachments = (yield* Attachments).all;

        const isMountPoint = (target: Target): boolean => isDirectory(target) && attachments.has(target.id);
        const attachmentsUnder: Tree["Service"]["attachmentsUnder"] = (top, accepts = () => true) =>
          [...attachments.values()].filter(
            (each) =>
              accepts(each) &&
              (each.node === top ||
                homes.upFrom(homes.of(nodes.get(each.node))[0]).some(({ parent }) => parent === top)),
          );

        const isRemoved = (directory: number): boolean => reaper.isOrphan(directory);

        const walk = (start: number, names: readonly string[]): Effect.Effect<Walk, StatusError> => {
          let [target, parent]: [Target, number] = [{ id: start, type: NODE_TYPE.DIRECTORY }, start];
          for (const [depth, name] of names.entries()) {
            if (!isDirectory(target)) return notDirectory(target, names.slice(0, depth));
            if (attachments.has(target.id)) return beyondMount(names.slice(0, depth));
            const next = depth === 0 && isRemoved(start) ? undefined : entries.find(target.id, name);
            if (next === undefined) return Effect.succeed({ target, parent, depth });
            [target, parent] = [next, target.id];
          }
          return Effect.succeed({ target, parent, depth: names.length });
        };

        /** Stores a change to the entries of `parent`. `links` is 1 or -1 if a directory came or went. */
        const touch = (parent: Inode, links: number): unknown =>
          nodes.put(modified(parent, { links: parent.links + links }));

        const attach = ({ parent, name }: Place, target: Target): void => {
          entries.insert(parent, name, target);
          touch(nodes.get(parent), isDirectory(target) ? 1 : 0);
        };
        const detach = ({ parent, name }: Place, target: Target): void => {
          entries.remove(parent, name);
          touch(nodes.get(parent), isDirectory(target) ? -1 : 0);
        };

        const link = (place: Place, node: Inode): Effect.Effect<Inode, StatusError> => {
          if (attachments.has(place.parent)) return crossDevice();
          if (attachments.has(node.id)) return refuse("NOT_SUPPORTED", "an attachment cannot have a second name");
          if (isRemoved(place.parent)) {
            return refuse("ACCESS_DENIED", `${quote(place.name)} cannot be made in a directory that has been removed`);
          }
          return Effect.map(space.charge(ENTRY_BYTES), () => {
            announce({ target: node, to: place, isNew: node.links === 0 });
            attach(place, node);
            if (node.linkable !== null) reaper.disown(node);
            const links = isDirectory(node) ? 2 : node.links + 1;
            const parent = isDirectory(node) ? place.parent : node.parent;
            const home = homes.rename(node, undefined, place);
            return nodes.put(changed(node, { links, parent, home, linkable: null }));
          });
        };

        const unlink = (place: Place, target: Target): void => {
          detach(place, target);
          space.release(ENTRY_BYTES);
          homes.rename(nodes.get(target.id), place, undefined);
          reaper.unname(target);
        };

        /** The directory `id` and those above it, up to the root or to one that was removed. */
        function* ancestry(id: number): Generator<Inode> {
          for (let at: number | null = id; at !== null; ) {
            const node = nodes.get(at);
            yield node;
            at = node.parent;
          }
        }

        const checkOutside = (directory: number, to: Place): Effect.Effect<void, StatusError> => {
          let depth = 0;
          for (const above of ancestry(to.parent)) {
            if (above.id === directory) return refuse("INVALID_ARGS", "a directory cannot be moved into itself");
            if (++depth > VOLUME_LIMITS.depth)
              return refuse("BAD_PATH", `the destination is over ${VOLUME_LIMITS.depth} levels deep`);
          }
          return Effect.void;
        };

        return Tree.of({
          walk: (start, names) => Effect.suspend(() => walk(start, names)),
          lookup: (start, names) =>
            Effect.flatMap(
              Effect.suspend(() => walk(start, names)),
              (found) =>
                found.depth === names.length ? Effect.succeed(found) : notFound(names.slice(0, found.depth + 1)),
            ),
          entryAt: ({ parent, name }) => (isRemoved(parent) ? undefined : entries.find(parent, name)),
          isReachable: (node) =>
            node.links > 0 &&
            !(isDirectory(node) && reaper.hasOrphans() && ancestry(node.id).some(({ links }) => links === 0)),
          create: Effect.fnUntraced(function* (place, type, attributes, fields) {
            const node = yield* nodes.create(type, fields);
            return yield* link(place, attributes === undefined ? node : yield* withAttributes(node, attributes));
          }),
          link: (place, node) => Effect.suspend(() => link(place, node)),
          unlink(place, target) {
            announce({ target, from: place });
            unlink(place, target);
          },
          onChange: (listener) => void listeners.push(listener),
          isMountPoint,
          attachmentsUnder,
          checkRemove: (target, name) =>
            Effect.suspend(() => {
              const [found] = isDirectory(target) ? attachmentsUnder(target.id) : [attachments.get(target.id)];
              if (found === undefined) return Effect.void;
              const where = found.node === target.id ? "at" : "under";
              return refuse(
                "UNAVAILABLE",
                `${quote(found.grant.res)} is attached ${where} ${quote(name)}; detach it first`,
              );
            }),
          checkMove: (target, to) =>
            Effect.suspend(() => {
              if (attachments.has(to.parent)) return crossDevice();
              return isDirectory(target) ? checkOutside(target.id, to) : Effect.void;
            }),
          move(from, to, target, replaced) {
            announce({ target, from, to, replaced });
            detach(from, target);
            if (replaced !== undefined) unlink(to, replaced);
            attach(to, target);
            const node = nodes.get(target.id);
            nodes.put(
              changed(node, { home: homes.rename(node, from, to), ...(isDirectory(node) && { parent: to.parent }) }),
            );
          },
        });
      }),
    );
}
