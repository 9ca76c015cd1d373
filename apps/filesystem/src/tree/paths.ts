import { refuse, type StatusError } from "@berth/protocol/error";
import { RIGHT } from "@berth/protocol/rights";
import type { MutableAttributes, Page, WalkResult } from "@berth/protocol/volume/attributes";
import { NODE_TYPE } from "@berth/protocol/volume/dirents";
import type { ParsedPath } from "@berth/protocol/volume/path";
import { type Handle, requireRights, type Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import type { Attachments } from "../store/attachments.ts";
import type { Entries } from "../store/entries.ts";
import { blobOf, type Inode, isDirectory, isFile } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { Reaper } from "../store/reaper.ts";
import { beyondMount, notDirectory, notFile, notFound, readOnlyBlob, showPath } from "./access.ts";
import { withAttributes } from "./attributes.ts";
import { Contents } from "./contents.ts";
import { DirectoryKind, type NodeState } from "./kinds.ts";
import { makeListings, type PageOptions } from "./listings.ts";
import { Tree, type Walk } from "./tree.ts";

type Start = Handle<NodeState>;

export interface WriteOptions {
  readonly parents?: boolean;
  readonly attributes?: MutableAttributes;
  /** Sees the file that is there, if any, before anything changes. */
  readonly precondition: (existing: Inode | undefined) => Effect.Effect<unknown, StatusError>;
}

/** Whole operations by path, with their rights. Berth's own methods and the file routes share them. */
export class Paths extends Context.Service<
  Paths,
  {
    /** As far as the path leads. */
    walk(start: Start, path: ParsedPath): Effect.Effect<Walk, StatusError>;
    find(start: Start, path: ParsedPath): Effect.Effect<Inode, StatusError>;
    list(start: Start, path: ParsedPath, page: PageOptions): Effect.Effect<Page, StatusError>;
    listTree(start: Start, path: ParsedPath, after: string | undefined): Effect.Effect<WalkResult, StatusError>;
    /** Fails as `write` would, so that an upload can be refused before its body is read. */
    checkWrite(start: Start, path: ParsedPath, options: WriteOptions): Effect.Effect<Walk, StatusError>;
    /** Replaces the content with bytes, or with that of an unnamed file. The node stays, with its links and handles. */
    write(
      start: Start,
      path: ParsedPath,
      content: Uint8Array | Inode,
      options: WriteOptions,
    ): Effect.Effect<{ file: Inode; created: boolean }, StatusError>;
    /** Gives whether the directory is new. */
    makeDirectory(
      start: Start,
      path: ParsedPath,
      options: Omit<WriteOptions, "precondition">,
    ): Effect.Effect<boolean, StatusError>;
    removeTree(start: Start, path: ParsedPath): Effect.Effect<void, StatusError>;
  }
>()("berth/filesystem/Paths") {
  static readonly layer: Layer.Layer<Paths, never, Sql | Nodes | Entries | Attachments | Reaper | Tree | Contents> =
    Layer.effect(
      Paths,
      Effect.gen(function* () {
        const nodes = yield* Nodes;
        const listings = yield* makeListings;
        const reaper = yield* Reaper;
        const tree = yield* Tree;
        const contents = yield* Contents;

        const walk = Effect.fnUntraced(function* (
          start: Start,
          { names, trailingSlash }: ParsedPath,
        ): Effect.fn.Return<Walk, StatusError> {
          const { node: id } = start.state;
          if (names.length === 0) return { target: nodes.get(id), parent: id, depth: 0 };
          if (!DirectoryKind.is(start)) return yield* refuse("NOT_DIR", "only a directory's handle takes a path");
          yield* requireRights(start.rights, RIGHT.TRAVERSE, "following a path");
          const found = yield* tree.walk(id, names);
          const isWrongType = trailingSlash && found.depth === names.length && !isDirectory(found.target);
          return isWrongType ? yield* notDirectory(found.target, names) : found;
        });

        const lookup = (start: Start, path: ParsedPath): Effect.Effect<Walk, StatusError> =>
          Effect.flatMap(walk(start, path), (found) =>
            found.depth === path.names.length ? Effect.succeed(found) : notFound(path.names.slice(0, found.depth + 1)),
          );

        const checkCreate = Effect.fnUntraced(function* (
          start: Start,
          { names }: ParsedPath,
          { depth }: Walk,
          parents: boolean | undefined,
        ): Effect.fn.Return<void, StatusError> {
          yield* requireRights(start.rights, RIGHT.MODIFY_DIRECTORY, "creating");
          if (depth < names.length - 1 && !parents) return yield* notFound(names.slice(0, depth + 1));
        });

        /** Creates the names that `found` did not reach: directories, and last a node of `type`. */
        const createRest = Effect.fnUntraced(function* (
          { names }: ParsedPath,
          found: Walk,
          type: number,
        ): Effect.fn.Return<Inode, StatusError> {
          let parent = found.target.id;
          for (const name of names.slice(found.depth, -1))
            parent = (yield* tree.create({ parent, name }, NODE_TYPE.DIRECTORY)).id;
          return yield* tree.create({ parent, name: names.at(-1) ?? "" }, type);
        });

        const checkWrite = Effect.fnUntraced(function* (
          start: Start,
          path: ParsedPath,
          options: WriteOptions,
        ): Effect.fn.Return<Walk, StatusError> {
          yield* requireRights(start.rights, RIGHT.WRITE_BYTES, "writing a file");
          const found = yield* walk(start, path);
          if (found.depth < path.names.length) {
            if (path.trailingSlash)
              return yield* refuse("NOT_FILE", `the trailing slash makes ${showPath(path.names)} a directory`);
            yield* checkCreate(start, path, found, options.parents);
            return yield* Effect.as(options.precondition(undefined), found);
          }
          const existing = nodes.get(found.target.id);
          yield* options.precondition(existing);
          if (blobOf(existing) !== undefined) return yield* readOnlyBlob(path.names);
          if (!isFile(found.target)) return yield* notFile(found.target, path.names);
          if (options.attributes) yield* requireRights(start.rights, RIGHT.UPDATE_ATTRIBUTES, "setting attributes");
          return found;
        });

        const setAttributes = (
          node: Inode,
          attributes: MutableAttributes | undefined,
        ): Effect.Effect<Inode, StatusError> =>
          attributes === undefined ? Effect.succeed(node) : Effect.map(withAttributes(node, attributes), nodes.put);

        const listable = Effect.fnUntraced(function* (
          start: Start,
          path: ParsedPath,
        ): Effect.fn.Return<number, StatusError> {
          yield* requireRights(start.rights, RIGHT.ENUMERATE, "listing");
          const { target } = yield* lookup(start, path);
          if (tree.isMountPoint(target)) return yield* beyondMount(path.names);
          return isDirectory(target) ? target.id : yield* notDirectory(target, path.names);
        });

        return Paths.of({
          walk,
          checkWrite,
          find: (start, path) => Effect.map(lookup(start, path), ({ target }) => nodes.get(target.id)),
          list: (start, path, options) =>
            Effect.map(listable(start, path), (id) => listings.list(start.rights, id, options)),
          listTree: (start, path, after) =>
            Effect.map(listable(start, path), (id) => listings.walk(start.rights, id, after)),
          write: Effect.fnUntraced(function* (start, path, content, options) {
            const found = yield* checkWrite(start, path, options);
            const created = found.depth < path.names.length;
            let file = created ? yield* createRest(path, found, NODE_TYPE.FILE) : nodes.get(found.target.id);
            if (!(content instanceof Uint8Array)) file = contents.take(file, content);
            else file = yield* contents.write(created ? file : yield* contents.resize(file, 0), 0, content);
            return { file: yield* setAttributes(file, options.attributes), created };
          }),
          makeDirectory: Effect.fnUntraced(function* (start, path, { parents, attributes }) {
            yield* requireRights(start.rights, RIGHT.MODIFY_DIRECTORY, "creating");
            const found = yield* walk(start, path);
            if (found.depth === path.names.length) {
              if (parents && isDirectory(found.target)) return false;
              return yield* refuse("ALREADY_EXISTS", `${showPath(path.names)} already exists`);
            }
            yield* checkCreate(start, path, found, parents);
            yield* setAttributes(yield* createRest(path, found, NODE_TYPE.DIRECTORY), attributes);
            return true;
          }),
          removeTree: Effect.fnUntraced(function* (start, path) {
            yield* requireRights(
              start.rights,
              RIGHT.WRITE_BYTES | RIGHT.ENUMERATE | RIGHT.MODIFY_DIRECTORY,
              "removing",
            );
            const name = path.names.at(-1);
            if (name === undefined)
              return yield* refuse("ACCESS_DENIED", "a directory cannot be removed through its own handle or token");
            const { parent, target } = yield* lookup(start, path);
            yield* tree.checkRemove(target, name);
            tree.unlink({ parent, name }, target);
            if (isDirectory(target)) reaper.sweep();
          }),
        });
      }),
    );
}
