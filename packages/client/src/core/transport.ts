import { decodeCbor, encodeCbor } from "@berth/protocol/codec";
import type { Answer, Frame } from "@berth/protocol/frame";
import { PING } from "@berth/protocol/limits";
import { BerthError } from "../error.ts";
import { type Endpoint, isPassing } from "./endpoint.ts";
import { backgroundTimer, backoffMs } from "./timers.ts";
import type { Wire } from "./wire.ts";

const LONGEST_PING_MS = 15_000;
/** A socket that answers no ping for this long is half open. */
const SILENCE_MS = 20_000;

export interface TransportEvents {
  opened(): void;
  answered(answer: Answer): void;
  dropped(): void;
  /** The token function has given a token that the open socket has not seen. */
  refreshed(token: string): void;
  /** There will be no further try. */
  failed(error: BerthError): void;
}

/** A socket that is dialled again whenever it is lost, and pinged so that its lease holds. */
export class Transport {
  /** When the server last sent anything. */
  heardAt = 0;
  readonly #endpoint: Endpoint;
  readonly #path: () => string;
  readonly #events: TransportEvents;
  #wire: Wire | undefined;
  #dialling = false;
  #stopped = false;
  #attempts = 0;
  #token = "";
  #pingMs: number;
  #unansweredPings = 0;
  /** Since when someone has been waiting for a socket that answers. */
  #neededSince: number | undefined;
  #needed = false;
  #retry: ReturnType<typeof setTimeout> | undefined;
  #cancelPing = (): void => {};
  #cancelRefresh = (): void => {};

  /** `path` is asked for once there is a token. */
  constructor(endpoint: Endpoint, path: () => string, leaseMs: number, events: TransportEvents) {
    this.#endpoint = endpoint;
    this.#path = path;
    this.#events = events;
    this.#pingMs = Math.min(leaseMs / 4, LONGEST_PING_MS);
  }

  get isOpen(): boolean {
    return this.#wire !== undefined;
  }

  send(frame: Frame): void {
    this.#wire?.send(encodeCbor(frame));
  }

  /** While it is needed, the transport keeps the process running, and gives up on a server that stays away. */
  need(needed: boolean): void {
    if (needed === this.#needed) return;
    this.#needed = needed;
    this.#neededSince = undefined;
    this.#wire?.hold(needed);
    if (needed && this.#wire === undefined) void this.#dial();
    else if (typeof this.#retry === "object") this.#retry.unref?.();
  }

  pingEvery(ms: number): void {
    this.#pingMs = Math.min(ms, LONGEST_PING_MS);
    this.#schedulePing();
  }

  /** Drops the socket and dials again. */
  reset(): void {
    if (this.#wire !== undefined) this.#lose(this.#wire);
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#retry);
    this.#hangUp();
  }

  #hangUp(): void {
    this.#cancelPing();
    this.#cancelRefresh();
    this.#wire?.close();
    this.#wire = undefined;
  }

  #lose(wire: Wire | undefined): void {
    if (wire === undefined || wire !== this.#wire) return;
    this.#hangUp();
    this.#events.dropped();
    this.#tryAgain(this.#endpoint.unreachable("its sockets open, but close before they answer"));
  }

  #tryAgain(error: BerthError): void {
    const isPatient = Date.now() - (this.#neededSince ?? Infinity) < this.#endpoint.patienceMs;
    if (isPassing(error) && isPatient) this.#dialLater();
    else this.#events.failed(error);
  }

  #dialLater(): void {
    if (this.#stopped) return;
    this.#retry = setTimeout(() => void this.#dial(), backoffMs(this.#attempts++));
    if (!this.#needed && typeof this.#retry === "object") this.#retry.unref?.();
  }

  async #dial(): Promise<void> {
    if (this.#dialling || this.#stopped) return;
    this.#dialling = true;
    clearTimeout(this.#retry);
    if (this.#needed) this.#neededSince ??= Date.now();
    let wire: Wire | undefined;
    try {
      this.#token = await this.#endpoint.credentials.token();
      wire = await this.#endpoint.openSocket(this.#path(), this.#token, {
        message: (data) => wire === this.#wire && this.#receive(data),
        closed: () => this.#lose(wire),
      });
    } catch (thrown) {
      this.#dialling = false;
      this.#tryAgain(thrown instanceof BerthError ? thrown : this.#endpoint.unreachable(thrown));
      return;
    }
    this.#dialling = false;
    if (this.#stopped) return wire.close();
    this.#wire = wire;
    this.#unansweredPings = 0;
    wire.hold(this.#needed);
    this.#schedulePing();
    this.#events.opened();
    await this.#keepFresh(wire);
  }

  #receive(data: string | Uint8Array): void {
    this.#unansweredPings = 0;
    this.heardAt = Date.now();
    this.#neededSince = undefined;
    if (typeof data === "string") return;
    this.#attempts = 0;
    this.#events.answered(decodeCbor(data) as Answer); // The server is trusted to speak its own protocol.
  }

  #schedulePing(): void {
    this.#cancelPing();
    if (this.#wire === undefined) return;
    this.#cancelPing = backgroundTimer(this.#pingMs, () => {
      // Pings are counted, not timed, so that a process that was suspended does not blame its socket.
      if (this.#unansweredPings++ * this.#pingMs > SILENCE_MS) return this.reset();
      this.#wire?.send(PING);
      this.#schedulePing();
    });
  }

  /** It asks at once, because another socket may have had the shared token renewed while this one was dialled. */
  async #keepFresh(wire: Wire): Promise<void> {
    const { credentials } = this.#endpoint;
    const token = await credentials.token().catch(() => this.#token);
    if (wire !== this.#wire) return;
    if (token !== this.#token) this.#events.refreshed(token);
    this.#token = token;
    if (credentials.refreshAt === Infinity) return;
    this.#cancelRefresh = backgroundTimer(credentials.refreshAt - Date.now() + 1, () => void this.#keepFresh(wire));
  }
}
