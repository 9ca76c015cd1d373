import { DatabaseSync } from "node:sqlite";
import { encodeCbor } from "@berth/protocol/codec";
import { Revoke } from "@berth/protocol/peer";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { Effect, Layer } from "effect";
import { expect, it, onTestFinished, vi } from "vitest";
import { readConfig } from "../config.ts";
import { type ObjectPorts, Ports } from "../ports.ts";
import { Sql } from "../storage/sql.ts";
import { RUNTIME_MIGRATIONS } from "../storage/tables.ts";
import { Chores } from "./chores.ts";
import { Outbox } from "./outbox.ts";

/** An outbox with one call to a target that is down. The clock moves only between its tries, from alarm to alarm. */
async function queued(op: typeof Revoke) {
  const database = new DatabaseSync(":memory:");
  for (const statement of RUNTIME_MIGRATIONS.flat()) database.exec(statement);
  const state = { now: Date.now(), alarm: undefined as number | undefined, isUp: false, arrived: 0 };
  const clock = vi.spyOn(Date, "now").mockImplementation(() => state.now);
  onTestFinished(() => clock.mockRestore());
  const work: Promise<void>[] = [];
  const ports = {
    config: readConfig({ BERTH_SECRET: "a-secret-for-tests-only-0123456789" }),
    sql: {
      exec: (query: string, params: never[]) => database.prepare(query).all(...params),
      transaction: (body: () => unknown) => body(),
    },
    alarm: { get: () => state.alarm, set: (at: number) => (state.alarm = at) },
    waitUntil: (each: Promise<void>) => work.push(each),
    objects: {
      async fetch() {
        if (!state.isUp) throw new Error("down");
        state.arrived++;
        return new Response(encodeCbor({}).slice());
      },
    },
  } as unknown as ObjectPorts;
  const layer = Outbox.layer.pipe(
    Layer.provideMerge(Chores.layer),
    Layer.provide(Sql.layer),
    Layer.provide(Layer.succeed(Ports, ports)),
  );
  const [outbox, chores] = await Effect.runPromise(Effect.provide(Effect.all([Outbox, Chores]), layer));
  outbox.send({ kind: "terminal", name: "t" }, op, { jti: "a" });
  await Promise.all(work.splice(0));

  /** Gives the seconds that each of `count` tries waited for. */
  const retry = async (count: number): Promise<number[]> => {
    const waits: number[] = [];
    while (waits.length < count && state.alarm !== undefined) {
      waits.push(Math.max(0, state.alarm - state.now) / 1000);
      [state.now, state.alarm] = [Math.max(state.now, state.alarm), undefined];
      await Effect.runPromise(chores.runAll);
      await Promise.all(work.splice(0));
    }
    return waits;
  };
  return { state, retry };
}

it("backs off from a target that is down", async () => {
  const { retry } = await queued({ ...Revoke, urgentMs: undefined });
  expect(await retry(7)).toEqual([1, 2, 4, 8, 16, 30, 30]);
});

it("tries a revocation every second for as long as a pass can be alive", async () => {
  const { state, retry } = await queued(Revoke);
  expect(await retry(10)).toEqual(Array(10).fill(1));
  state.now += (VOLUME_LIMITS.passSeconds - 13) * 1000;
  expect(await retry(6)).toEqual([0, 1, 1, 1, 30, 30]);
  state.isUp = true;
  await retry(10);
  expect(state).toMatchObject({ arrived: 1, alarm: undefined });
});
