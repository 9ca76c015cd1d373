import { expect, it } from "vitest";
import { api, base64, calls, outcomes } from "../../support/contract.ts";
import { FaultyLink } from "../../support/proxy.ts";
import { until } from "../../support/wait.ts";
import { keysOf, Watcher } from "../../terminal/streams.ts";

const DENIED = { status: "ACCESS_DENIED" };
const typeOnce = async (resource) => {
  const answer = await resource.rpc({ calls: calls([0, "Write", { data: base64("") }]) });
  return answer.error?.message ?? answer.replies[0].error?.message ?? outcomes(answer)[0];
};

async function room() {
  const resource = await (await api.fresh("terminal")).as({ rights: ["r", "w", "x"], sub: "host" });
  const host = resource.sdk().terminal();
  const keys = keysOf(await host.openProgram({ raw: true }));
  const opened = [host];
  const join = async (guest) => {
    const terminal = guest.sdk().terminal();
    opened.push(terminal);
    return { terminal, id: (await terminal.status()).you };
  };
  const close = async () => void (await Promise.all(opened.map((terminal) => terminal.close())));
  return { resource, host, keys, join, [Symbol.asyncDispose]: close };
}

it("lists who is there, as they come and go", async () => {
  await using here = await room();
  let latest = [];
  void (async () => {
    for await (const { people } of here.host.watchStatus()) latest = people.map(({ id, ...rest }) => rest);
  })();
  const host = { sub: "host", role: "HOST", muted: false };
  await expect.poll(() => latest).toEqual([host]);
  const { terminal } = await here.join(await here.resource.derive({ rights: ["r"], sub: "ann" }));
  await terminal.introduce("Änn 安");
  await expect.poll(() => latest).toEqual([host, { name: "Änn 安", sub: "ann", role: "WATCHER", muted: false }]);
  await expect(terminal.introduce("n".repeat(65))).rejects.toMatchObject({ status: "INVALID_ARGS" });
  await terminal.close();
  await expect.poll(() => latest).toEqual([host]);
});

it("lets a watcher type only once the host has handed over a token", async () => {
  await using here = await room();
  const { terminal, id } = await here.join(await here.resource.derive({ rights: ["r"] }));
  await terminal.write("no");
  await expect(terminal.flush()).rejects.toMatchObject(DENIED);
  await expect(terminal.resize({ width: 1, height: 1 })).rejects.toMatchObject(DENIED);
  await expect(terminal.mute(id)).rejects.toMatchObject(DENIED);
  await here.host.promote(id);
  await until("they are a typist", async () => (await terminal.status()).people.at(-1).role === "TYPIST");
  await terminal.write("yes");
  await expect.poll(() => here.keys.text).toBe("yes");
});

it("throws away what a muted person types, and leaves the host's other guests alone", async () => {
  await using here = await room();
  const { terminal, id } = await here.join(await here.resource.derive({ rights: ["r", "w"] }));
  const other = await here.join(await here.resource.derive({ rights: ["r", "w"] }));
  await here.host.mute(id);
  await terminal.write("muted ");
  await expect(terminal.flush()).rejects.toThrow(/muted/);
  await expect(terminal.resize({ width: 1, height: 1 })).rejects.toThrow(/muted/);
  await other.terminal.write("other ");
  await other.terminal.flush();
  await here.host.unmute(id);
  await terminal.write("back");
  await expect.poll(() => here.keys.text).toBe("other back");
});

it("holds a mute against a renewed token, and against tokens derived under another name", async () => {
  await using here = await room();
  const claims = { rights: ["r", "w"], sub: "bob" };
  const disguise = await (await here.resource.as(claims)).derive({ sub: "not bob" });
  const bob = await here.resource.as(claims);
  await here.host.mute((await here.join(bob)).id);
  await here.resource.evict();
  for (const token of [bob, await here.resource.as(claims), await bob.derive({ sub: "eve" }), disguise]) {
    expect(await typeOnce(token)).toMatch(/muted/);
  }
  expect(await typeOnce(await here.resource.as({ ...claims, sub: "carol" }))).toEqual({ actualCount: 0 });
});

it("holds a mute against new tokens for a folder that the terminal is attached to", async () => {
  await using here = await room();
  const volume = await api.fresh("volume");
  await using owner = volume.sdk();
  await owner.volume().attach("tty", { token: here.resource.token, rights: ["r", "w"] });
  const [guest, other] = [await volume.derive({ rights: ["r", "w"] }), await volume.derive({ rights: ["r", "w"] })];
  const mayType = async (folder, first = async (_id: string) => {}) => {
    await using berth = folder.sdk();
    const terminal = await berth.volume().terminal("tty");
    await first((await terminal.status()).you);
    return await terminal.resize({ width: 1, height: 1 }).then(
      () => true,
      ({ message }) => message,
    );
  };
  expect(await mayType(guest, (id) => here.host.mute(id))).toMatch(/muted/);
  expect(await mayType(await guest.derive({ sub: "someone else" }))).toMatch(/muted/);
  expect(await mayType(other)).toBe(true);
});

it("removes a person at once and keeps them out, until they are welcome again", async () => {
  await using here = await room();
  const guest = await here.resource.derive({ rights: ["r", "w"] });
  const { terminal, id } = await here.join(guest);
  const watcher = new Watcher(terminal);
  await here.host.remove(id);
  expect(await watcher.done).toMatchObject({ ...DENIED, message: expect.stringMatching(/removed/) });
  expect(await typeOnce(guest)).toMatch(/removed/);
  await expect(guest.derive()).rejects.toThrow(/removed/);
  await here.host.unmute(id);
  expect(await typeOnce(guest)).toEqual({ actualCount: 0 });
});

it("ends the view of a person who was removed while their socket was down", async () => {
  await using here = await room();
  await using link = await FaultyLink.to(api.url);
  await using guest = (await here.resource.as({ rights: ["r"] })).sdk({ url: link.url }).terminal();
  const watcher = new Watcher(guest);
  const { you } = await guest.status();
  await until("the viewer has joined", () => watcher.events.length > 0);
  link.down = true;
  link.cut();
  await here.host.remove(you);
  link.down = false;
  expect(await watcher.done).toMatchObject(DENIED);
});

it("lets no host remove an admin, another host, or nobody", async () => {
  await using here = await room();
  for (const rights of [["r", "ADMIN"], ["x"]]) {
    const { id } = await here.join(await here.resource.as({ rights }));
    await expect(here.host.remove(id)).rejects.toMatchObject(DENIED);
  }
  await expect(here.host.remove("nobody")).rejects.toMatchObject({ status: "NOT_FOUND" });
});

it("lets no host undo the mute that an admin put on it", async () => {
  await using here = await room();
  const { you } = await here.host.status();
  await (await here.join(await here.resource.as({ rights: ["r", "ADMIN"] }))).terminal.mute(you);
  await expect(here.host.unmute(you)).rejects.toMatchObject(DENIED);
});
