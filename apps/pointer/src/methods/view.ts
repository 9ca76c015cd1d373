import { refuse, type StatusError } from "@berth/protocol/error";
import type { ArgsOf, Protocol } from "@berth/protocol/method";
import { fromWire } from "@berth/protocol/scene/geometry";
import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import type { View } from "@berth/protocol/scene/view";
import { type HandleKind, type Handlers, Handles, type Invocation } from "@berth/runtime";
import { Effect } from "effect";
import { HOLD, holdsOf, MouseKind, ObserverKind, type OnView, TouchKind } from "../kinds.ts";
import { Editor } from "../tree/editor.ts";
import type { ViewNode, ViewRecord } from "../tree/view.ts";
import { Views } from "../tree/views.ts";

type Fields = Omit<ArgsOf<typeof View, "Update">, "parent">;
type Done = Effect.Effect<Record<never, never>, StatusError>;

export function recordFields(fields: Fields): Partial<ViewRecord> {
  return fields.transform === undefined ? fields : { ...fields, transform: fromWire(fields.transform) };
}

export const viewHandlers: Effect.Effect<Handlers<typeof View, OnView>, never, Handles | Views | Editor> = Effect.gen(
  function* () {
    const handles = yield* Handles;
    const views = yield* Views;
    const editor = yield* Editor;

    const topOf = ({ connection }: Invocation): ViewNode => views.get(Number(connection.root));

    /** A token that could move or grow its own view could put it over others, and take their input. */
    const change = (call: Invocation<OnView>, edit: (view: ViewNode) => void): Done => {
      const view = views.get(call.handle.state.view);
      if (view !== topOf(call))
        return Effect.as(
          Effect.sync(() => edit(view)),
          {},
        );
      return refuse("ACCESS_DENIED", "a token changes the views inside its own view, and not that view itself");
    };

    const openSource = <P extends Protocol, State extends OnView>(
      kind: HandleKind<P, State>,
      state: State,
      { handle, open }: Invocation,
    ): Done => {
      if (handles.holding(HOLD.kindOn(kind.protocol.name, state.view)).size >= SCENE_LIMITS.viewSources) {
        return refuse("NO_RESOURCES", `a view has at most ${SCENE_LIMITS.viewSources} of ${kind.protocol.name}`);
      }
      return Effect.as(open(kind.init({ rights: handle.rights, state, holds: holdsOf(kind, state.view) })), {});
    };

    const handlers: Handlers<typeof View, OnView> = {
      Update: Effect.fnUntraced(function* ({ parent, ...fields }, call) {
        const view = views.get(call.handle.state.view);
        if (view.parent === undefined) {
          const { size: _size, hitRegions: _regions, ...others } = fields;
          if (parent !== undefined || Object.keys(others).length > 0) {
            return yield* refuse("INVALID_ARGS", "of the view `root`, only `size` and `hitRegions` can be set");
          }
          editor.update(view, fields);
          return {};
        }
        const place = parent === undefined ? {} : yield* editor.placeIn(yield* editor.find(topOf(call), parent), view);
        return yield* change(call, () => editor.update(view, { ...recordFields(fields), ...place }));
      }),
      Detach: (_, call) => change(call, (view) => editor.update(view, { attached: false })),
      Destroy: (_, call) => change(call, editor.destroy),
      GetTouchSource: ({ response = "YES" }, call) => openSource(TouchKind, { ...call.handle.state, response }, call),
      GetMouseSource: (_, call) => openSource(MouseKind, call.handle.state, call),
      GetPointerObserver: (_, call) => openSource(ObserverKind, call.handle.state, call),
    };
    return handlers;
  },
);
