import { refuse, type StatusError } from "@berth/protocol/error";
import { LIMITS } from "@berth/protocol/limits";
import { concat } from "@berth/protocol/text";
import type { Directory } from "@berth/protocol/volume/directory";
import { DIRENT_HEADER_BYTES, nodeTypeOf, packDirent } from "@berth/protocol/volume/dirents";
import { type Handle, type Handlers, Handles, Lifecycle } from "@berth/runtime";
import { Effect } from "effect";
import { Integrity } from "../integrity/integrity.ts";
import { Entries } from "../store/entries.ts";
import { Nodes } from "../store/nodes.ts";
import { Space } from "../store/space.ts";
import { representationOf } from "../tree/describe.ts";
import type { DirectoryState } from "../tree/kinds.ts";
import { Opener } from "../tree/opener.ts";

type DirectoryHandlers = Pick<
  Handlers<typeof Directory, DirectoryState>,
  "Open" | "ReadDirents" | "Rewind" | "CheckIntegrity" | "SetQuota" | "Destroy"
>;

export const directoryHandlers: Effect.Effect<
  DirectoryHandlers,
  never,
  Handles | Lifecycle | Nodes | Entries | Space | Integrity | Opener
> = Effect.gen(function* () {
  const handles = yield* Handles;
  const lifecycle = yield* Lifecycle;
  const nodes = yield* Nodes;
  const entries = yield* Entries;
  const space = yield* Space;
  const integrity = yield* Integrity;
  const opener = yield* Opener;

  const atRoot = (handle: Handle<DirectoryState>): Effect.Effect<void, StatusError> =>
    handle.state.node === nodes.rootId()
      ? Effect.void
      : refuse("ACCESS_DENIED", "this needs a handle on the volume's root");

  return {
    Open: Effect.fnUntraced(function* ({ path, flags, options }, call) {
      const request = { path, flags: new Set(flags), options };
      const opened = yield* opener.open(call.handle, request);
      const handle = yield* call.open(opened.handle);
      if (request.flags.has("FLAG_SEND_REPRESENTATION")) {
        call.announce({
          on: handle.number,
          event: "OnRepresentation",
          args: representationOf(handle, opened.node, options?.attributes),
        });
      }
      return {};
    }),

    // The cursor is a name, so entries that come and go meanwhile never make another repeat or go missing.
    ReadDirents: Effect.fnUntraced(function* ({ maxBytes }, { handle }) {
      const directory = nodes.get(handle.state.node);
      if (directory.links === 0) return { dirents: new Uint8Array(0) };
      let { cursor } = handle.state;
      let room = Math.min(maxBytes, LIMITS.transferBytes);
      const page = entries.page(directory.id, cursor ?? "", Math.floor(room / (DIRENT_HEADER_BYTES + 1)) + 1);
      const packed: Uint8Array[] = [];
      for (const { id, type, name } of cursor === undefined ? [{ ...directory, name: "." }, ...page] : page) {
        const dirent = packDirent({ id: String(id), type: nodeTypeOf(type), name });
        if (dirent.length > room && packed.length === 0) {
          return yield* refuse(
            "BUFFER_TOO_SMALL",
            `the next entry takes ${dirent.length} bytes, and \`maxBytes\` is ${maxBytes}`,
          );
        }
        if (dirent.length > room) break;
        packed.push(dirent);
        room -= dirent.length;
        cursor = name === "." ? "" : name;
      }
      if (packed.length > 0) handles.update(handle, { ...handle.state, cursor });
      return { dirents: concat(packed) };
    }),

    Rewind: (_, { handle }) =>
      Effect.sync(() => {
        if (handle.state.cursor !== undefined) handles.update(handle, { ...handle.state, cursor: undefined });
        return {};
      }),

    CheckIntegrity: ({ cursor }, { handle }) => Effect.andThen(atRoot(handle), integrity.check(cursor)),
    SetQuota: ({ bytes }, { handle }) => atRoot(handle).pipe(Effect.andThen(space.setQuota(bytes)), Effect.as({})),
    Destroy: (_, { handle }) => atRoot(handle).pipe(Effect.map(lifecycle.destroy), Effect.as({})),
  };
});
