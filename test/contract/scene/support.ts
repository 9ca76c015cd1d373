import type { Answer, HandleEvent } from "@berth/protocol/frame";
import type { TestResource } from "../../support/api.ts";

export type RawCall = [on: number, method: string, args?: unknown, as?: number];

/** A scene with input looks at its clock every 250 ms, and can leave memory once it has been quiet for `QUIET_MS`. */
export const PAST_A_TICK_MS = 260;
export const QUIET_MS = 3000;

export const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];
export const at = (x: number, y: number, scale = 1): number[] => [scale, 0, 0, 0, scale, 0, x, y, 1];

// biome-ignore format: two corners
export const VIEWPORT = { extents: [[0, 0], [1000, 1000]], viewportToContextTransform: IDENTITY };

export const TOUCH = {
  deviceId: 7,
  deviceType: "TOUCH",
  context: "root",
  target: "root",
  viewport: VIEWPORT,
  dispatchPolicy: "TOP_HIT_AND_ANCESTORS_IN_TARGET",
};
export const MOUSE = { ...TOUCH, deviceType: "MOUSE", dispatchPolicy: "MOUSE_HOVER_AND_LATCH_IN_TARGET" };

export function sample(phase: string, x: number, y: number, more: object = {}): unknown {
  return { timestamp: "1", data: { pointerSample: { pointerId: 1, phase, positionInViewport: [x, y], ...more } } };
}

export interface AnyEvent {
  readonly streamId: number;
  readonly pointerSample?: { readonly phase?: string; readonly positionInViewport: readonly number[] };
  readonly interactionResult?: { readonly status: string };
  readonly streamInfo?: { readonly status: string };
}

/** An event in a word or two, such as `ADD GRANTED`, `ENTERED` or `move`. */
export function gist({ pointerSample, interactionResult, streamInfo }: AnyEvent): string {
  return [pointerSample?.phase, interactionResult?.status, streamInfo?.status].filter(Boolean).join(" ") || "move";
}

/** A client with nothing but JSON and POST. It numbers its own frames and handles. */
export class RawScene {
  readonly resource: TestResource;
  readonly connection = crypto.randomUUID();
  readonly events: HandleEvent[] = [];
  seq = 0;
  #lastHandle = 0;
  /** How each touch source will answer the batch that it got last. */
  readonly #owed = new Map<number, readonly AnyEvent[]>();

  constructor(resource: TestResource) {
    this.resource = resource;
  }

  frame(calls: readonly RawCall[], more: object = {}): object {
    const numbered = calls.map(([on, method, args, as], id) => ({ id, on, method, args, as }));
    return { connection: this.connection, seq: ++this.seq, calls: numbered, ...more };
  }

  async post(frame: object): Promise<Answer> {
    const answer = await this.resource.rpc(frame);
    this.events.push(...(answer.events ?? []));
    return answer;
  }

  /** Each call's result, its status if it failed, or `pending`. */
  async all(calls: readonly RawCall[], more: object = {}): Promise<unknown[]> {
    const { replies, error } = await this.post(this.frame(calls, more));
    if (error !== undefined) return calls.map(() => error.reason ?? error.status);
    return replies.map((reply) => ("error" in reply ? reply.error.status : "ok" in reply ? reply.ok : "pending"));
  }

  async call(...call: RawCall): Promise<unknown> {
    return (await this.all([call]))[0];
  }

  async open(on: number, method: string, args?: unknown): Promise<number> {
    const handle = ++this.#lastHandle;
    const outcome = await this.call(on, method, args, handle);
    if (typeof outcome === "string") throw new Error(outcome);
    return handle;
  }

  view(name: string, more: object = {}): Promise<number> {
    return this.open(0, "CreateView", { name, size: [100, 100], ...more });
  }

  /** A new view's source. */
  async source(kind: "Touch" | "Mouse", name: string, more: object = {}): Promise<number> {
    return this.open(await this.view(name, more), `Get${kind}Source`);
  }

  device(config: object): Promise<number> {
    return this.open(0, "Register", { config });
  }

  inject(device: number, ...events: unknown[]): Promise<unknown> {
    return this.call(device, "Inject", { events });
  }

  /** What is queued, or arrives within `wait`. A touch source first answers its last batch with `response`. */
  async watch(source: number, response?: string, wait = 0): Promise<readonly AnyEvent[]> {
    const last = this.#owed.get(source) ?? [];
    const responses = last.map(({ pointerSample }) => (pointerSample ? { responseType: response } : {}));
    const [outcome] = await this.all([[source, "Watch", response ? { responses } : {}]], { wait });
    if (typeof outcome === "string" && outcome !== "pending") throw new Error(outcome);
    const events = outcome === "pending" ? [] : (outcome as { events: AnyEvent[] }).events;
    this.#owed.set(source, events);
    return events;
  }

  async gists(source: number, response?: string, wait = 0): Promise<string[]> {
    return (await this.watch(source, response, wait)).map(gist);
  }

  async rowsWritten(): Promise<number> {
    return ((await this.call(0, "GetMetrics")) as { rowsWritten: number }).rowsWritten;
  }
}
