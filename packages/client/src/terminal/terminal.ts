import { formatResource } from "@berth/protocol/resource";
import { quote } from "@berth/protocol/status";
import type { WindowSize } from "@berth/protocol/terminal/device";
import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import type { Terminal as TerminalProtocol, TerminalStatus } from "@berth/protocol/terminal/terminal";
import { randomId } from "@berth/protocol/text";
import { Capabilities } from "../capabilities.ts";
import type { ConnectionState } from "../core/connection.ts";
import { type Handle, ignore } from "../core/handle.ts";
import type { ResourceRef } from "../core/resource.ts";
import { backgroundTimer, sleep } from "../core/timers.ts";
import { BerthError, hasStatus } from "../error.ts";
import { Attachment, Listeners } from "./attachment.ts";
import { type Hosting, Program, type ProgramOptions } from "./program.ts";
import { Seen } from "./seen.ts";
import { Sender } from "./sender.ts";
import { type ViewEvent, view } from "./view.ts";

/** How long `close` waits for keys that no program has taken. */
const LINGER_MS = 1000;

/** One person's place at a terminal. It outlasts dropped sockets, restarts and lapsed leases. */
export class Terminal implements AsyncDisposable {
  readonly #ref: ResourceRef;
  readonly #attachment: Attachment;
  readonly #hosting: Hosting;
  readonly #keys: Sender;
  readonly #errors = new Listeners<BerthError>();
  #name: string | undefined;

