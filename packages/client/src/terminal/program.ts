import type { PtyClient } from "@berth/protocol/terminal/client";
import type { PtyEvent, WindowSize } from "@berth/protocol/terminal/device";
import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { toUtf8 } from "@berth/protocol/text";
import { type Handle, ignore } from "../core/handle.ts";
import type { Attachment } from "./attachment.ts";
import { programInput } from "./program-input.ts";
import type { Seen } from "./seen.ts";
import { Sender } from "./sender.ts";

export interface ProgramOptions {
  /** Default: 0, the controlling client. */
  readonly id?: number;
  /** Pass all bytes untouched. Otherwise LF is written as CR LF, and ^C and ^Z become events. */
  readonly raw?: boolean;
}

/** What the programs of one host share. */
export interface Hosting {
  readonly attachment: Attachment;
  readonly session: string;
  /** Shared, because a restart can repeat for one program the keys that another has had. */
  readonly seen: Seen;
  /** The client to make active after a lapse. */
  active: number | undefined;
}

/** A client of a terminal, as streams. It is opened again, with its unread input, if its lease lapses. */
export class Program implements AsyncDisposable {
  readonly id: number;
  /** The keys. It ends when the program is closed or the terminal hung up. */
  readonly input: ReadableStream<Uint8Array>;
  #handle: Handle<PtyClient>;
  #isRaw: boolean;
  readonly #hosting: Hosting;
  readonly #sender: Sender;
  readonly #stops: (() => void)[];

  constructor(hosting: Hosting, { id = 0, raw = false }: ProgramOptions) {
    const { attachment } = hosting;
    this.id = id;
    this.#isRaw = raw;
    this.#hosting = hosting;
    this.#handle = this.#open();
    this.#sender = new Sender({
      pieceBytes: TERMINAL_LIMITS.outputPieceBytes,
      window: TERMINAL_LIMITS.viewerLagBytes,
      send: (piece) => this.#handle.sendNow("Send", piece),
      settle: (args) => this.#handle.call("Settle", args),
    });
    this.input = programInput(attachment, () => this.#handle, hosting.seen);
    this.#stops = [
      attachment.replaced.add(() => {
        this.#handle = this.#open();
        if (hosting.active === id) attachment.root.call("Switch", { clientPtyId: id }).catch(ignore);
      }),
      attachment.resumed.add(() => this.#sender.resume()),
    ];
  }

  /** The present handle, for the plain protocol. */
  get handle(): Handle<PtyClient> {
    return this.#handle;
  }

  /** Sends output, and resolves once there is room for more. That takes until the program is active. */
  write(data: string | Uint8Array): Promise<void> {
    return this.#handle.error ? Promise.reject(this.#handle.error) : this.#sender.write(data);
  }

  /** Resolves once all output so far is stored. */
  async flush(): Promise<void> {
    await this.#sender.flush();
  }

  /** Gives late joiners `data`, which draws the screen as it is after the output so far. */
  async snapshot(data: string | Uint8Array, size: WindowSize): Promise<void> {
    const picture = { source: this.#sender.source, size, data: typeof data === "string" ? toUtf8(data) : data };
    const offset = await this.#sender.flush();
    await this.#persist((handle) => handle.call("SetSnapshot", { ...picture, offset }));
  }

  /** Makes this the program that gets the keys and may write. */
  async activate(): Promise<void> {
    await this.#hosting.attachment.persist((root) => root.call("Switch", { clientPtyId: this.id }));
    this.#hosting.active = this.id;
  }

  async setRaw(raw: boolean): Promise<void> {
    await this.flush();
    this.#isRaw = raw;
    await this.#persist((handle) => handle.call("ClrSetFeature", raw ? { set: ["RAW"] } : { clr: ["RAW"] }));
  }

  async size(): Promise<WindowSize> {
    return (await this.#persist((handle) => handle.call("GetWindowSize"))).size;
  }

  async resize(size: WindowSize): Promise<void> {
    await this.#persist((handle) => handle.call("SetWindowSize", { size }));
  }

  /** The terminal's events as they come. For program 0 only. */
  async *events(): AsyncGenerator<PtyEvent> {
    for (;;) {
      yield* (await this.#persist((handle) => handle.call("ReadEvents"))).events;
      await this.#persist((handle) => handle.call("WaitSignals", { signals: ["OOB"] }));
    }
  }

  /** Stores the output so far, then ends every viewer's stream with `code`. */
  async exit(code: number): Promise<void> {
    await this.flush();
    await this.#persist((handle) => handle.call("Exit", { code }));
  }

  /** Output that is not stored may be lost: `flush` or `exit` first. */
  close(): Promise<void> {
    for (const stop of this.#stops) stop();
    const closing = this.#handle.close();
    this.#sender.abandon(this.#handle.error);
    return closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #persist<A>(attempt: (handle: Handle<PtyClient>) => Promise<A>): Promise<A> {
    return this.#hosting.attachment.persist(() => attempt(this.#handle));
  }

  #open(): Handle<PtyClient> {
    const { attachment, session } = this.#hosting;
    const handle = attachment.root.open<PtyClient>("OpenClient", { id: this.id, session });
    if (this.#isRaw) handle.call("ClrSetFeature", { set: ["RAW"] }).catch(ignore);
    return handle;
  }
}
