import { claimsOf } from "@berth/client";
import { describe, expect, it } from "vitest";
import { api, calls, outcomes } from "../../support/contract.ts";

import { until } from "../../support/wait.ts";
import { ended } from "../../support/workspace.ts";

async function workspace(made = api.fresh("volume")) {
  const owner = await made;
  const volume = owner.sdk().volume();
  await volume.writeFile("secret.txt", "secret");
  await volume.writeFile("shared/a.txt", "shared", { parents: true });
  return { owner, volume, guest: await owner.derive({ path: "shared", rights: ["r"] }) };
}

describe("a token that is not valid", () => {
  it.each([
    ["garbage", async () => "garbage", /not an HS256 JWT/],
    ["another secret", () => api.mint({}, "other"), /not signed with/],
    ["expired", () => api.mint({ exp: 1 }), /expired at 1970/],
    ["no jti", () => api.mint({ jti: undefined }), /claims\.jti/],
    ["no exp", () => api.mint({ exp: undefined }), /claims\.exp/],
    ["an unknown right", () => api.mint({ rights: ["FLY"] }), /claims\.rights\.0/],
    [
      "alg none",
      async () => `${btoa('{"alg":"none"}').replaceAll("=", "")}.${(await api.mint()).split(".")[1]}.`,
      /not an HS256 JWT/,
    ],
  ])("is refused with the cause: %s", async (_, token, cause) => {
    const response = await (await api.fresh("volume")).withToken(await token()).fetch("/files/");
    expect(response.status).toBe(401);
    expect((await response.json()).error).toMatchObject({
      status: "ACCESS_DENIED",
      message: expect.stringMatching(cause),
    });
  });

  it("includes one for another resource", async () => {
    const [one, other] = [await api.fresh("volume"), await api.fresh("volume")];
    expect((await one.withToken(other.token).fetch("/files/")).status).toBe(403);
  });
});

describe("a read-only token for one folder", () => {
  it("cannot write", async () => {
    const { guest } = await workspace();
    const volume = guest.sdk().volume();
    expect(await volume.readFile("a.txt", "utf8")).toBe("shared");
    const attempts = [
      volume.writeFile("a.txt", "x"),
      volume.open("a.txt", "r+"),
      volume.mkdir("d"),
      volume.rm("a.txt"),
      volume.rename("a.txt", "b"),
      volume.symlink("a", "b"),
      volume.setAttributes("a.txt", { mode: 0 }),
      volume.destroy(),
    ];
    for (const attempt of await Promise.allSettled(attempts)) expect(attempt.reason?.status).toBe("ACCESS_DENIED");
    for (const method of ["PUT", "DELETE"]) expect((await guest.fetch("/files/a.txt", { method })).status).toBe(403);
  });

  it("cannot widen itself", async () => {
    const { guest, owner } = await workspace();
    await expect(guest.derive({ rights: ["r", "w"] })).rejects.toThrow(/rights never grow/);
    await expect(guest.derive({ path: ".." })).rejects.toMatchObject({ status: "BAD_PATH" });
    await expect(guest.derive({ res: "volume:other" })).rejects.toMatchObject({ status: "ACCESS_DENIED" });
    expect(claimsOf((await guest.derive({ ttl: 1e9 })).token).exp).toBe(claimsOf(owner.token).exp);
    const inherit = [0, "Open", { path: ".", flags: ["PERM_READABLE", "PERM_INHERIT_WRITE"] }, 1];
    expect(outcomes(await guest.rpc({ calls: calls(inherit, [1, "Unlink", { name: "a.txt" }]) }))).toEqual([
      {},
      "ACCESS_DENIED",
    ]);
  });

  it("sees nothing outside by any path, symlink or directory token", async () => {
    const { guest, owner, volume } = await workspace();
    await volume.symlink("../secret.txt", "shared/up");
    await volume.symlink("/secret.txt", "shared/absolute");
    await volume.symlink("..", "shared/parent");
    const sdk = guest.sdk().volume();
    for (const path of [
      "../secret.txt",
      "/secret.txt",
      "up",
      "absolute",
      "parent/secret.txt",
      "a.txt/../../secret.txt",
    ]) {
      await expect(sdk.readFile(path)).rejects.toMatchObject({ name: "BerthError" });
      expect(outcomes(await guest.rpc({ calls: calls([0, "ReadFile", { path }]) }))[0]).toBeTypeOf("string");
      expect((await guest.fetch(`/files/${path.replaceAll("/", "%2F")}`)).ok).toBe(false);
    }
    await expect(guest.derive({ path: "parent/secret.txt" })).rejects.toMatchObject({ reason: "SYMLINK" });
    expect((await (await owner.as({ path: "shared/parent/secret.txt" })).fetch("/files/")).ok).toBe(false);

    const { token } = await volume.root.call("GetToken");
    const move = { src: "a.txt", dstParentToken: token, dst: "b" };
    const answer = await guest.rpc({ calls: calls([0, "GetToken"], [0, "Rename", move], [0, "Link", move]) });
    expect(outcomes(answer)).toEqual(["BAD_HANDLE", "ACCESS_DENIED", "BAD_HANDLE"]);
  });

  it("follows its folder through a rename, and does not open what takes the name", async () => {
    const { guest, volume } = await workspace();
    await volume.rename("shared", "moved");
    await volume.writeFile("shared/a.txt", "new", { parents: true });
    expect(await (await guest.fetch("/files/a.txt")).text()).toBe("shared");
    await volume.rm("moved", { recursive: true });
    expect((await guest.fetch("/files/")).status).toBe(404);
  });
});

