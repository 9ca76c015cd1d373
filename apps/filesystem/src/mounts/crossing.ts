import { refuse, type StatusError } from "@berth/protocol/error";
import { quote } from "@berth/protocol/status";
import type { Connector } from "@berth/protocol/volume/attachments";
import { type Handle, type Handlers, Leaving, Ports, signToken } from "@berth/runtime";
import { Effect } from "effect";
import { resourceOf } from "../store/attachments.ts";
import { splitPath } from "../tree/access.ts";
import type { NodeState } from "../tree/kinds.ts";
import { type Crossing, Namespace } from "./namespace.ts";
import { attachmentEnded } from "./passes.ts";
import { askRemote } from "./remotes.ts";

/** A target that is slow to say whether a pass is good does not hold the pass up for longer. */
const PROBE_MS = 5000;

export const REVOKED_AT_TARGET = "the token that it was made with, or this holder's pass, was revoked there";

type CrossingHandlers = Pick<Handlers<typeof Connector, NodeState>, "Locate" | "Traverse">;

export const crossingHandlers: Effect.Effect<CrossingHandlers, never, Ports | Namespace> = Effect.gen(function* () {
  const ports = yield* Ports;
  const namespace = yield* Namespace;

  const locate = (handle: Handle<NodeState>, path: string): Effect.Effect<Crossing | undefined, StatusError> =>
    Effect.flatMap(splitPath(path), ({ names }) => namespace.locate(handle, names));
  const withId = (handle: Handle<NodeState>, id: string): Crossing | undefined => {
    const [attachment] = namespace.under(handle.state.node, ({ grant }) => grant.jti === id);
    return attachment && { attachment, rest: [] };
  };

  return {
    Locate: Effect.fnUntraced(function* ({ path = "." }, { handle }) {
      const crossing = yield* locate(handle, path);
      if (crossing === undefined) return {};
      const { jti: id, res } = crossing.attachment.grant;
      return { found: { id, res, rest: crossing.rest.join("/") || "." } };
    }),

    Traverse: Effect.fnUntraced(function* ({ path, id, ttl }, { handle }) {
      if (path !== undefined && id !== undefined) return yield* refuse("INVALID_ARGS", "give `path` or `id`, not both");
      const crossing = id === undefined ? yield* locate(handle, path ?? ".") : withId(handle, id);
      if (crossing === undefined) {
        const message =
          id === undefined ? `nothing is attached on ${quote(path ?? ".")}` : "it was detached or moved away";
        return yield* refuse("NOT_FOUND", message);
      }
      const pass = yield* namespace.pass(handle, crossing.attachment, ttl);
      const signing = Effect.gen(function* () {
        const token = yield* signToken(ports.config, pass);
        // Only the target knows what has ended there, so it gets an empty frame. If it is away, it can refuse later.
        const remote = { resource: resourceOf(pass.res), token };
        yield* Effect.catch(askRemote(ports, remote, "/rpc", { method: "POST", body: "{}" }, PROBE_MS), (error) => {
          if (error.reason === "TOKEN_REVOKED") return attachmentEnded(pass, REVOKED_AT_TARGET);
          const isGone = error.reason === "DESTROYED" || error.status === "NOT_FOUND";
          return isGone ? attachmentEnded(pass, error.message) : Effect.void;
        });
        return Effect.succeed({ token, res: pass.res, rest: crossing.rest.join("/") || ".", exp: pass.exp });
      });
      return new Leaving(signing);
    }),
  };
});
