import { refuse, type StatusError } from "@berth/protocol/error";
import { Revoke } from "@berth/protocol/peer";
import { formatResource, type ResourceKind } from "@berth/protocol/resource";
import { namesOf } from "@berth/protocol/rights";
import { quote } from "@berth/protocol/status";
import { type Attachment as Described, IsDirectory, type RemoteTarget } from "@berth/protocol/volume/attachments";
import type { Directory } from "@berth/protocol/volume/directory";
import { NODE_TYPE } from "@berth/protocol/volume/dirents";
import { type Capability, Connections, callPeer, type Handled, type Handlers, Leaving, Ports } from "@berth/runtime";
import { Effect } from "effect";
import { checkName } from "../methods/tokens.ts";
import { type Attachment, Attachments, resourceOf } from "../store/attachments.ts";
import { isConnector, isDirectory } from "../store/inode.ts";
import { Names } from "../store/names.ts";
import { Nodes } from "../store/nodes.ts";
import { notDirectory, splitPath } from "../tree/access.ts";
import type { DirectoryState } from "../tree/kinds.ts";
import { Paths } from "../tree/paths.ts";
import { type Place, Tree } from "../tree/tree.ts";
import { Namespace } from "./namespace.ts";
import { Passes } from "./passes.ts";
import { obtainGrant, remoteOf } from "./remotes.ts";

/** How long a detach waits for the target to hear of it. After that the outbox goes on trying. */
const TELL_MS = 2000;

type AttachingHandlers = Pick<
  Handlers<typeof Directory, DirectoryState>,
  "Mount" | "MountAndCreate" | "UnmountNode" | "Unmount" | "GetDevicePath" | "Attach" | "Detach" | "ListAttachments"
>;
type Needs = Ports | Connections | Nodes | Names | Tree | Paths | Attachments | Namespace | Passes;

function describe({ jti, res, path, rights, exp }: Capability): Described {
  return { id: jti, res, remotePath: path, rights: namesOf(rights), exp };
}

