import type { Encoding } from "@berth/protocol/codec";
import { refuse } from "@berth/protocol/error";
import { LIMITS, PING, PONG, SUBPROTOCOL } from "@berth/protocol/limits";
import type { Failure } from "@berth/protocol/status";
import { Effect, Exit, Predicate } from "effect";
import type { Capability } from "../capability/capability.ts";
import { invalidToken, verifyTokenFor } from "../capability/tokens.ts";
import { failureOf, failureOfThrown } from "../failure.ts";
import { decodeFrame, parseBody } from "../frame/decode.ts";
import { CLOSE, sendAnswer } from "../frame/socket-link.ts";
import type { Message, Sockets } from "../frame/sockets.ts";
import { subprotocolsOf } from "../http/credentials.ts";
import type { ObjectPorts, Socket } from "../ports.ts";

export interface GateHost {
  /** The object's sockets, if it has started. */
  running(): Sockets["Service"] | undefined;
  /** Starts the object for this token if need be. Throws a `StatusError` if the token is not let in. */
  enter(capability: Capability): Sockets["Service"];
}

interface Backlog {
  tail: Promise<void>;
  frames: number;
  bytes: number;
}

const seqIn = (value: unknown): number | undefined =>
  Predicate.hasProperty(value, "seq") && Number.isSafeInteger(value.seq) ? Number(value.seq) : undefined;

/** Where sockets come in: it decodes their messages and checks their tokens, and touches no storage before that. */
export class SocketGate {
  readonly #ports: ObjectPorts;
  readonly #host: GateHost;
  readonly #strangers = new Map<
    Socket,
    { readonly requestId: string; readonly timer: ReturnType<typeof setTimeout> }
  >();
  /** Messages that wait, in order, behind one whose token is being verified. */
  readonly #backlogs = new WeakMap<Socket, Backlog>();

  constructor(ports: ObjectPorts, host: GateHost) {
    this.#ports = ports;
    this.#host = host;
  }

  /** Without a `capability`, the first frame must carry a token. */
  accept(request: Request, capability: Capability | undefined, requestId: string): Response {
    const sockets = capability && this.#host.enter(capability);
    if (this.#ports.sockets.all().length >= LIMITS.objectSockets) this.#makeRoom(capability);
    const offered = subprotocolsOf(request);
    const { socket, response } = this.#ports.sockets.accept(
      request,
      offered.find((name) => name === SUBPROTOCOL) ?? offered[0],
    );
    if (capability !== undefined) sockets?.adopt(socket, capability, requestId);
    else {
      const timer = setTimeout(() => this.#turnAway(socket, "no token was sent in time"), LIMITS.authenticateMs);
      this.#strangers.set(socket, { requestId, timer });
    }
    return response;
  }

  message(socket: Socket, data: string | Uint8Array): Promise<void> | undefined {
    const backlog = this.#backlogs.get(socket) ?? { tail: this.#receive(socket, data), frames: 0, bytes: 0 };
    if (backlog.tail === undefined) return undefined;
    if (backlog.frames >= LIMITS.queuedFrames || backlog.bytes > LIMITS.queuedBytes) {
      this.#turnAway(socket, "too many frames are queued behind a token");
      return undefined;
    }
    const next = backlog.frames === 0 ? backlog.tail : backlog.tail.then(() => this.#receive(socket, data));
    const tail: Promise<void> = next.then(() => {
      if (this.#backlogs.get(socket)?.tail === tail) this.#backlogs.delete(socket);
    });
    this.#backlogs.set(socket, { tail, frames: backlog.frames + 1, bytes: backlog.bytes + data.length });
    return tail;
  }

  closed(socket: Socket): void {
    this.#forget(socket);
    this.#host.running()?.closed(socket);
  }

  /** Connections are fewer than sockets, so there is always one to close. A stranger displaces only its like. */
  #makeRoom(capability: Capability | undefined): void {
    const reason = `an object has at most ${LIMITS.objectSockets} sockets`;
    const [stranger] = this.#strangers.keys();
    if (stranger !== undefined) this.#turnAway(stranger, reason);
    else if (capability === undefined) throw refuse("NO_RESOURCES", reason);
    else this.#host.running()?.shed(reason);
  }

  #forget(socket: Socket): void {
    clearTimeout(this.#strangers.get(socket)?.timer);
    this.#strangers.delete(socket);
  }

  #turnAway(socket: Socket, reason: string): void {
    socket.close(CLOSE.policy, reason);
    this.closed(socket);
  }

  #receive(socket: Socket, data: string | Uint8Array): Promise<void> | undefined {
    if (data === PING) return void socket.send(PONG);
    const encoding: Encoding = typeof data === "string" ? "json" : "cbor";
    const parsed = Effect.runSyncExit(parseBody(data, encoding));
    const refuseFrame = (error: Failure): undefined => {
      const seq = Exit.isSuccess(parsed) ? seqIn(parsed.value) : undefined;
      sendAnswer(socket, encoding, { seq, replies: [], events: [], error });
      if (!this.#host.running()?.has(socket)) this.#turnAway(socket, error.reason ?? error.status);
    };
    if (Exit.isFailure(parsed)) return refuseFrame(failureOf(parsed.cause, {}));
    const decoded = Effect.runSyncExit(decodeFrame(parsed.value));
    if (Exit.isFailure(decoded)) return refuseFrame(failureOf(decoded.cause, {}));
    const message: Message = { frame: decoded.value, encoding, bytes: data.length };
    const { token } = message.frame;
    if (token === undefined) {
      const sockets = this.#host.running();
      if (!sockets?.has(socket)) return refuseFrame(invalidToken("the socket's first frame has no `token`").failure);
      sockets.receive(socket, message);
      return undefined;
    }
    return Effect.runPromise(verifyTokenFor(this.#ports.config, token, this.#ports.address))
      .then((fresh) => this.#admit(socket, fresh, message))
      .catch((thrown) => refuseFrame(failureOfThrown(thrown, {})));
  }

  #admit(socket: Socket, fresh: Capability, message: Message): void {
    const sockets = this.#host.enter(fresh);
    const stranger = this.#strangers.get(socket);
    this.#forget(socket);
    if (stranger !== undefined) sockets.adopt(socket, fresh, stranger.requestId);
    sockets.receive(socket, { ...message, fresh });
  }
}