describe("an upload-only token", () => {
  it("writes and sees nothing", async () => {
    const { owner } = await workspace();
    const drop = await owner.derive({ rights: ["TRAVERSE", "WRITE_BYTES", "MODIFY_DIRECTORY"] });
    expect((await drop.fetch("/files/new", { method: "PUT", body: "x" })).status).toBe(201);
    await drop
      .sdk()
      .volume()
      .writeFile("large", new Uint8Array(1 << 20).fill(1));
    for (const path of ["", "secret.txt"]) expect((await drop.fetch(`/files/${path}`)).status).toBe(403);
    const looks = calls([0, "List"], [0, "ReadDirents", { maxBytes: 99 }], [0, "Stat"], [0, "GetAttributes"]);
    expect(outcomes(await drop.rpc({ calls: looks }))).toEqual(Array(4).fill("ACCESS_DENIED"));
  });
});

describe("revocation", () => {
  it("ends the open handles of a token and of its descendants, also through hibernation", async () => {
    const { guest, owner, volume } = await workspace();
    const friend = await guest.derive({ path: "a.txt" });
    const file = await guest.sdk().volume().open("a.txt");
    using socket = await friend.socket();
    await socket.ask({ connection: "c", seq: 1 });
    await owner.evict();
    expect(await owner.sdk().capabilities.revoke({ token: guest.token })).toMatchObject({ connectionsEnded: 2 });
    await expect(file.read(1)).rejects.toMatchObject({ status: "ACCESS_DENIED", reason: "TOKEN_REVOKED" });
    await socket.closed;
    expect(socket.answers.at(-1)?.ended?.reason).toBe("TOKEN_REVOKED");
    expect((await friend.fetch("/files/")).status).toBe(401);
    await expect(friend.sdk().volume().stat(".")).rejects.toMatchObject({ reason: "TOKEN_REVOKED" });
    expect(await volume.readFile("secret.txt", "utf8")).toBe("secret");
  });

  it("is for a token's holder, its ancestors and an admin", async () => {
    const { guest, owner } = await workspace();
    const [child, stranger] = [await guest.derive(), await owner.as({ rights: ["r", "w"] })];
    const jti = (holder) => claimsOf(holder.token).jti;
    await expect(child.sdk().capabilities.revoke({ token: guest.token })).rejects.toMatchObject({
      status: "ACCESS_DENIED",
    });
    await expect(stranger.sdk().capabilities.revoke({ jti: jti(child) })).rejects.toMatchObject({
      status: "ACCESS_DENIED",
    });
    expect((await Array.fromAsync(guest.sdk().capabilities.grants())).map((grant) => grant.jti)).toEqual([jti(child)]);
    await guest.sdk().capabilities.revoke({ jti: jti(child) });
    await guest.sdk().capabilities.revoke();
    await owner.sdk().capabilities.revoke({ jti: jti(stranger) });
    for (const ended of [child, guest, stranger]) {
      await expect(ended.sdk().capabilities.inspect()).rejects.toMatchObject({ reason: "TOKEN_REVOKED" });
    }
  });

  it("of others' tokens needs ADMIN on the whole resource, in its present life", async () => {
    const { guest, owner, volume } = await workspace();
    const jti = claimsOf(guest.token).jti;
    const listed = async (holder) =>
      (await Array.fromAsync(holder.sdk().capabilities.grants())).map((each) => each.jti);
    const isPowerless = async (holder) => {
      expect(await listed(holder)).toEqual([]);
      for (const request of [{ jti }, { token: owner.token }])
        await expect(holder.sdk().capabilities.revoke(request)).rejects.toThrow(/ADMIN on the whole resource/);
    };
    await isPowerless(await owner.derive({ path: "shared" }));
    await isPowerless(await owner.as({ path: "shared" }));
    const deputy = await owner.derive();
    for (const admin of [deputy, await owner.as({ path: "." })]) expect(await listed(admin)).toContain(jti);

    await volume.destroy();
    await isPowerless(deputy);
    await owner.derive();
    await isPowerless(deputy);
  });

  it("does not apply to the operator's key, whose tokens name one resource", async () => {
    const volume = await api.fresh("volume");
    const { capabilities } = volume.withToken(await api.mint()).sdk();
    expect((await capabilities.inspect()).res).toBe("*");
    await expect(capabilities.derive()).rejects.toThrow(/name one resource/);
    await expect(capabilities.revoke({ res: volume.res })).rejects.toThrow(/cannot be revoked/);
    expect(await capabilities.derive({ res: volume.res, rights: ["r"] })).toMatchObject({ res: volume.res });
  });

  it("outlives Destroy, as does the end of derived tokens", async () => {
    const { guest, owner, volume } = await workspace();
    const [revoked, whole] = [await owner.as({}), await owner.derive()];
    await revoked.sdk().capabilities.revoke();
    const other = owner.sdk().volume();
    await other.stat(".");
    await volume.destroy();
    await expect(other.stat(".")).rejects.toMatchObject({ reason: "DESTROYED" });
    expect((await (await owner.as({ rights: ["r"] })).fetch("/files/")).status).toBe(404);
    await owner.evict();
    await owner.fetch("/files/shared/a.txt?parents", { method: "PUT", body: "second life" });
    expect((await (await owner.fetch("/files/")).json()).entries.map(({ name }) => name)).toEqual(["shared"]);
    expect(await Promise.all([revoked, guest, whole].map(async (old) => (await old.fetch("/files/")).status))).toEqual([
      401, 404, 404,
    ]);
  });
});

