import type { Answer } from "@berth/protocol/frame";
import { LIMITS } from "@berth/protocol/limits";
import type { ResourceKind } from "@berth/protocol/resource";
import { type Api, TestResource } from "../support/api.ts";
import type { RawSocket } from "../support/raw-socket.ts";

/** In seconds: the first day of 2200, when a fixture's tokens and uploads expire. */
export const FAR_FUTURE = Date.UTC(2200, 0, 1) / 1000;
export const NAME = "fixture";

/** One service's share of a fixture. `check` must go on passing for every fixture that was ever committed. */
export interface Part<Facts> {
  /** Leaves its connections open, for the kill that follows. Gives the random ids that `check` needs, as JSON. */
  make(api: Api): Promise<Facts>;
  check(api: Api, facts: Facts): Promise<void>;
}

/** Its token has the same claims each time, so it finds the connections that it began. */
export async function resourceOf(api: Api, kind: ResourceKind, name = NAME): Promise<TestResource> {
  const token = await api.mint({ res: `${kind}:${name}`, jti: `owner-of-${kind}-${name}`, exp: FAR_FUTURE });
  return new TestResource(api, kind, name, token);
}

export const base64 = (text: string): string => Buffer.from(text).toString("base64");
export const textOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString();

type Call = readonly [on: number, method: string, args?: unknown, as?: number];

/** Frame `seq` of the connection that each fixture has open. */
export function frame(seq: number, ...list: Call[]): object {
  const calls = list.map(([on, method, args, as], id) => ({ id, on, method, args, as }));
  return { connection: "live", seq, lease: LIMITS.maxLeaseMs, calls };
}

/** Each call's result. A failure is thrown. */
export function resultsOf({ replies, error }: Answer): unknown[] {
  if (error !== undefined) throw new Error(`${error.status}: ${error.message}`);
  return replies.map((reply) => {
    if ("ok" in reply) return reply.ok;
    throw new Error(`call ${reply.id} did not succeed: ${JSON.stringify(reply)}`);
  });
}

export const ask = async (socket: RawSocket, sent: object): Promise<unknown[]> => resultsOf(await socket.ask(sent));
