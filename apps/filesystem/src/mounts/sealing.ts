import { MerkleRoot } from "@berth/protocol/blobs/store";
import { refuse, type StatusError } from "@berth/protocol/error";
import { MiB } from "@berth/protocol/limits";
import { formatResource } from "@berth/protocol/resource";
import { validator } from "@berth/protocol/schema";
import { quote } from "@berth/protocol/status";
import type { Directory } from "@berth/protocol/volume/directory";
import { NODE_TYPE } from "@berth/protocol/volume/dirents";
import { type Handled, type Handlers, Handles, Leaving, Ports, Sql, withLength } from "@berth/runtime";
import { Effect, Schema } from "effect";
import { blobOf, type Inode, isFile, nodeHold, storedBlob } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { notFile, notFound, splitPath } from "../tree/access.ts";
import { Contents } from "../tree/contents.ts";
import type { DirectoryState } from "../tree/kinds.ts";
import { Paths } from "../tree/paths.ts";
import { Tree } from "../tree/tree.ts";
import { BlobLinks } from "./blob-links.ts";
import { ofTarget, postToRemote, remoteOf } from "./remotes.ts";

const PIECE_BYTES = 1 * MiB;
const UPLOAD_MS = 900_000;
const decodeRoot = validator(MerkleRoot, "args.root");
const decodeStored = validator(Schema.Struct({ root: MerkleRoot }), "the store's answer", "ignore");

type SealingHandlers = Pick<Handlers<typeof Directory, DirectoryState>, "LinkBlob" | "Seal">;
type Needs = Ports | Sql | Handles | Nodes | Tree | Contents | Paths | BlobLinks;

/** The methods that make a file a link to a blob. */
export const sealingHandlers: Effect.Effect<SealingHandlers, never, Needs> = Effect.gen(function* () {
  const ports = yield* Ports;
  const sql = yield* Sql;
  const handles = yield* Handles;
  const nodes = yield* Nodes;
  const tree = yield* Tree;
  const contents = yield* Contents;
  const paths = yield* Paths;
  const links = yield* BlobLinks;

  /** Retains the blob, and gives the step that commits. If `check` fails by then, the blob is let go at once. */
  const linking = Effect.fnUntraced(function* <Checked>(
    { res, root, token }: { readonly res: string; readonly root: string; readonly token?: string },
    check: Effect.Effect<Checked, StatusError>,
    apply: (checked: Checked, fields: Pick<Inode, "attached" | "size">) => Effect.Effect<unknown, StatusError>,
  ): Effect.fn.Return<Handled<{ root: string; size: number }>, StatusError> {
    const { link, size } = yield* Effect.mapError(links.retain(res, root, token), ofTarget);
    yield* Effect.onError(check, () => Effect.sync(() => sql.transaction(() => links.release(link))));
    const applied = Effect.flatMap(check, (checked) => apply(checked, { attached: storedBlob(link), size }));
    return Effect.as(Effect.andThen(applied, links.keep(link)), { root, size });
  });

  /** The content of one version of a file. The stream breaks if there is another. */
  const streamOf = (file: Inode): ReadableStream<Uint8Array> => {
    let offset = 0;
    return new ReadableStream({
      pull(controller) {
        if (nodes.find(file.id)?.version !== file.version) return controller.error(new Error("the file changed"));
        if (offset >= file.size) return controller.close();
        controller.enqueue(contents.read(file, offset, PIECE_BYTES));
        offset += PIECE_BYTES;
      },
    });
  };

  return {
    LinkBlob: Effect.fnUntraced(function* ({ path, root: given, ...proof }, { handle }) {
      const { names } = yield* splitPath(path);
      const root = yield* decodeRoot(given);
      const check = Effect.flatMap(tree.walk(handle.state.node, names), ({ target, depth }) => {
        const name = names[depth];
        if (name === undefined) return refuse("ALREADY_EXISTS", `${quote(path)} already exists`);
        return depth < names.length - 1
          ? notFound(names.slice(0, depth + 1))
          : Effect.succeed({ parent: target.id, name });
      });
      const work = Effect.flatMap(remoteOf(ports, proof, ["blobs"]), ({ resource, token }) =>
        linking({ res: formatResource(resource), root, token }, check, (place, fields) =>
          tree.create(place, NODE_TYPE.FILE, undefined, fields),
        ),
      );
      return yield* Effect.as(check, new Leaving(work));
    }),

    Seal: Effect.fnUntraced(function* ({ path, ...proof }, { handle }) {
      const parsed = yield* splitPath(path);
      const file = yield* paths.find(handle, parsed);
      if (!isFile(file)) return yield* notFile(file, parsed.names);
      const check = Effect.suspend(() => {
        const now = nodes.find(file.id);
        const fault = (cause: string): StatusError => refuse("BAD_STATE", `${quote(path)} ${cause}`);
        if (now?.version !== file.version) return fault("changed while it was being sealed");
        if (blobOf(now) !== undefined) return fault("is a blob already");
        return handles.holding(nodeHold(file.id)).size > 0 ? fault("is open; close it first") : Effect.succeed(now);
      });
      const work = Effect.gen(function* () {
        const remote = yield* remoteOf(ports, proof, ["blobs"]);
        // With no length, a stream that broke off could pass for a shorter blob.
        const content = {
          body: withLength(streamOf(file), file.size),
          headers: { "content-length": String(file.size) },
        };
        const upload = postToRemote(ports, remote, "", content, UPLOAD_MS);
        const { root } = yield* decodeStored(yield* Effect.tapError(upload, () => check));
        // Whoever has just uploaded the bytes needs no right to read them.
        return yield* linking({ res: formatResource(remote.resource), root }, check, (now, fields) =>
          Effect.map(contents.resize(now, 0), (emptied) => nodes.put({ ...emptied, ...fields, mtime: now.mtime })),
        );
      });
      return yield* Effect.as(check, new Leaving(work));
    }),
  };
});
