import { ExtendedAttributeIterator, type xattrMethods } from "@berth/protocol/volume/xattrs";
import { HandleKind, type Handlers, Handles } from "@berth/runtime";
import { Effect } from "effect";
import { nodeHold } from "../store/inode.ts";
import { noSuchAttribute, Xattrs } from "../store/xattrs.ts";
import type { NodeState, RowHandlers } from "../tree/kinds.ts";

const NAMES_PER_CHUNK = 128;

interface IteratorState extends NodeState {
  readonly after?: Uint8Array;
}

export const XattrIteratorKind = new HandleKind<typeof ExtendedAttributeIterator, IteratorState>(
  ExtendedAttributeIterator,
);

export const xattrHandlers: Effect.Effect<RowHandlers<typeof xattrMethods>, never, Xattrs> = Effect.map(
  Xattrs,
  (xattrs) => ({
    ListExtendedAttributes(_, { handle: { state }, open }) {
      const iterator = { rights: 0, holds: [nodeHold(state.node)], state: { node: state.node } };
      return Effect.as(open(XattrIteratorKind.init(iterator)), {});
    },
    GetExtendedAttribute({ name }, { handle }) {
      const value = xattrs.get(handle.state.node, name);
      return value === undefined ? noSuchAttribute(name) : Effect.succeed({ value });
    },
    SetExtendedAttribute: ({ name, value, mode }, { handle }) =>
      Effect.as(xattrs.set(handle.state.node, name, value, mode), {}),
    RemoveExtendedAttribute: ({ name }, { handle }) =>
      xattrs.remove(handle.state.node, name) ? Effect.succeed({}) : noSuchAttribute(name),
  }),
);

export const xattrIteratorHandlers: Effect.Effect<
  Handlers<typeof ExtendedAttributeIterator, IteratorState>,
  never,
  Handles | Xattrs
> = Effect.map(Effect.all([Handles, Xattrs]), ([handles, xattrs]) => ({
  GetNext(_, { handle }) {
    const names = xattrs.names(handle.state.node, handle.state.after, NAMES_PER_CHUNK + 1);
    const [attributes, last] = [names.slice(0, NAMES_PER_CHUNK), names.length <= NAMES_PER_CHUNK];
    if (last) handles.close(handle);
    else handles.update(handle, { ...handle.state, after: attributes.at(-1) });
    return Effect.succeed({ attributes, last });
  },
}));
