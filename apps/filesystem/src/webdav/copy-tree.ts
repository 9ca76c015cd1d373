import { refuse, type StatusError } from "@berth/protocol/error";
import { quote } from "@berth/protocol/status";
import type { Session } from "@berth/runtime";
import { Effect } from "effect";
import { Entries } from "../store/entries.ts";
import { blobOf, type Inode, isDirectory, isFile, isPipe } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { Space } from "../store/space.ts";
import { type Place, Tree } from "../tree/tree.ts";
import { copyProperties, type DuplicateNeeds, duplicateFile, gone, TURN_BYTES } from "./duplicate.ts";
import { pause } from "./responses.ts";

const TURN_ENTRIES = 128;

export type CopyNeeds = DuplicateNeeds | Entries | Tree;

/** A directory that is being copied, up to the name `after`. */
interface Level {
  readonly source: number;
  readonly copy: number;
  readonly name: string;
  after: string;
}

/** A new node of the type of `source`, unless the name has been taken or its directory removed. */
const createAt = Effect.fnUntraced(function* (
  place: Place,
  { type }: Inode,
  fields?: Partial<Inode>,
): Effect.fn.Return<number, StatusError, Nodes | Tree> {
  const tree = yield* Tree;
  if (!(yield* Nodes).find(place.parent)?.links) return yield* gone();
  if (tree.entryAt(place) !== undefined)
    return yield* refuse("ALREADY_EXISTS", `someone else made ${quote(place.name)} in the copy meanwhile`);
  return (yield* tree.create(place, type, undefined, fields)).id;
});

/** Copies a node whose content, if it has any, is inline. A directory's or a pipe's copy is empty. */
export const copyInline = Effect.fnUntraced(function* (
  source: Inode,
  place: Place,
): Effect.fn.Return<number, StatusError, CopyNeeds> {
  const { size, stored, data } = source;
  const copy = yield* createAt(place, source, isDirectory(source) || isPipe(source) ? {} : { size, stored, data });
  return yield* Effect.as(copyProperties(source, copy), copy);
});

/**
 * Copies what is in the directory `source` into `copy`, a few entries a transaction. Gives the paths of the mounts and
 * other attachments, which are left out: only ADMIN makes one.
 */
export const copyTree = Effect.fnUntraced(function* (
  session: Session,
  source: number,
  copy: number,
): Effect.fn.Return<string[][], StatusError, CopyNeeds> {
  const { nodes, entries, space } = yield* Effect.all({ nodes: Nodes, entries: Entries, space: Space });
  const levels: Level[] = [{ source, copy, name: "", after: "" }];
  const leftOut: string[][] = [];

  /** Goes on until the turn is used up, or it meets a file that needs turns of its own. */
  const turn = Effect.gen(function* () {
    const full = space.usedBytes() + TURN_BYTES;
    for (let count = 0; count < TURN_ENTRIES && space.usedBytes() < full; count++) {
      const level = levels.at(-1);
      if (level === undefined) break;
      const [entry] = entries.page(level.source, level.after, 1);
      if (entry === undefined) {
        levels.pop();
        continue;
      }
      level.after = entry.name;
      // Ids only grow, so the job ends even if the copy is moved into its source meanwhile.
      if (isDirectory(entry) && entry.id >= copy) continue;
      const [node, place] = [nodes.get(entry.id), { parent: level.copy, name: entry.name }];
      if (isFile(node) && (node.content !== null || blobOf(node) !== undefined)) return { node, place };
      if (node.attached !== null) leftOut.push([...levels.slice(1).map(({ name }) => name), entry.name]);
      else {
        const made = yield* copyInline(node, place);
        if (isDirectory(node)) levels.push({ source: node.id, copy: made, name: entry.name, after: "" });
      }
    }
    return undefined;
  });

  while (levels.length > 0) {
    const large = yield* session.transact(turn);
    if (large !== undefined) yield* duplicateFile(session, large.node, createAt(large.place, large.node));
    yield* pause;
  }
  return leftOut;
});