describe("expiry", () => {
  it("ends live handles by itself", async () => {
    const { owner } = await workspace(api.paused("volume"));
    const volume = (await owner.derive({ ttl: 3 })).sdk().volume();
    const file = await volume.open("secret.txt");
    await owner.advance(2000);
    expect(await file.read(6)).toHaveLength(6);
    await owner.advance(2000);
    expect(await ended(volume)).toMatchObject({ reason: "TOKEN_EXPIRED" });
  });

  it("is outlived by a connection whose token function gives fresh ones", async () => {
    const { owner } = await workspace(api.paused("volume"));
    let minted = 0;
    const token = () =>
      api.mint({ res: owner.res, exp: Date.now() / 1000 + (++minted < 3 ? 0.5 : 3600), jti: `fresh-${minted}` });
    await using volume = owner.sdk({ token }).volume();
    const file = await volume.open("secret.txt");
    await until("the third is in use", () => volume.connection.endpoint.credentials.claims.jti === "fresh-3");
    await file.sync();
    await owner.advance(Date.now() + 1000 - (await owner.advance(0)));
    expect(await file.read(6)).toHaveLength(6);
  });
});

describe("a connection", () => {
  it("is taken over only by a token with the same root and holder and no fewer rights", async () => {
    const { owner } = await workspace();
    const claims = { rights: ["r"], path: "shared", sub: "ana" };
    await (await owner.as(claims)).rpc({ connection: "c", seq: 1 });
    const tryWith = async (changes) =>
      (await (await owner.as({ ...claims, ...changes })).rpc({ connection: "c", seq: 2 })).error?.status;
    for (const changes of [{ sub: "bo" }, { path: undefined }, { rights: ["READ_BYTES"] }])
      expect(await tryWith(changes)).toBe("ACCESS_DENIED");
    expect(await tryWith({ rights: ["r", "w"] })).toBeUndefined();
  });

  it("is not made, nor its volume, by a token that cannot write", async () => {
    const reader = await (await api.fresh("volume")).as({ rights: ["r"] });
    await expect(reader.sdk().volume().stat(".")).rejects.toThrow(/does not exist; it comes into being/);
  });
});
