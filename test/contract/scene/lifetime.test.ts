import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import { describe, expect, it } from "vitest";
import { api } from "../../support/contract.ts";
import { FaultyLink } from "../../support/proxy.ts";
import { until } from "../../support/wait.ts";
import { gist, MOUSE, QUIET_MS, RawScene, sample, TOUCH } from "./support.ts";

const HELD = { pressedButtons: [1] };

/** A view that has seen a finger and a mouse button of `injector` go down. */
async function pressed(makeInjector = (scene) => scene.resource.derive()) {
  const scene = new RawScene(await api.paused("scene"));
  const view = await scene.view("a");
  const [touch, mouse] = [await scene.open(view, "GetTouchSource"), await scene.open(view, "GetMouseSource")];
  const injector = new RawScene(await makeInjector(scene));
  const [finger, pointer] = [await injector.device(TOUCH), await injector.device(MOUSE)];
  const down = injector.frame([finger, pointer].map((on) => [on, "Inject", { events: [sample("ADD", 1, 1, HELD)] }]));
  await injector.post(down);
  expect([await scene.gists(touch, "YES"), await scene.gists(mouse)]).toEqual([["ADD GRANTED"], ["ENTERED"]]);
  const next = async () => [await scene.gists(touch, "YES", 25_000), await scene.gists(mouse, undefined, 25_000)];
  return { scene, injector, finger, pointer, down, next };
}

/** The SDK's ends of a view: what its sources have seen, and a finger. */
async function throughSdk(receiverOptions, injectorOptions, touchOptions) {
  const resource = await api.paused("scene");
  const [receiver, injector] = [resource.sdk(receiverOptions), resource.sdk(injectorOptions)];
  const receiving = receiver.scene();
  const view = await receiving.createView({ name: "a", size: [100, 100] });
  const seen = [];
  const source = await view.touch(touchOptions);
  const reading = (async () => {
    for await (const event of source) seen.push(gist(event));
  })();
  const finger = await injector.scene().register({ deviceType: "TOUCH" });
  const inject = (...phases) => finger.inject(...phases.map((phase) => ({ phase, position: [1, 1] })));
  const saw = async (...expected) => {
    await until(`the view has seen ${expected}`, () => seen.length >= expected.length);
    expect(seen).toEqual(expected);
  };
  const evict = async (sockets?) => {
    await receiving.tree(); // Its responses come before this, so nothing more will break the quiet.
    await resource.advance(QUIET_MS);
    await resource.evict(sockets);
  };
  const close = () => Promise.all([receiver.close(), injector.close(), reading]);
  return { resource, finger, inject, saw, evict, [Symbol.asyncDispose]: close };
}

describe.concurrent("open streams are cancelled", () => {
  it("when the injector goes silent", async () => {
    const { scene, injector, next } = await pressed();
    await scene.resource.advance(SCENE_LIMITS.injectorLeaseMs + 1000);
    expect(await next()).toEqual([["CANCEL"], ["EXITED"]]);
    expect(await injector.call(0, "GetTree")).toBe("LEASE_LAPSED");
  });

  it("when its token is revoked", async () => {
    const { injector, next } = await pressed();
    await injector.resource.sdk().capabilities.revoke();
    expect(await next()).toEqual([["CANCEL"], ["EXITED"]]);
  });

  it.for([undefined, { respond: () => "YES" }])(
    "by a deploy, and the SDK's next stream works (%j)",
    async (options) => {
      await using sdk = await throughSdk({}, {}, options);
      await sdk.inject("ADD");
      await sdk.saw("ADD GRANTED");
      await sdk.evict("close");
      await sdk.saw("ADD GRANTED", "CANCEL");
      await expect(sdk.inject("REMOVE")).rejects.toMatchObject({ status: "CANCELED" });
      await sdk.inject("ADD", "REMOVE");
      await sdk.saw("ADD GRANTED", "CANCEL", "ADD GRANTED", "REMOVE");
    },
  );

  it("when the injector's socket swallows the release", async () => {
    await using link = await FaultyLink.to(api.url);
    await using sdk = await throughSdk({}, { url: link.url });
    await sdk.inject("ADD");
    link.cutAfterBytes = 1;
    sdk.finger.send({ phase: "REMOVE", position: [1, 1] });
    await sdk.saw("ADD GRANTED", "CANCEL");
  });

  it("when the receiver's socket swallows it", async () => {
    await using link = await FaultyLink.to(api.url);
    await using sdk = await throughSdk({ url: link.url });
    await sdk.inject("ADD");
    await sdk.saw("ADD GRANTED");
    link.down = link.dropReplies = true;
    await sdk.inject("REMOVE");
    link.cut();
    link.down = false;
    await sdk.saw("ADD GRANTED", "CANCEL");
  });
});

