import { namesOf } from "@berth/protocol/rights";
import type { Directory } from "@berth/protocol/volume/directory";
import { DirectoryIterator } from "@berth/protocol/volume/directory-iterator";
import { nodeTypeOf } from "@berth/protocol/volume/dirents";
import { HandleKind, type Handlers, Handles } from "@berth/runtime";
import { Effect } from "effect";
import { Entries } from "../store/entries.ts";
import { nodeHold } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { abilitiesOf } from "../tree/attributes.ts";
import type { NodeState } from "../tree/kinds.ts";

const ENTRIES_PER_BATCH = 1024;

interface IteratorState extends NodeState {
  /** The last name given. */
  readonly after: string;
}

export const DirectoryIteratorKind = new HandleKind<typeof DirectoryIterator, IteratorState>(DirectoryIterator);

export const Enumerate: Handlers<typeof Directory, NodeState>["Enumerate"] = (_, { handle: { state }, open }) => {
  const iterator = { rights: 0, holds: [nodeHold(state.node)], state: { node: state.node, after: "" } };
  return Effect.as(open(DirectoryIteratorKind.init(iterator)), {});
};

export const directoryIteratorHandlers: Effect.Effect<
  Handlers<typeof DirectoryIterator, IteratorState>,
  never,
  Handles | Nodes | Entries
> = Effect.map(Effect.all([Handles, Nodes, Entries]), ([handles, nodes, entries]) => ({
  GetNext(_, { handle }) {
    const { node, after } = handle.state;
    const page = nodes.get(node).links === 0 ? [] : entries.pageWithNodes(node, after, ENTRIES_PER_BATCH);
    const last = page.at(-1);
    if (last !== undefined) handles.update(handle, { node, after: last.name });
    return Effect.succeed({
      entries: page.map((entry) => ({
        name: entry.name,
        id: String(entry.id),
        protocols: [nodeTypeOf(entry.type)],
        abilities: namesOf(abilitiesOf(entry)),
      })),
    });
  },
}));
