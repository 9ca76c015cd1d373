import { refuse } from "@berth/protocol/error";
import { RIGHT } from "@berth/protocol/rights";
import { quote } from "@berth/protocol/status";
import type { Node, Symlink } from "@berth/protocol/volume/node";
import { type Handlers, Handles } from "@berth/runtime";
import { Effect } from "effect";
import { Nodes } from "../store/nodes.ts";
import { splitPath } from "../tree/access.ts";
import { attributesOf, statOf, withAttributes } from "../tree/attributes.ts";
import { FileKind, NodeKind, type NodeState } from "../tree/kinds.ts";
import { handleOn } from "../tree/opener.ts";
import { Paths } from "../tree/paths.ts";
import { Tree } from "../tree/tree.ts";
import { checkName, destinationFor } from "./tokens.ts";

export interface NodeHandlers {
  readonly reference: Handlers<typeof Node, NodeState>;
  /** What directories, files and symlinks share. */
  readonly common: Omit<Handlers<typeof Symlink, NodeState>, "LinkInto" | "Describe">;
  readonly symlink: Handlers<typeof Symlink, NodeState>;
}

export const nodeHandlers: Effect.Effect<NodeHandlers, never, Handles | Nodes | Tree | Paths> = Effect.gen(
  function* () {
    const handles = yield* Handles;
    const nodes = yield* Nodes;
    const tree = yield* Tree;
    const paths = yield* Paths;

    const reference: NodeHandlers["reference"] = {
      Clone(_, call) {
        const { handle } = call;
        const append = FileKind.is(handle) && handle.state.append;
        const { kind, rights, state, holds } = handle;
        const isReference = kind === NodeKind.protocol.name;
        return Effect.as(
          call.open(isReference ? { kind, rights, state, holds } : handleOn(nodes.get(state.node), rights, append)),
          {},
        );
      },
      GetAttributes: ({ query }, { handle }) => Effect.sync(() => attributesOf(nodes.get(handle.state.node), query)),
      Stat: Effect.fnUntraced(function* ({ path = "." }, { handle }) {
        return statOf(yield* paths.find(handle, yield* splitPath(path)));
      }),
    };

    const common: NodeHandlers["common"] = {
      ...reference,
      UpdateAttributes: Effect.fnUntraced(function* (update, { handle }) {
        nodes.put(yield* withAttributes(nodes.get(handle.state.node), update));
        return {};
      }),
      Sync: () => Effect.succeed({}),
    };

    const symlink: NodeHandlers["symlink"] = {
      ...common,
      Describe: (_, { handle }) =>
        Effect.sync(() => ({ target: nodes.get(handle.state.node).data ?? new Uint8Array(0) })),
      LinkInto: Effect.fnUntraced(function* ({ dstParentToken, dst }, call) {
        const name = yield* checkName(dst);
        const destination = yield* destinationFor(handles, call, dstParentToken, RIGHT.MODIFY_DIRECTORY);
        const place = { parent: destination.state.node, name };
        const node = nodes.get(call.handle.state.node);
        if (node.links === 0 && !node.linkable) {
          return yield* refuse(
            "NOT_FOUND",
            node.linkable === 0 ? "the file was made not linkable" : "the node's last name is gone",
          );
        }
        if (tree.entryAt(place) !== undefined) return yield* refuse("ALREADY_EXISTS", `${quote(name)} already exists`);
        yield* tree.link(place, node);
        return {};
      }),
    };

    return { reference, common, symlink };
  },
);