describe.concurrent("a finger that is held still", () => {
  it("outlasts hibernation and the injector's short lease", async () => {
    await using link = await FaultyLink.to(api.url);
    await using sdk = await throughSdk({}, { url: link.url });
    await sdk.inject("ADD");
    await sdk.saw("ADD GRANTED");
    await sdk.evict();
    // The second answers a ping that was sent after the clock moved. The usual pace is one in 15 s.
    for (const pong of ["first", "second"]) {
      link.cutAfterReplyBytes = 1000;
      await until(`the ${pong} pong has come`, () => link.cutAfterReplyBytes < 1000, 14_000);
    }
    link.cutAfterReplyBytes = Infinity;
    await sdk.resource.advance(SCENE_LIMITS.injectorLeaseMs - 1);
    await sdk.inject("CHANGE", "REMOVE");
    await sdk.saw("ADD GRANTED", "CHANGE", "REMOVE");
  });
});

describe.concurrent("a frame that is sent again", () => {
  it("injects nothing twice, and its Watch gives the same events, after hibernation too", async () => {
    const scene = new RawScene(await api.paused("scene"));
    const source = await scene.source("Mouse", "a");
    const device = await scene.device(MOUSE);
    using socket = await scene.resource.socket();
    const watch = scene.frame([[source, "Watch"]]);
    const click = scene.frame([[device, "Inject", { events: [sample("ADD", 1, 1, HELD), sample("REMOVE", 1, 1)] }]]);
    await socket.ask(watch);
    await socket.ask(click);
    const { replies } = await until("the Watch is answered", () => socket.answers[2]);
    expect(replies[0].ok.events.map(gist)).toEqual(["ENTERED", "EXITED"]);
    for (const prepare of [() => {}, () => scene.resource.advance(QUIET_MS).then(() => scene.resource.evict())]) {
      await prepare();
      expect((await socket.ask(click)).replies).toEqual([{ id: 0, ok: {} }]);
      expect((await socket.ask(watch)).replies).toEqual(replies);
    }
    expect(await scene.gists(source)).toEqual([]);
  });

  it("takes up a waiting Watch on a new socket, though later frames have run", async () => {
    const scene = new RawScene(await api.paused("scene"));
    const source = await scene.source("Mouse", "a");
    const watch = scene.frame([[source, "Watch"]]);
    using first = await scene.resource.socket();
    await first.ask(watch);
    const device = await scene.device(MOUSE);
    using second = await scene.resource.socket();
    expect((await second.ask(watch)).replies).toEqual([]);
    await scene.inject(device, sample("ADD", 1, 1));
    const { replies } = await until("the Watch is answered", () => second.answers[1]);
    expect(replies[0].ok.events.map(gist)).toEqual(["ENTERED"]);
  });
});

describe("rows written", () => {
  it.for([undefined, { respond: () => "YES" }])("grow with time, not with events or Watches (%j)", async (options) => {
    await using sdk = await throughSdk({}, {}, options);
    const meter = new RawScene(sdk.resource);
    await meter.rowsWritten();
    const [before, startedAt] = [await meter.rowsWritten(), await sdk.resource.advance(0)];
    const expected = [];
    for (let tap = 0; tap < 100; tap++) {
      for (const phase of ["ADD", "CHANGE", "REMOVE"]) await sdk.inject(phase);
      expected.push("ADD GRANTED", "CHANGE", "REMOVE");
      if (tap % 10 === 0) await sdk.resource.advance(250);
    }
    await sdk.saw(...expected);
    const rows = (await meter.rowsWritten()) - before;
    // Five checkpoints and an alarm at the start; then up to three checkpoints a second, and the lease's alarm.
    expect(rows).toBeLessThanOrEqual(8 + (3.5 * ((await sdk.resource.advance(0)) - startedAt)) / 1000);
  });
});
