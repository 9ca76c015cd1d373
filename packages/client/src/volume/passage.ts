import type { Answer } from "@berth/protocol/frame";
import type { ResultOf } from "@berth/protocol/method";
import type { Directory } from "@berth/protocol/volume/directory";
import type { ResourceRef } from "../core/resource.ts";
import { BerthError } from "../error.ts";

type Pass = ResultOf<typeof Directory, "Traverse">;

/** The way from a volume through one of its attachments. It needs no open connection, and outlives a rename. */
export class Passage {
  readonly #from: ResourceRef;
  readonly #before: Passage | undefined;
  readonly #id: string;

  /** `before` is the way by which the volume `from` was itself reached. */
  constructor(from: ResourceRef, before: Passage | undefined, id: string) {
    this.#from = from;
    this.#before = before;
    this.#id = id;
  }

  /** A fresh pass. A pass never outlives the one before it, so for a `ttl` the whole chain is fetched afresh. */
  async token(ttl?: number): Promise<string> {
    const { endpoint } = this.#from;
    const asking = ttl !== undefined && this.#before ? endpoint.withToken(await this.#before.token(ttl)) : endpoint;
    const calls = [{ id: 1, on: 0, method: "Traverse", args: { id: this.#id, ttl } }];
    const [reply] = (await asking.json<Answer>("POST", `${this.#from.path()}/rpc`, { calls })).replies;
    if (reply !== undefined && "ok" in reply) return (reply.ok as Pass).token; // The row gives the type.
    throw new BerthError(
      reply !== undefined && "error" in reply
        ? reply.error
        : { status: "TIMED_OUT", message: "no pass was given in time" },
    );
  }
}
