import { refuse, type StatusError } from "@berth/protocol/error";
import { RIGHT } from "@berth/protocol/rights";
import { quote } from "@berth/protocol/status";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { type Capability, type Handle, Lifecycle, requireRights } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { DebugLog } from "../log/debuglog.ts";
import { type Attachment, Attachments, resourceOf } from "../store/attachments.ts";
import { changed, type Inode, isDirectory } from "../store/inode.ts";
import { Names } from "../store/names.ts";
import { Nodes } from "../store/nodes.ts";
import { Reaper } from "../store/reaper.ts";
import { DirectoryKind, type NodeState } from "../tree/kinds.ts";
import { Tree } from "../tree/tree.ts";
import { Passes } from "./passes.ts";

/** An attachment that a path reaches, and the names beyond it. */
export interface Crossing {
  readonly attachment: Attachment;
  readonly rest: readonly string[];
}

/** What is attached where, and who gets through. Use it inside a transaction. */
export class Namespace extends Context.Service<
  Namespace,
  {
    /** The first attachment on the path, its start and its end included. */
    locate(start: Handle<NodeState>, names: readonly string[]): Effect.Effect<Crossing | undefined, StatusError>;
    /** The attachments at or under the node `top` that `accepts` picks. */
    under(top: number, accepts?: (attachment: Attachment) => boolean): Attachment[];
    /** The path from `top` to an attachment under it. */
    pathTo(top: number, attachment: Attachment): string;
    /** The claims of a pass for the holder of `handle`. */
    pass(handle: Handle<NodeState>, attachment: Attachment, ttl?: number): Effect.Effect<Capability, StatusError>;
    /** Takes the place of what was attached to the node. */
    attach(node: Inode, grant: Capability): Effect.Effect<void, StatusError>;
    /** The node stays. */
    detach(attachment: Attachment): void;
  }
>()("berth/filesystem/Namespace") {
  static readonly layer: Layer.Layer<
    Namespace,
    never,
    Names | Lifecycle | Nodes | Reaper | Tree | Attachments | Passes | DebugLog
  > = Layer.effect(
    Namespace,
    Effect.gen(function* () {
      const homes = yield* Names;
      const nodes = yield* Nodes;
      const tree = yield* Tree;
      const attachments = yield* Attachments;
      const passes = yield* Passes;

      const log = yield* DebugLog;

      const end = ({ node, grant }: Attachment): void => {
        log.record("unmounted", `${quote(grant.res)} from node ${node}`, grant);
        attachments.remove(node);
        passes.endGrant(grant);
      };
      (yield* Lifecycle).onDestroy(() => [...attachments.all.values()].forEach(end));
      (yield* Reaper).onFree(({ id }) => {
        const attachment = attachments.all.get(id);
        if (attachment !== undefined) end(attachment);
      });

      return Namespace.of({
        under: tree.attachmentsUnder,
        locate: Effect.fnUntraced(function* (start, names) {
          if (attachments.all.size === 0) return undefined;
          if (names.length > 0) yield* requireRights(start.rights, RIGHT.TRAVERSE, "following a path");
          let at: number | undefined = start.state.node;
          for (let depth = 0; at !== undefined; depth++) {
            const attachment = attachments.all.get(at);
            const name = names[depth];
            if (attachment !== undefined && (name === undefined || isDirectory(nodes.get(at))))
              return { attachment, rest: names.slice(depth) };
            if (name === undefined || !DirectoryKind.is(start)) break;
            at = tree.entryAt({ parent: at, name })?.id;
          }
          return undefined;
        }),
        pathTo(top, { node }) {
          const path: string[] = [];
          for (const { parent, name } of node === top ? [] : homes.upFrom(homes.of(nodes.get(node))[0])) {
            path.unshift(name);
            if (parent === top) break;
          }
          return path.join("/") || ".";
        },
        pass: Effect.fnUntraced(function* (handle, { node, grant }, ttl) {
          const { kind } = resourceOf(grant.res);
          if (node !== handle.state.node) yield* requireRights(handle.rights, RIGHT.TRAVERSE, "following a path");
          if (kind !== "volume") yield* requireRights(handle.rights, RIGHT.CONNECT, "opening what is attached");
          return yield* passes.issue(grant, handle.connection.capability, handle.rights, ttl);
        }),
        attach: Effect.fnUntraced(function* (node, grant) {
          const before = attachments.all.get(node.id);
          if (before !== undefined) end(before);
          if (attachments.all.size >= VOLUME_LIMITS.attachments) {
            return yield* refuse("NO_RESOURCES", `a volume has at most ${VOLUME_LIMITS.attachments} attachments`);
          }
          attachments.put({ node: node.id, grant });
          log.record(
            "mounted",
            `${quote(grant.res)} on node ${node.id}, ${quote(homes.of(node)[0]?.name ?? ".")}`,
            grant,
          );
          nodes.put(changed(node, { attached: grant.res }));
        }),
        detach(attachment) {
          end(attachment);
          nodes.put(changed(nodes.get(attachment.node), { attached: null }));
        },
      });
    }),
  );
}
