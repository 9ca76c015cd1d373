import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect } from "@berth/client";
import { describe, expect, it, vi } from "vitest";
import { WebSocketServer } from "ws";
import { api } from "../../support/contract.ts";
import { FaultyLink } from "../../support/proxy.ts";

const KiB = 1 << 10;
const fresh = async () => (await api.fresh("volume")).sdk().volume();

/** Has the token function called now, as when its token is about to expire. */
function renew({ connection: { endpoint } }) {
  endpoint.credentials.refreshAt = 0;
  return endpoint.credentials.token();
}

describe("a connection", () => {
  it("closes when its last call was one-way", async () => {
    const volume = await fresh();
    await volume.readdir();
    volume.root.send("Sync");
    await volume.close();
    expect(volume.connection.state).toBe("ended");
  });

  it("gives up on a server that takes sockets and drops them", async () => {
    const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
    await once(server, "listening");
    server.on("connection", (socket) => socket.on("message", () => socket.close()));
    const url = `http://127.0.0.1:${server.address().port}`;
    const reading = connect({ url, token: await api.mint(), retryMs: 100 })
      .volume("v")
      .readdir();
    await expect(reading.finally(() => server.close())).rejects.toThrow(/close before they answer/);
  });

  it("hands over a token that was renewed while it dialled", async () => {
    const resource = await api.fresh("volume");
    const tokens = [resource.token, (await resource.as({})).token];
    await using client = resource.sdk({ token: () => tokens.shift() });
    const volume = client.volume();
    const { endpoint } = volume.connection;
    const openSocket = endpoint.openSocket.bind(endpoint);
    vi.spyOn(endpoint, "openSocket").mockImplementationOnce(async (...args) => {
      await renew(volume);
      return openSocket(...args);
    });
    await volume.readdir();
    await volume.readdir();
    await resource.sdk().capabilities.revoke();
    expect(await volume.readdir()).toEqual([]);
  });

  it("keeps working with its first rights when a wider token takes over", async () => {
    const resource = await api.fresh("volume");
    await resource.fetch("/files/a", { method: "PUT", body: "x" });
    const tokens = [(await resource.as({ rights: ["r"] })).token, resource.token];
    await using volume = resource.sdk({ token: () => tokens.shift() }).volume();
    await volume.readdir();
    await renew(volume);
    expect(await (await volume.openDir()).stat("a")).toMatchObject({ size: 1 });
  });

  it("ends, and does not fall silent, if it comes back with a token that cannot take over", async () => {
    const resource = await api.fresh("volume");
    const tokens = [resource.token, (await resource.as({ sub: "another" })).token];
    await using link = await FaultyLink.to(api.url);
    await using volume = resource.sdk({ url: link.url, token: () => tokens.shift() }).volume();
    const next = (await volume.watch())[Symbol.asyncIterator]().next();
    await renew(volume);
    link.cut();
    await expect(next).rejects.toThrow(/belongs to another token/);
  });

  it("runs a rename in its turn among the calls of one tick", async () => {
    await using volume = await fresh();
    await Promise.all([volume.writeFile("a", "old"), volume.rename("a", "b"), volume.writeFile("a", "new")]);
    expect([await volume.readFile("a", "utf8"), await volume.readFile("b", "utf8")]).toEqual(["new", "old"]);
  });

  it("holds the process for a stream only while its reader waits", async () => {
    await using volume = await fresh();
    await volume.writeFile("a", randomBytes(400 * KiB));
    const hold = volume.connection.hold.bind(volume.connection);
    let held = 0;
    vi.spyOn(volume.connection, "hold").mockImplementation(() => {
      const release = hold();
      held++;
      return () => {
        held--;
        release();
      };
    });
    await (await volume.open("a")).stream().getReader().read();
    expect(volume.connection.hold).toHaveBeenCalled();
    expect(held).toBe(0);
  });
});

describe("a write", () => {
  it("ends at an abort, though its source has stalled, and leaves nothing", async () => {
    await using volume = await fresh();
    const reason = new Error("enough");
    await expect(volume.writeFile("a", "x", { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    const sources = [
      (stall) => new ReadableStream({ pull: stall }, { highWaterMark: 0 }),
      async function* (stall) {
        yield randomBytes(KiB);
        await stall();
      },
    ];
    for (const source of sources) {
      const controller = new AbortController();
      const stall = () => new Promise(() => controller.abort(reason));
      await expect(volume.writeFile("a", source(stall), { signal: controller.signal })).rejects.toBe(reason);
    }
    expect(await volume.readdir()).toEqual([]);
  });

  it("that fills the volume leaves a start of its bytes, with none skipped", async () => {
    await using volume = await fresh();
    await volume.setQuota(700 * KiB);
    const content = randomBytes(1100 * KiB);
    await expect(volume.appendFile("a", content)).rejects.toMatchObject({ code: "ENOSPC" });
    const stored = await volume.readFile("a");
    expect(stored.length).toBe(588 * KiB);
    expect(content.subarray(0, stored.length).equals(stored)).toBe(true);
  });
});