  constructor(ref: ResourceRef) {
    const attachment = new Attachment(ref);
    this.#ref = ref;
    this.#attachment = attachment;
    this.#hosting = { attachment, session: randomId(), seen: new Seen(), active: undefined };
    this.#keys = new Sender({
      pieceBytes: TERMINAL_LIMITS.inputPieceBytes,
      window: TERMINAL_LIMITS.inputBacklogBytes,
      send: (piece) => attachment.root.sendNow("Send", piece),
      settle: (args) => attachment.root.call("Settle", args),
    });
    const greet = (root: Handle<TerminalProtocol>): void => {
      root.onError((error) => {
        this.#keys.refused(error);
        this.#errors.emit(error);
      });
      if (this.#name !== undefined) root.call("Introduce", { name: this.#name }).catch(ignore);
    };
    greet(attachment.root);
    attachment.replaced.add(greet);
    attachment.resumed.add(() => this.#keys.resume());
    attachment.ended.add((error) => this.#keys.abandon(error));
  }

  /** The present handle 0, for the plain protocol. */
  get root(): Handle<TerminalProtocol> {
    return this.#attachment.root;
  }

  /** The screen as it is now, then all that happens to it. Read as fast as you draw: that is the flow control. */
  view(): ReadableStream<ViewEvent> {
    return view(this.#attachment);
  }

  /** Types, and resolves once there is room for more. Keys wait for a program, unless it has exited; `flush` tells. */
  write(data: string | Uint8Array): Promise<void> {
    const { error } = this.#attachment;
    return error ? Promise.reject(error) : this.#keys.write(data);
  }

  /** Resolves once all keys so far are stored. */
  async flush(): Promise<void> {
    await this.#keys.flush();
  }

  /** The latest call wins, whoever makes it. */
  async resize(size: WindowSize): Promise<void> {
    await this.#persist((root) => root.call("SetWindowSize", { size }));
  }

  /** The size, the host, and who is there. */
  status(): Promise<TerminalStatus> {
    return this.#status(undefined);
  }

  /** The status now, and after each change, until `signal` aborts or this object is closed. */
  async *watchStatus(signal?: AbortSignal): AsyncGenerator<TerminalStatus> {
    let after: string | undefined;
    while (!signal?.aborted) {
      const status = await new Promise<TerminalStatus | undefined>((resolve, reject) => {
        const abort = (): void => resolve(undefined);
        signal?.addEventListener("abort", abort);
        this.#status(after)
          .then(resolve, (error: BerthError) => (error.reason === "CONNECTION_CLOSED" ? abort() : reject(error)))
          .finally(() => signal?.removeEventListener("abort", abort));
      });
      if (status === undefined) return;
      after = status.version;
      yield status;
    }
  }

  /** Sets the name under which others see this person. */
  async introduce(name: string): Promise<void> {
    await this.#persist((root) => root.call("Introduce", { name }));
    this.#name = name;
  }

  /** Hosts a program. It needs EXECUTE. If the last host has lost its socket and stays away, this one takes over. */
  async openProgram(options: ProgramOptions = {}): Promise<Program> {
    const program = new Program(this.#hosting, options);
    try {
      await program.size();
      return program;
    } catch (error) {
      await program.close();
      if (!hasStatus(error, "SHOULD_WAIT")) throw error;
    }
    await sleep(TERMINAL_LIMITS.hostAwayMs / 4);
    return this.openProgram(options);
  }

  /** Makes the program `id` the active one. It needs EXECUTE. */
  async switchTo(id: number): Promise<void> {
    await this.#persist((root) => root.call("Switch", { clientPtyId: id }));
    this.#hosting.active = id;
  }

  /** Stops the typing and resizing of a person, and of all who share their token or `sub`. */
  async mute(person: string): Promise<void> {
    await this.#persist((root) => root.call("Moderate", { person, standing: "MUTED" }));
  }

  /** Undoes `mute` or `remove`. */
  async unmute(person: string): Promise<void> {
    await this.#persist((root) => root.call("Moderate", { person, standing: "WELCOME" }));
  }

  /** Disconnects a person, and all who share their token or `sub`, and keeps them out. */
  async remove(person: string): Promise<void> {
    await this.#persist((root) => root.call("Moderate", { person, standing: "REMOVED" }));
  }

  /** Hands a person a typing token derived from this one. Their SDK changes to it by itself. `ttl` is in seconds. */
  async promote(person: string, { ttl }: { readonly ttl?: number } = {}): Promise<void> {
    const found = (await this.status()).people.find(({ id }) => id === person);
    if (found === undefined)
      throw new BerthError({ status: "NOT_FOUND", message: `nobody here has the id ${quote(person)}` });
    const request = { res: formatResource(this.#ref.resource), sub: found.sub, ttl };
    const { token } = await new Capabilities(this.#attachment.endpoint).derive({
      ...request,
      rights: ["READ_BYTES", "WRITE_BYTES"],
    });
    await this.#persist((root) => root.call("Offer", { person, token }));
  }

  /** The scrollback as an asciicast v2 recording. */
  async recording(): Promise<string> {
    return (await this.#persist((root) => root.call("GetRecording"))).cast;
  }

  /** Ends the present programs' session. It needs ADMIN. */
  async hangUp(): Promise<void> {
    await this.#persist((root) => root.call("HangUp"));
  }

  /** Erases the terminal and ends every connection to it. It needs ADMIN. */
  async destroy(): Promise<void> {
    await this.#persist((root) => root.call("Destroy"));
  }

  /** Gives the function that stops the listening, as do `onError` and `onEnd`. */
  onState(listener: (state: ConnectionState) => void): () => void {
    return this.#attachment.states.add(listener);
  }

  /** Keys were refused: this person is muted or may not type. */
  onError(listener: (error: BerthError) => void): () => void {
    return this.#errors.add(listener);
  }

  /** It is over for good: closed, removed, revoked, expired, destroyed, or out of reach for too long. */
  onEnd(listener: (error: BerthError) => void): () => void {
    if (this.#attachment.error !== undefined) listener(this.#attachment.error);
    return this.#attachment.ended.add(listener);
  }

  async close(): Promise<void> {
    await new Promise<unknown>((resolve) => {
      const cancel = backgroundTimer(LINGER_MS, () => resolve(undefined));
      this.flush().then(resolve, resolve).finally(cancel);
    });
    await this.#attachment.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #status(after: string | undefined): Promise<TerminalStatus> {
    const status = await this.#persist((root) => root.call("GetStatus", { after }));
    this.#hosting.active = status.active ?? this.#hosting.active;
    return status;
  }

  #persist<A>(attempt: (root: Handle<TerminalProtocol>) => Promise<A>): Promise<A> {
    return this.#attachment.persist(attempt);
  }
}
