import { refuse, type StatusError } from "@berth/protocol/error";
import type { ResultOf } from "@berth/protocol/method";
import type { Config } from "@berth/protocol/scene/device";
import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import type { Registry } from "@berth/protocol/scene/registry";
import { quote } from "@berth/protocol/status";
import { type Handlers, Lifecycle, Waiting } from "@berth/runtime";
import { Effect } from "effect";
import { Router } from "../input/router.ts";
import { DeviceKind, holdsOf, type OnView, ViewKind } from "../kinds.ts";
import { Editor } from "../tree/editor.ts";
import { contains, describe, isConnectedIn, subtree, type ViewNode } from "../tree/view.ts";
import { NEW_VIEW, treeKey, Views } from "../tree/views.ts";
import { recordFields } from "./view.ts";

const UNSUITED: Readonly<Record<Config["deviceType"], Config["dispatchPolicy"]>> = {
  TOUCH: "MOUSE_HOVER_AND_LATCH_IN_TARGET",
  MOUSE: "TOP_HIT_AND_ANCESTORS_IN_TARGET",
};

type Needs = Lifecycle | Views | Editor | Router;

export const registryHandlers: Effect.Effect<Handlers<typeof Registry, OnView>, never, Needs> = Effect.gen(
  function* () {
    const lifecycle = yield* Lifecycle;
    const views = yield* Views;
    const editor = yield* Editor;
    const router = yield* Router;

    const list = (top: ViewNode, depth: number | undefined): ResultOf<typeof Registry, "GetTree"> => ({
      views: subtree(top, depth).map((view) => describe(view, top)),
      version: views.versionOf(top),
    });

    const freeName = Effect.fnUntraced(function* (
      top: ViewNode,
      name: string,
      replace: boolean,
    ): Effect.fn.Return<void, StatusError> {
      if (views.byName(name) === undefined) return;
      if (!replace) return yield* refuse("ALREADY_EXISTS", `the scene already has a view ${quote(name)}`);
      const old = yield* editor.find(top, name);
      if (old === top) return yield* refuse("ACCESS_DENIED", "a token cannot replace its own view");
      editor.destroy(old);
    });

    const handlers: Handlers<typeof Registry, OnView> = {
      Register: Effect.fnUntraced(function* ({ config }, { handle, open }) {
        const { deviceType, dispatchPolicy } = config;
        if (dispatchPolicy === UNSUITED[deviceType]) {
          return yield* refuse("INVALID_ARGS", `a ${deviceType} device cannot have the policy ${dispatchPolicy}`);
        }
        const [context, target] = [views.byName(config.context), views.byName(config.target)];
        if (context !== undefined) yield* editor.find(views.get(handle.state.view), config.context);
        if (context === undefined) return yield* refuse("BAD_STATE", `the scene has no view ${quote(config.context)}`);
        if (target === undefined || !contains(context, target)) {
          return yield* refuse("BAD_STATE", `there is no view ${quote(config.target)} inside ${quote(config.context)}`);
        }
        if (!isConnectedIn(context, target)) {
          return yield* refuse("BAD_STATE", `the view ${quote(config.target)} is detached, or lies in one that is`);
        }
        if (router.deviceHandles().length >= SCENE_LIMITS.devices) {
          return yield* refuse("NO_RESOURCES", `a scene has at most ${SCENE_LIMITS.devices} Devices`);
        }
        const state = { id: lifecycle.nextId(), view: context.id, target: target.id, config };
        yield* open(DeviceKind.init({ rights: handle.rights, state, holds: holdsOf(DeviceKind, context.id) }));
        return {};
      }),

      CreateView: Effect.fnUntraced(function* ({ name, parent: parentName, replace = false, ...fields }, call) {
        const top = views.get(call.handle.state.view);
        const parent = yield* editor.find(top, parentName);
        const place = yield* editor.placeIn(parent);
        const id = lifecycle.nextId();
        const init = { rights: call.handle.rights, state: { view: id }, holds: holdsOf(ViewKind, id) };
        const owner = yield* call.open(ViewKind.init(init));
        if (replace && name === parent.record.name) return yield* refuse("INVALID_ARGS", "a view cannot hold itself");
        yield* freeName(top, name, replace);
        if (views.byId(parent.id) === undefined) {
          return yield* refuse("NOT_FOUND", `${quote(parent.record.name)} would go with the view that is replaced`);
        }
        if (views.size > SCENE_LIMITS.views) {
          return yield* refuse("NO_RESOURCES", `a scene has at most ${SCENE_LIMITS.views} views`);
        }
        views.add(id, { ...NEW_VIEW, ...recordFields(fields), ...place, size: fields.size, name, owner: owner.id });
        return {};
      }),

      OpenView: Effect.fnUntraced(function* ({ name }, { handle, open }) {
        const { id } = yield* editor.find(views.get(handle.state.view), name);
        yield* open(ViewKind.init({ rights: handle.rights, state: { view: id }, holds: holdsOf(ViewKind, id) }));
        return {};
      }),

      GetTree: ({ view, depth }, { handle }) =>
        Effect.map(editor.find(views.get(handle.state.view), view), (top) => list(top, depth)),

      WatchTree: ({ view, depth, version }, { handle }) =>
        Effect.map(editor.find(views.get(handle.state.view), view), (top) =>
          version === views.versionOf(top) ? new Waiting(treeKey(top)) : list(top, depth),
        ),

      Destroy: (_, { handle }) =>
        views.get(handle.state.view).parent === undefined
          ? Effect.as(Effect.sync(lifecycle.destroy), {})
          : refuse("ACCESS_DENIED", "Destroy needs a token for the whole scene, not for one view"),
    };
    return handlers;
  },
);
