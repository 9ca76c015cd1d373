// Runs inside the server under test, and gives each resource whose name starts with `PAUSED` a clock of its own, which
// only the test moves. Timers stay real, and so does the time of every other resource. No part of it is in the product.
import { AsyncLocalStorage } from "node:async_hooks";
import type { Address, ObjectKind, ObjectPorts, Platform, Service, Socket } from "@berth/runtime";

export const PAUSED = "paused-";
/** A request with this header, which holds an `Advance`, moves the clock and is answered with the new time. */
export const ADVANCE_HEADER = "test-advance";

export interface Advance extends Address {
  readonly ms: number;
  /** Real time to stay in the object afterwards, so that its timers of less than this have run. */
  readonly lingerMs: number;
}

/** A clock that nothing has used for this long runs again, or a timer that waits for it would keep its object awake. */
const ABANDONED_MS = 45_000;
const NEVER_MS = 86_400_000;

const realNow = Date.now;
const current = new AsyncLocalStorage<Clock | undefined>();
const clocks = new Map<string, Clock>();
const sleep = (ms: number): Promise<void> => new Promise((wake) => setTimeout(wake, ms));

class Clock {
  /** The object's alarm. It rings only when the clock is moved. */
  alarmAt: number | undefined;
  #at = realNow();
  #usedAt = this.#at;
  readonly #steps: { readonly realAt: number; readonly before: number }[] = [];

  get now(): number {
    return this.#at + Math.max(0, realNow() - this.#usedAt - ABANDONED_MS);
  }

  use(): void {
    [this.#at, this.#usedAt] = [this.now, realNow()];
  }

  advance(ms: number): void {
    this.#steps.push({ realAt: realNow(), before: this.now });
    this.#at += ms;
  }

  /** What the clock showed at a real time. */
  shownAt(real: number): number {
    return this.#steps.find(({ realAt }) => realAt >= real)?.before ?? this.now;
  }
}

function clockOf(name: string): Clock | undefined {
  if (!name.startsWith(PAUSED)) return undefined;
  const clock = clocks.get(name) ?? new Clock();
  clocks.set(name, clock);
  return clock;
}

function under<A>(clock: Clock | undefined, work: () => A): A {
  clock?.use();
  return clock === current.getStore() ? work() : current.run(clock, work);
}

const retimed = new WeakSet<Socket>();

/** The host stamps pings with the real time. */
function retime(socket: Socket, clock: Clock): Socket {
  if (retimed.has(socket)) return socket;
  retimed.add(socket);
  const { lastPingAt } = socket;
  socket.lastPingAt = () => {
    const real = lastPingAt();
    return real && clock.shownAt(real);
  };
  return socket;
}

/** What the host does, such as choosing an idle object to unload, goes by the real time. */
const byHost = <A>(work: () => A): A => under(undefined, work);

function hosted<Ports extends Platform>(ports: Ports): Ports {
  return { ...ports, objects: { fetch: (address, request) => byHost(() => ports.objects.fetch(address, request)) } };
}

function pausedPorts(ports: ObjectPorts, clock: Clock): ObjectPorts {
  const { alarm, sockets } = ports;
  return {
    ...hosted(ports),
    waitUntil: (work) => byHost(() => ports.waitUntil(work)),
    alarm: {
      get: () => clock.alarmAt,
      set(at) {
        clock.alarmAt = at;
        byHost(() => alarm.set(realNow() + NEVER_MS)); // So that it costs what it would.
      },
    },
    sockets: {
      all: () => sockets.all().map((socket) => retime(socket, clock)),
      accept(request, subprotocol) {
        const accepted = byHost(() => sockets.accept(request, subprotocol));
        retime(accepted.socket, clock);
        return accepted;
      },
    },
  };
}

function advanceOf(request: Request): Advance | undefined {
  return JSON.parse(request.headers.get(ADVANCE_HEADER) ?? "null") ?? undefined;
}

function pausable(start: ObjectKind["start"]): ObjectKind["start"] {
  return (ports) => {
    const clock = clockOf(ports.address.name);
    const host = under(clock, () => start(clock ? pausedPorts(ports, clock) : ports));
    const ring = async (rung: Clock, { lingerMs }: Advance): Promise<Response> => {
      if ((rung.alarmAt ?? Infinity) <= rung.now) {
        rung.alarmAt = undefined;
        await host.alarm();
      }
      // Never none, so that a ping after the step has a later stamp than the step.
      await sleep(Math.max(2, lingerMs));
      return Response.json(rung.now);
    };
    return {
      fetch(request) {
        const advance = clock && advanceOf(request);
        return under(clock, () => (clock && advance ? ring(clock, advance) : host.fetch(request)));
      },
      message: (socket, data) => under(clock, () => host.message(socket, data)),
      closed: (socket) => under(clock, () => host.closed(socket)),
      alarm: () => under(clock, () => host.alarm()),
    };
  };
}

export function wrap(service: Service): void {
  Date.now = () => current.getStore()?.now ?? realNow();
  const { fetch } = service;
  service.fetch = (request, platform) => {
    const clock = clockOf(new URL(request.url).pathname.split("/")[3] ?? "");
    const advance = clock && advanceOf(request);
    return under(clock, () => {
      if (advance === undefined) return fetch(request, clock ? hosted(platform) : platform);
      clock?.advance(advance.ms);
      return hosted(platform).objects.fetch(advance, request);
    });
  };
  for (const kind of service.objects) kind.start = pausable(kind.start);
}
