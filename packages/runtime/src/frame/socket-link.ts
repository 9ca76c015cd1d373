import { type Encoding, encodeCbor, encodeJson } from "@berth/protocol/codec";
import type { Ack, Answer, Reply } from "@berth/protocol/frame";
import { LIMITS } from "@berth/protocol/limits";
import type { Failure } from "@berth/protocol/status";
import type { Capability } from "../capability/capability.ts";
import type { Connection } from "../connection/connection.ts";
import type { Socket } from "../ports.ts";
import type { Transactions } from "../storage/transactions.ts";
import { type IndexedReply, Link, type Wait } from "./link.ts";
import type { SocketFacts, SocketState } from "./socket-state.ts";

export const CLOSE = { normal: 1000, policy: 1008, displaced: 4001 } as const;

/** What carries events when no call is answered. */
const NO_REPLIES: readonly Omit<Answer, "events">[] = [{ seq: undefined, replies: [], error: undefined }];

export function sendAnswer(socket: Socket, encoding: Encoding, answer: Answer): number {
  const message = encoding === "cbor" ? encodeCbor(answer) : encodeJson(answer);
  socket.send(message);
  return message.length;
}

/** An authenticated WebSocket. It carries one connection at most, and answers in the encoding last used on it. */
export class SocketLink extends Link {
  readonly ordered = true;
  readonly #socket: Socket;
  readonly #state: SocketState;
  readonly #onClose: (link: SocketLink) => void;
  #facts: SocketFacts;
  #unsaved = false;
  #offered: Capability | undefined;
  #answers: Omit<Answer, "events">[] = [];
  #ackedSeq = 0;
  #unackedBytes = 0;
  #unheardBytes = 0;

  /** `onClose` runs while the link still belongs to its connection. */
  constructor(
    sql: Transactions,
    socket: Socket,
    state: SocketState,
    facts: SocketFacts,
    onClose: (link: SocketLink) => void,
  ) {
    super(sql, facts.requestId);
    this.#socket = socket;
    this.#state = state;
    this.#facts = facts;
    this.#onClose = onClose;
  }

  get capability(): Capability | undefined {
    return this.connection?.capability ?? this.#facts.capability;
  }

  /** The client has shown a token on this socket. On a connection it counts only once it has taken over. */
  offer(capability: Capability): void {
    this.#offered = capability;
    if (this.connection === undefined) this.#update({ capability });
  }

  received(encoding: Encoding, ack: Ack | undefined): void {
    this.#unheardBytes = 0;
    if (encoding !== this.#facts.encoding) this.#update({ encoding });
    if (ack?.event !== undefined && ack.event !== this.#facts.eventAck) this.#update({ eventAck: ack.event });
    if (ack?.seq === undefined || ack.seq === this.#ackedSeq) return;
    this.#ackedSeq = ack.seq;
    this.#unackedBytes = 0;
  }

  override attach(connection: Connection): void {
    super.attach(connection);
    if (this.#facts.connection !== connection.id) this.#update({ connection: connection.id, capability: undefined });
  }

  answer(seq: number | undefined, replies: readonly IndexedReply[]): void {
    this.forward(seq, { replies: replies.map(([, reply]): Reply => reply), events: [] });
  }

  refuse(seq: number | undefined, error: Failure): void {
    this.forward(seq, { replies: [], events: [], error });
  }

  forward(seq: number | undefined, { replies, events, error }: Answer): void {
    if (this.closed) return;
    this.#answers.push({ seq, replies, error });
    for (const event of events) this.events.push(event);
    this.schedule();
  }

  heardAt(): number {
    return this.#socket.lastPingAt() ?? 0;
  }

  tokenChanged(fresh: Capability): void {
    if (fresh !== this.#offered) this.close(CLOSE.displaced, "another token took the connection over");
  }

  displace(): void {
    this.detach();
    this.#socket.close(CLOSE.displaced, "another socket took the connection over");
  }

  close(code: number, reason: string): void {
    if (this.closed) return;
    this.#onClose(this);
    this.detach();
    this.#socket.close(code, reason);
  }

  protected override waitChanged(id: string, wait: Wait | undefined): void {
    this.#state.change(id, wait);
    this.#unsaved = true;
    this.schedule();
  }

  #update(facts: Partial<SocketFacts>): void {
    this.#facts = { ...this.#facts, ...facts };
    this.#unsaved = true;
    this.schedule();
  }

  protected flush(): void {
    const { events, ended } = this;
    const answers = this.#answers.length === 0 && (events.length > 0 || ended) ? NO_REPLIES : this.#answers;
    this.#answers = [];
    this.events = [];
    let left = answers.length;
    for (const { seq, replies, error } of answers) {
      const isLast = --left === 0;
      const whole = { seq, replies, error, events: isLast ? events : [], ended: isLast ? ended : undefined };
      const bytes = sendAnswer(this.#socket, this.#facts.encoding, whole);
      // A socket here has no backpressure, so only what comes back shows that the client reads.
      if (replies.length > 0) this.#unackedBytes += bytes;
      else this.#unheardBytes += bytes;
    }
    if (ended !== undefined) this.close(CLOSE.normal, ended.reason ?? ended.status);
    else if (this.#unackedBytes > LIMITS.unackedReplyBytes) {
      this.close(CLOSE.policy, `${LIMITS.unackedReplyBytes} bytes of replies were sent with no ack in return`);
    } else if (this.#unheardBytes > LIMITS.unheardBytes) {
      this.close(CLOSE.policy, `${LIMITS.unheardBytes} bytes of events were sent with no frame in return`);
    } else if (this.#unsaved) {
      this.#unsaved = false;
      this.#state.save(this.#facts, () => this.waits());
    }
  }
}
