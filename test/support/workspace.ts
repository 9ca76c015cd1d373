import type { BerthError, Volume } from "@berth/client";
import { parseResource } from "@berth/protocol/resource";
import { type Api, TestResource } from "./api.ts";

export interface Mounted extends AsyncDisposable {
  readonly outer: TestResource;
  readonly inner: TestResource;
  /** The token with which `inner` was mounted. */
  readonly attacher: TestResource;
  /** Clients of `outer` and of `inner`. */
  readonly volume: Volume;
  readonly target: Volume;
}

/** Two new volumes, the inner one mounted on `at/m`. */
export async function mounted(api: Api, how: "fresh" | "paused" = "fresh"): Promise<Mounted> {
  const [outer, inner] = [await api[how]("volume"), await api[how]("volume")];
  const [volume, target, attacher] = [outer.sdk().volume(), inner.sdk().volume(), await inner.as({})];
  await volume.mkdir("at");
  await volume.mount("at/m", { token: attacher.token });
  const close = async (): Promise<void> => void (await Promise.all([volume.close(), target.close()]));
  return { outer, inner, attacher, volume, target, [Symbol.asyncDispose]: close };
}

/** What is attached at `path`, under the token that Traverse gives for it. */
export async function passFor(opener: TestResource, path: string, ttl?: number): Promise<TestResource> {
  const answer = await opener.rpc({ calls: [{ id: 1, on: 0, method: "Traverse", args: { path, ttl } }] });
  const reply = answer.replies?.[0];
  const { res = "", token = "" }: { res?: string; token?: string } = (reply && "ok" in reply && reply.ok) || {};
  const resource = parseResource(res);
  if (resource === undefined) throw new Error(`no pass was given: ${JSON.stringify(answer)}`);
  return new TestResource(opener.api, resource.kind, resource.name, token);
}

/** Why a handle or client is over, once it is. */
export function ended(open: { onEnd(listener: (error: BerthError) => void): unknown }): Promise<BerthError> {
  return new Promise((resolve) => open.onEnd(resolve));
}

/** A volume whose folder `shared` holds a `volume`, a `terminal`, a store (`blobs`) and a `scene`, all of one name. */
export async function furnished(api: Api): Promise<{ outer: TestResource; name: string; operator: string }> {
  const [outer, operator] = [await api.fresh("volume"), await api.mint()];
  const name = `${outer.name}-in`;
  await using volume = outer.withToken(operator).sdk().volume(outer.name);
  await volume.mkdir("shared");
  await volume.mount("shared/volume", { res: `volume:${name}` });
  for (const kind of ["terminal", "blobs", "scene"]) await volume.attach(`shared/${kind}`, { res: `${kind}:${name}` });
  return { outer, name, operator };
}
