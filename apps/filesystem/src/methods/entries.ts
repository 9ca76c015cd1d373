import { refuse, type StatusError } from "@berth/protocol/error";
import { PRESET, RIGHT } from "@berth/protocol/rights";
import { quote } from "@berth/protocol/status";
import type { Directory } from "@berth/protocol/volume/directory";
import { NODE_TYPE } from "@berth/protocol/volume/dirents";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { type Handlers, Handles, requireRights } from "@berth/runtime";
import { Effect } from "effect";
import { Entries, type Target } from "../store/entries.ts";
import { isDirectory } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { notFound } from "../tree/access.ts";
import type { DirectoryState } from "../tree/kinds.ts";
import { handleOn } from "../tree/opener.ts";
import { type Place, Tree } from "../tree/tree.ts";
import { checkName, destinationFor } from "./tokens.ts";

type EntryHandlers = Pick<
  Handlers<typeof Directory, DirectoryState>,
  "GetToken" | "Rename" | "Link" | "Unlink" | "CreateSymlink"
>;

const stripSlash = (name: string): string => (name.length > 1 && name.endsWith("/") ? name.slice(0, -1) : name);

/** The methods that add, move and remove names. */
export const entryHandlers: Effect.Effect<EntryHandlers, never, Handles | Nodes | Entries | Tree> = Effect.gen(
  function* () {
    const handles = yield* Handles;
    const nodes = yield* Nodes;
    const entries = yield* Entries;
    const tree = yield* Tree;

    const existing = (place: Place): Effect.Effect<Target, StatusError> => {
      const target = tree.entryAt(place);
      return target === undefined ? notFound([place.name]) : Effect.succeed(target);
    };
    const checkFree = (place: Place): Effect.Effect<void, StatusError> =>
      tree.entryAt(place) === undefined ? Effect.void : refuse("ALREADY_EXISTS", `${quote(place.name)} already exists`);
    const checkEmpty = ({ name }: Place, target: Target): Effect.Effect<void, StatusError> =>
      isDirectory(target) && !entries.isEmpty(target.id)
        ? refuse("NOT_EMPTY", `the directory ${quote(name)} has entries`)
        : Effect.void;
    const notDirectory = ({ name }: Place): StatusError => refuse("NOT_DIR", `${quote(name)} is not a directory`);

    return {
      GetToken: (_, { handle }) => Effect.sync(() => ({ token: handles.tokenOf(handle) })),

      Rename: Effect.fnUntraced(function* ({ src, dstParentToken, dst, exclusive }, call) {
        const from = { parent: call.handle.state.node, name: yield* checkName(stripSlash(src)) };
        const name = yield* checkName(stripSlash(dst));
        const destination = yield* destinationFor(
          handles,
          call,
          dstParentToken,
          RIGHT.ENUMERATE | RIGHT.MODIFY_DIRECTORY,
        );
        const to = { parent: destination.state.node, name };
        // Or a node could be moved to where its mover has more rights over it.
        if (to.parent !== from.parent)
          yield* requireRights(call.handle.rights, PRESET.r | PRESET.w, "a move to another directory");
        const source = yield* existing(from);
        if (!tree.isReachable(nodes.get(to.parent)))
          return yield* refuse("NOT_FOUND", "the destination directory has been removed");
        if ((src.endsWith("/") || dst.endsWith("/")) && !isDirectory(source)) return yield* notDirectory(from);
        if (exclusive) yield* checkFree(to);
        const replaced = tree.entryAt(to);
        if (replaced?.id === source.id) return {};
        yield* tree.checkMove(source, to);
        if (replaced !== undefined) {
          yield* tree.checkRemove(replaced, name);
          if (isDirectory(source) && !isDirectory(replaced)) return yield* notDirectory(to);
          if (!isDirectory(source) && isDirectory(replaced))
            return yield* refuse("NOT_FILE", `${quote(name)} is a directory`);
          yield* checkEmpty(to, replaced);
        }
        tree.move(from, to, source, replaced);
        return {};
      }),

      Link: Effect.fnUntraced(function* ({ src, dstParentToken, dst }, call) {
        const from = { parent: call.handle.state.node, name: yield* checkName(src) };
        const name = yield* checkName(dst);
        const destination = yield* destinationFor(handles, call, dstParentToken, RIGHT.MODIFY_DIRECTORY, "BAD_HANDLE");
        const to = { parent: destination.state.node, name };
        const source = yield* existing(from);
        if (isDirectory(source))
          return yield* refuse("INVALID_ARGS", `${quote(src)} is a directory, which cannot have a second name`);
        yield* checkFree(to);
        yield* tree.link(to, nodes.get(source.id));
        return {};
      }),

      Unlink: Effect.fnUntraced(function* ({ name, options }, { handle }) {
        const place = { parent: handle.state.node, name: yield* checkName(name, "BAD_PATH") };
        const target = yield* existing(place);
        if (options?.flags?.includes("MUST_BE_DIRECTORY") && !isDirectory(target)) return yield* notDirectory(place);
        if (nodes.get(target.id).attached !== null) yield* tree.checkRemove(target, name);
        yield* checkEmpty(place, target);
        tree.unlink(place, target);
        return {};
      }),

      CreateSymlink: Effect.fnUntraced(function* ({ name, target }, call) {
        const place = { parent: call.handle.state.node, name: yield* checkName(name) };
        if (target.length > VOLUME_LIMITS.symlinkBytes) {
          return yield* refuse("BAD_PATH", `a symlink's target has at most ${VOLUME_LIMITS.symlinkBytes} bytes`);
        }
        yield* checkFree(place);
        const link = yield* tree.create(place, NODE_TYPE.SYMLINK, undefined, {
          data: target,
          size: target.length,
          stored: target.length,
        });
        if (call.opens) yield* call.open(handleOn(link, call.handle.rights));
        return {};
      }),
    };
  },
);
