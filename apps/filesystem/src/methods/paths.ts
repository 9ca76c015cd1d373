import { refuse, type StatusError } from "@berth/protocol/error";
import { MiB } from "@berth/protocol/limits";
import { holds, RIGHT } from "@berth/protocol/rights";
import { quote } from "@berth/protocol/status";
import type { Directory } from "@berth/protocol/volume/directory";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import type { HandleToken } from "@berth/protocol/volume/node";
import { type Handlers, Handles, type Invocation, requireRights } from "@berth/runtime";
import { Effect } from "effect";
import { BlobReader } from "../mounts/blob-reader.ts";
import { etagOf, type Inode, isFile } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { notFile, splitPath } from "../tree/access.ts";
import { statOf } from "../tree/attributes.ts";
import { FileKind, type NodeState } from "../tree/kinds.ts";
import { handleOn, Opener } from "../tree/opener.ts";
import { Paths, type WriteOptions } from "../tree/paths.ts";
import { handleFor } from "./tokens.ts";

type PathHandlers = Pick<
  Handlers<typeof Directory, NodeState>,
  "ReadFile" | "WriteFile" | "StageFile" | "MakeDirectory" | "List" | "Walk" | "RemoveTree"
>;

type StageArgs = (typeof Directory.methods.StageFile.args)["Type"];

/** A client cannot know how large these replies will be, so past this they ask to be sent again. */
const SOFT_REPLY_BYTES = 4 * MiB;

function checkRoom({ replyBytes }: Invocation): Effect.Effect<void, StatusError> {
  if (replyBytes < SOFT_REPLY_BYTES) return Effect.void;
  return refuse("SHOULD_WAIT", `this frame's replies already hold ${SOFT_REPLY_BYTES} bytes; send the call again`);
}

function optionsOf({ path, exclusive, ifMatch, parents, attributes }: StageArgs): WriteOptions {
  const precondition = (existing: Inode | undefined): Effect.Effect<void, StatusError> => {
    if (exclusive && existing !== undefined) return refuse("ALREADY_EXISTS", `${quote(path)} already exists`);
    if (ifMatch === undefined || (existing !== undefined && etagOf(existing) === ifMatch)) return Effect.void;
    return refuse(
      "BAD_STATE",
      `${quote(path)} has changed since its etag was ${quote(ifMatch)}`,
      "PRECONDITION_FAILED",
    );
  };
  return { parents, attributes, precondition };
}

export const pathHandlers: Effect.Effect<PathHandlers, never, Handles | Nodes | BlobReader | Paths | Opener> =
  Effect.gen(function* () {
    const handles = yield* Handles;
    const nodes = yield* Nodes;
    const reader = yield* BlobReader;
    const paths = yield* Paths;
    const opener = yield* Opener;

    const donorFor = Effect.fnUntraced(function* (
      call: Invocation<NodeState>,
      token: HandleToken,
    ): Effect.fn.Return<Inode, StatusError> {
      const handle = yield* handleFor(handles, call, token);
      const donor = FileKind.is(handle) ? nodes.get(handle.state.node) : undefined;
      const isRemoved = donor?.links === 0 && donor.linkable === null && donor.attached === null;
      if (donor === undefined || !(donor.linkable || isRemoved))
        return yield* refuse("INVALID_ARGS", "`from` must stand for a linkable temporary file, or a removed file");
      if (donor.id === call.handle.state.node)
        return yield* refuse("INVALID_ARGS", "`from` stands for the file that is being written");
      // What a removed file holds may be another's, and could be read in its new place.
      const needed = RIGHT.WRITE_BYTES | (isRemoved ? RIGHT.READ_BYTES : 0);
      yield* requireRights(handle.rights, needed, "taking a file's content");
      return donor;
    });

    return {
      ReadFile: Effect.fnUntraced(function* ({ path, stat: wantsStat = true }, call) {
        yield* checkRoom(call);
        const parsed = yield* splitPath(path);
        const file = yield* paths.find(call.handle, parsed);
        if (!isFile(file)) return yield* notFile(file, parsed.names);
        const stat = wantsStat && holds(call.handle.rights, RIGHT.GET_ATTRIBUTES) ? statOf(file) : undefined;
        if (file.size > VOLUME_LIMITS.wholeFileBytes) return { stat };
        return yield* reader.answer(file, 0, file.size, (data) => ({ data, stat }));
      }),

      WriteFile: Effect.fnUntraced(function* (args, call) {
        const { data, from } = args;
        if (data !== undefined && from !== undefined)
          return yield* refuse("INVALID_ARGS", "give `data` or `from`, not both");
        if ((data?.length ?? 0) > VOLUME_LIMITS.wholeFileBytes) {
          return yield* refuse(
            "OUT_OF_RANGE",
            `\`data\` has at most ${VOLUME_LIMITS.wholeFileBytes} bytes; PUT a larger file`,
          );
        }
        const parsed = yield* splitPath(args.path);
        const content = from === undefined ? (data ?? new Uint8Array(0)) : yield* donorFor(call, from);
        const { file, created } = yield* paths.write(call.handle, parsed, content, optionsOf(args));
        return { etag: etagOf(file), created };
      }),

      StageFile: Effect.fnUntraced(function* (args, call) {
        yield* paths.checkWrite(call.handle, yield* splitPath(args.path), optionsOf(args));
        yield* call.open(handleOn(yield* opener.temporary(true), RIGHT.WRITE_BYTES));
        return {};
      }),

      MakeDirectory: Effect.fnUntraced(function* ({ path, ...options }, { handle }) {
        return { created: yield* paths.makeDirectory(handle, yield* splitPath(path), options) };
      }),

      List: Effect.fnUntraced(function* ({ path = ".", ...page }, call) {
        yield* checkRoom(call);
        return yield* paths.list(call.handle, yield* splitPath(path), page);
      }),

      Walk: Effect.fnUntraced(function* ({ path = ".", after }, call) {
        yield* checkRoom(call);
        return yield* paths.listTree(call.handle, yield* splitPath(path), after);
      }),

      RemoveTree: Effect.fnUntraced(function* ({ path }, { handle }) {
        yield* paths.removeTree(handle, yield* splitPath(path));
        return {};
      }),
    };
  });
