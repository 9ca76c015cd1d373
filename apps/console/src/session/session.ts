import { type Berth, BerthError, type BlobStore, type Scene, type TokenInfo, type Volume } from "@berth/client";
import { signal } from "@preact/signals";
import { onAbort, sleep } from "../ui/tasks.ts";

export type Right = TokenInfo["rights"][number];

export interface Unsaved {
  readonly name: string;
  bytes(): Uint8Array<ArrayBuffer>;
}

const RENEW_MS = 1000;

/** True if the connection was lost, and a new one may well work. */
export function isPassing(error: unknown): boolean {
  const reasons = ["LEASE_LAPSED", "CONNECTION_CLOSED", "SERVICE_UNAVAILABLE"];
  return error instanceof BerthError && reasons.includes(error.reason ?? "");
}

/** A client of one resource, and what its token says. */
export class Access {
  readonly berth: Berth;
  readonly info: TokenInfo;
  readonly kind: string;
  readonly name: string;

  constructor(berth: Berth, info: TokenInfo) {
    this.berth = berth;
    this.info = info;
    [this.kind = "", this.name = ""] = info.res.split(":");
  }

  can(...rights: Right[]): boolean {
    return rights.every((right) => this.info.rights.includes(right));
  }
}

/** The page's use of its token, from the first answer until the token or its resource is gone. */
export class Session extends Access {
  /** Why it is over. */
  readonly ended = signal<unknown>(undefined);
  /** The connections that have lost the server. */
  readonly away = signal<ReadonlySet<object>>(new Set());
  /** Work that leaving would lose, by its owner. */
  readonly unsaved = new Map<object, Unsaved>();
  /** What was unsaved when the session ended. */
  rescued: readonly Unsaved[] = [];

  end(error: unknown): void {
    if (this.ended.peek() !== undefined) return;
    this.rescued = [...this.unsaved.values()];
    this.ended.value = error;
    void this.berth.close();
  }

  setAway(key: object, isAway: boolean): void {
    const away = new Set(this.away.peek());
    if (away.has(key) === isAway) return;
    if (!away.delete(key)) away.add(key);
    this.away.value = away;
  }

  /**
   * Keeps a client open until `signal` aborts. After a lapse, as when a laptop has slept, `use` gets a new one.
   * Fails with what ends it for good.
   */
  async hold<Client extends Volume | BlobStore | Scene>(
    open: () => Client,
    use: (client: Client) => void,
    signal: AbortSignal,
  ): Promise<void> {
    let client: Client | undefined;
    onAbort(signal, () => client?.close());
    try {
      while (!signal.aborted) {
        const current = open();
        client = current;
        current.connection.onState((state) => state === "ended" || this.setAway(open, state !== "open"));
        const ended = new Promise<BerthError>((resolve) => current.onEnd(resolve));
        use(current);
        const error = await ended;
        if (signal.aborted) return;
        if (!isPassing(error)) throw error;
        this.setAway(open, true);
        void current.close();
        await sleep(RENEW_MS);
      }
    } finally {
      this.setAway(open, false);
    }
  }
}

/** What a terminal, a store or a scene is shown with. */
export interface ResourceProps {
  readonly session: Session;
  readonly access: Access;
  /** The resource is out of reach for good. */
  onEnd(error: unknown): void;
}