export const attachingHandlers: Effect.Effect<AttachingHandlers, never, Needs> = Effect.gen(function* () {
  const ports = yield* Ports;
  const connections = yield* Connections;
  const nodes = yield* Nodes;
  const homes = yield* Names;
  const tree = yield* Tree;
  const paths = yield* Paths;
  const attachments = yield* Attachments;
  const namespace = yield* Namespace;
  const passes = yield* Passes;

  const tell = ({ res, jti, exp }: Capability): Effect.Effect<void> =>
    Effect.ignore(Effect.timeout(callPeer(ports, resourceOf(res), Revoke, { jti, until: exp }), TELL_MS));

  /** `check` runs twice, since the volume may change while the target is asked. */
  const attaching = <Checked>(
    target: RemoteTarget,
    kinds: readonly ResourceKind[],
    check: Effect.Effect<Checked, StatusError>,
    apply: (checked: Checked, grant: Capability) => Effect.Effect<void, StatusError>,
  ): Handled<Described> => {
    const work = Effect.gen(function* () {
      const remote = yield* remoteOf(ports, target, kinds);
      const grant = yield* obtainGrant(ports, remote, target);
      if (remote.resource.kind === "volume") {
        const { directory } = yield* callPeer(ports, remote.resource, IsDirectory, { pin: grant.pin ?? "" });
        if (!directory) return yield* Effect.andThen(tell(grant), refuse("NOT_DIR", "only a directory can be mounted"));
      }
      return Effect.flatMap(check, (checked) => Effect.as(apply(checked, grant), describe(grant)));
    });
    return Effect.as(check, new Leaving(work));
  };

  /** The target is told first, so that the passes have ended by the time of the reply. */
  const detaching = (
    find: Effect.Effect<Attachment, StatusError>,
    afterwards: (attachment: Attachment) => void = () => {},
  ): Handled<Described> => {
    const finish = Effect.map(find, (attachment) => {
      namespace.detach(attachment);
      afterwards(attachment);
      return describe(attachment.grant);
    });
    return Effect.map(find, ({ grant }) => new Leaving(Effect.as(tell(grant), finish)));
  };

  const attachedTo = (node: number, where: string): Effect.Effect<Attachment, StatusError> =>
    Effect.suspend(() => {
      const attachment = attachments.all.get(node);
      return attachment ? Effect.succeed(attachment) : refuse("NOT_FOUND", `nothing is attached to ${where}`);
    });

  const placeIn = Effect.fnUntraced(function* (parent: number, name: string): Effect.fn.Return<Place, StatusError> {
    const place = { parent, name: yield* checkName(name) };
    if (!tree.isReachable(nodes.get(parent))) return yield* refuse("NOT_FOUND", "the directory has been removed");
    yield* tree.walk(parent, [name]); // Refuses a parent that is a mount point.
    return place;
  });

  return {
    Mount(target, { handle }) {
      const check = Effect.suspend(() => {
        const directory = nodes.get(handle.state.node);
        if (!tree.isReachable(directory)) return refuse("NOT_FOUND", "the directory has been removed");
        if (directory.attached === null) return Effect.succeed(directory);
        return refuse("ALREADY_BOUND", `${quote(directory.attached)} is mounted on this directory already`);
      });
      return attaching(target, ["volume"], check, (directory, grant) => namespace.attach(directory, grant));
    },

    MountAndCreate({ name, flags, ...target }, { handle }) {
      const check = Effect.gen(function* () {
        const place = yield* placeIn(handle.state.node, name);
        const found = tree.entryAt(place);
        if (found !== undefined && !isDirectory(found)) return yield* notDirectory(found, [name]);
        if (found !== undefined && attachments.all.has(found.id) && !flags?.includes("REPLACE")) {
          return yield* refuse("BAD_STATE", `${quote(name)} is a mount point already; unmount or replace it`);
        }
        return { place, found };
      });
      return attaching(target, ["volume"], check, ({ place, found }, grant) =>
        Effect.flatMap(found ? Effect.succeed(nodes.get(found.id)) : tree.create(place, NODE_TYPE.DIRECTORY), (node) =>
          namespace.attach(node, grant),
        ),
      );
    },

    Attach({ name, flags, ...target }, { handle }) {
      const check = Effect.gen(function* () {
        const place = yield* placeIn(handle.state.node, name);
        const found = tree.entryAt(place);
        if (found === undefined || (isConnector(found) && flags?.includes("REPLACE"))) return { place, found };
        return yield* refuse("ALREADY_EXISTS", `${quote(name)} already exists`);
      });
      return attaching(target, ["terminal", "scene", "blobs"], check, ({ place, found }, grant) => {
        const replaced = found && attachments.all.get(found.id);
        if (replaced !== undefined) namespace.detach(replaced);
        if (found !== undefined) tree.unlink(place, found);
        const type = resourceOf(grant.res).kind === "terminal" ? NODE_TYPE.TTY : NODE_TYPE.SERVICE;
        const created = tree.create(place, type, undefined, { attached: grant.res });
        return Effect.flatMap(created, (node) => namespace.attach(node, grant));
      });
    },

    UnmountNode: (_, { handle }) => detaching(attachedTo(handle.state.node, "this directory")),

    Detach: Effect.fnUntraced(function* ({ path }, { handle }) {
      const parsed = yield* splitPath(path);
      const find = Effect.flatMap(paths.find(handle, parsed), ({ id }) => attachedTo(id, quote(path)));
      return yield* detaching(find, ({ node }) => {
        const detached = nodes.get(node);
        if (isConnector(detached)) for (const place of homes.of(detached)) tree.unlink(place, detached);
      });
    }),

    ListAttachments: (_, { handle: { state } }) =>
      Effect.sync(() => ({
        attachments: namespace
          .under(state.node)
          .map((attachment) => ({ path: namespace.pathTo(state.node, attachment), ...describe(attachment.grant) }))
          .sort((a, b) => (a.path < b.path ? -1 : 1)),
      })),

    Unmount(_, { handle }) {
      if (handle.state.node !== nodes.rootId())
        return refuse("ACCESS_DENIED", "this needs a handle on the volume's root");
      const { failure } = refuse("PEER_CLOSED", `${quote(formatResource(ports.address))} was unmounted`);
      for (const connection of connections.all()) connections.end(connection, failure);
      passes.endAll();
      return Effect.succeed({});
    },

    GetDevicePath: () => Effect.succeed({ path: formatResource(ports.address) }),
  };
});
