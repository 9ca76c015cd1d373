import { Berth, BerthError } from "@berth/client/effect";
import { RESOURCES } from "@berth/protocol/resource";
import { ConfigProvider, Effect, Exit, Fiber, Stream } from "effect";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { Server } from "../support/server.ts";
import { until } from "../support/wait.ts";

let server: Server;
beforeAll(async () => {
  server = await Server.start("workerd");
});
afterAll(() => server.stop());

/** Runs `body` with a new volume, in a scope. */
async function withVolume(body) {
  const { token } = await server.fresh("volume");
  const program = Effect.gen(function* () {
    const berth = yield* Berth;
    yield* body(yield* berth.volume(), berth);
  });
  await Effect.runPromise(program.pipe(Effect.scoped, Effect.provide(Berth.layer({ url: server.url, token }))));
}

describe("berth/effect", () => {
  it("gives Effects, which do nothing until they are run and run again each time", () =>
    withVolume(function* (volume, berth) {
      const append = volume.appendFile("log", "x");
      expect(yield* volume.exists("log")).toBe(false);
      yield* Effect.all([append, append], { concurrency: "unbounded" });
      expect(yield* volume.readFile("log", "utf8")).toBe("xx");
      expect(yield* volume.root.call("Stat", { path: "log" })).toMatchObject({ size: 2 });
      expect(yield* volume.use((inner) => inner.readFile("log", "utf8"))).toBe("xx");
      expect((yield* berth.capabilities.derive({ rights: ["r"] })).token).toMatch(/^eyJ/);
    }));

  it("gives Streams for iterators and readable streams", () =>
    withVolume(function* (volume) {
      yield* Effect.forEach(["a", "b", "c"], (name) => volume.writeFile(name, `${name}!`));
      const names = volume.list().pipe(Stream.map(({ name }) => name));
      expect(yield* Stream.runCollect(Stream.take(names, 2))).toEqual(["a", "b"]);
      const all = names.pipe(
        Stream.flatMap((name) => volume.readStream(name)),
        Stream.decodeText(),
        Stream.mkString,
      );
      expect(yield* all).toBe("a!b!c!");
    }));

  it("fails with a tagged error, and dies of the caller's own throw", () =>
    withVolume(function* (volume, berth) {
      const missing = { _tag: "BerthError", status: "NOT_FOUND", code: "ENOENT" };
      for (const failing of [
        volume.stat("no"),
        Stream.runDrain(volume.readStream("no")),
        Stream.runDrain(volume.list("no")),
      ]) {
        expect(yield* Effect.catchTag(failing, "BerthError", Effect.succeed)).toMatchObject(missing);
      }
      expect(yield* Effect.flip(berth.volume(""))).toBeInstanceOf(BerthError);
      expect(Exit.hasDies(yield* Effect.exit(volume.atomic(() => JSON.parse("{"))))).toBe(true);
    }));

  it("closes what it opens with the scope", () =>
    withVolume(function* (volume) {
      const file = yield* Effect.scoped(Effect.tap(volume.open("a", "w"), (opened) => opened.write("kept")));
      expect((yield* Effect.flip(file.write("late"))).status).toBe("BAD_HANDLE");
      const watcher = yield* volume.watch();
      yield* volume.mkdir("made");
      expect(yield* Stream.runCollect(Stream.take(watcher.items, 1))).toMatchObject([{ event: "added", path: "made" }]);
    }));

  it("gives back a lock that arrives after its wait was interrupted", () =>
    withVolume(function* (volume) {
      const locks = (count) =>
        Effect.promise(() =>
          until(`${count} locks`, async () => (await Effect.runPromise(Stream.runCount(volume.locks()))) === count),
        );
      yield* volume.writeFile("a", "");
      const held = yield* volume.lock("a");
      const waiting = yield* Effect.forkChild(volume.lock("a"));
      yield* locks(2);
      yield* Fiber.interrupt(waiting);
      yield* held.release();
      yield* locks(0);
    }));

  it("wraps every service, and takes its settings from the configuration", async () => {
    const settings = ConfigProvider.fromUnknown({ BERTH_URL: server.url, BERTH_TOKEN: await server.mint() });
    const { services } = await (await fetch(`${server.url}/health`)).json();
    const program = Effect.gen(function* () {
      const berth = yield* Berth;
      for (const [kind, { service }] of Object.entries(RESOURCES).filter(([, { service }]) => service in services)) {
        const resource = yield* berth[kind](`effect-${service}`);
        expect(yield* resource.destroy()).toBeUndefined();
      }
    });
    await Effect.runPromise(
      program.pipe(Effect.scoped, Effect.provide(Berth.layerConfig), Effect.provide(ConfigProvider.layer(settings))),
    );
  });
});
