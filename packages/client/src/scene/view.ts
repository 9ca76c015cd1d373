import type { ArgsOf } from "@berth/protocol/method";
import type { Interaction } from "@berth/protocol/scene/shapes";
import type {
  Batch,
  FirmResponse,
  MouseEvent,
  MouseSource,
  ObservedPointer,
  PointerObserver,
  ResponseType,
  TouchEvent,
  TouchSource,
} from "@berth/protocol/scene/sources";
import type { View as ViewProtocol } from "@berth/protocol/scene/view";
import type { Handle } from "../core/handle.ts";
import { MOUSE, OBSERVED, TOUCH } from "./event-kinds.ts";
import { pushed, Source } from "./source.ts";

export type ViewChanges = ArgsOf<typeof ViewProtocol, "Update">;

export interface TouchOptions {
  /**
   * The view's part in gesture contests. A fixed response (default: YES) costs no message. A function is asked about
   * each sample once the loop has seen it, at the cost of a round trip for each batch.
   */
  readonly respond?: FirmResponse | ((event: TouchEvent) => ResponseType);
}

export class TouchInput extends Source<TouchEvent> {
  readonly #handle: Handle<typeof TouchSource>;
  readonly #respondNow: () => void;

  constructor(handle: Handle<typeof TouchSource>, respond: TouchOptions["respond"]) {
    let previous: readonly TouchEvent[] = [];
    let watching: Promise<Batch<TouchEvent>> | undefined;
    const watch = (ask: (event: TouchEvent) => ResponseType): Promise<Batch<TouchEvent>> => {
      const responses = previous.map((event) => (event.pointerSample ? { responseType: ask(event) } : {}));
      return handle.call("Watch", { responses });
    };
    const answering = (ask: (event: TouchEvent) => ResponseType) => async (): Promise<Batch<TouchEvent>> => {
      watching ??= watch(ask);
      const batch = await watching;
      [previous, watching] = [batch.events, undefined];
      return batch;
    };
    super(handle, TOUCH, typeof respond === "function" ? answering(respond) : pushed(handle));
    this.#handle = handle;
    this.#respondNow = () => {
      if (typeof respond === "function") watching ??= watch(respond);
      watching?.catch(() => {}); // The loop reports it.
    };
  }

  /** Replaces the hold that `respond` gave to a stream's last sample. */
  async updateResponse(interaction: Interaction, responseType: FirmResponse): Promise<void> {
    this.#respondNow(); // The hold must reach the server first.
    await this.#handle.call("UpdateResponse", { interaction, response: { responseType } });
  }
}

/** An open view. If it was created through this object, closing it destroys the view. */
export class View implements AsyncDisposable {
  readonly handle: Handle<typeof ViewProtocol>;

  constructor(handle: Handle<typeof ViewProtocol>) {
    this.handle = handle;
  }

  /** Changes what is given. `parent` moves the view, or attaches it again. */
  async update(changes: ViewChanges): Promise<void> {
    await this.handle.call("Update", changes);
  }

  /** Cuts the view and all inside it off from input, until `update` gives it a parent. */
  async detach(): Promise<void> {
    await this.handle.call("Detach");
  }

  async destroy(): Promise<void> {
    await this.handle.call("Destroy");
    await this.close();
  }

  /** The touches that hit this view or one inside it. Act on one only once it has been GRANTED. */
  async touch({ respond }: TouchOptions = {}): Promise<TouchInput> {
    const response = typeof respond === "function" ? undefined : respond;
    const handle = this.handle.open<typeof TouchSource, "GetTouchSource">("GetTouchSource", { response });
    await handle.opened;
    return new TouchInput(handle, respond);
  }

  /** The mice that are over this view, or latched to it. */
  async mouse(): Promise<Source<MouseEvent>> {
    const handle = this.handle.open<typeof MouseSource>("GetMouseSource");
    await handle.opened;
    return new Source(handle, MOUSE, pushed<MouseEvent>(handle));
  }

  /** Every pointer in this view and those inside it. Looking on changes nothing for the receivers. */
  async pointers(): Promise<Source<ObservedPointer>> {
    const handle = this.handle.open<typeof PointerObserver>("GetPointerObserver");
    await handle.opened;
    return new Source(handle, OBSERVED, pushed<ObservedPointer>(handle));
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
