import { randomBytes } from "node:crypto";
import { claimsOf } from "@berth/client";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { describe, expect, it } from "vitest";
import { api, calls, outcomes } from "../../support/contract.ts";
import { until } from "../../support/wait.ts";
import { ended, mounted, passFor } from "../../support/workspace.ts";

const MiB = 1 << 20;
const same = (a, b) => Buffer.from(a).equals(b);
const names = async (volume, path) => (await volume.readdir(path)).map(({ name }) => name);
const mountPoint = (path, as) => [
  0,
  "Open",
  { path, flags: ["FLAG_NO_REMOTE", "PERM_ADMIN", "PERM_READABLE", "PERM_WRITABLE"] },
  as,
];

describe("DirectoryAdmin", () => {
  it("covers a directory, shows it with NO_REMOTE, and uncovers it", async () => {
    const [outer, inner] = [await api.fresh("volume"), await api.fresh("volume")];
    await using volume = outer.sdk().volume();
    await volume.writeFile("m/covered", "", { parents: true });
    const remote = { remote: inner.token };
    const answer = await outer.rpc({
      calls: calls(
        mountPoint("m", 1),
        [1, "UnmountNode"],
        [1, "Mount", remote],
        [1, "Mount", remote],
        [0, "MountAndCreate", { name: "m", ...remote }],
        [0, "MountAndCreate", { name: "m", flags: ["REPLACE"], ...remote }],
        [0, "Open", { path: "m" }, 2],
        [1, "Unlink", { name: "covered" }],
        [0, "DeprecatedUnlink", { path: "m/covered" }],
        [0, "Io2Unlink", { path: "m/covered" }],
        [1, "GetDevicePath"],
        [1, "ReadDirents", { maxBytes: 8192 }],
      ),
    });
    const described = expect.objectContaining({ res: inner.res });
    expect(outcomes(answer)).toEqual([
      ...[{}, "NOT_FOUND", described, "ALREADY_BOUND", "BAD_STATE", described],
      ...Array(4).fill("UNAVAILABLE"),
      { path: outer.res },
      { dirents: expect.toSatisfy((packed) => atob(packed).endsWith("covered")) },
    ]);
    expect(await names(volume, "m")).toEqual([]);
    expect(outcomes(await outer.rpc({ calls: calls(mountPoint("m", 1), [1, "UnmountNode"]) }))).toEqual([
      {},
      described,
    ]);
    expect(await names(volume, "m")).toEqual(["covered"]);
  });

  it("needs a live token for a directory of a volume, and leaves nothing behind without one", async () => {
    const [outer, inner] = [await api.fresh("volume"), await api.fresh("volume")];
    await using volume = outer.sdk().volume();
    await inner.fetch("/files/file", { method: "PUT", body: "x" });
    const [reader, revoked] = [await inner.as({ rights: ["r"] }), await inner.derive()];
    await revoked.sdk().capabilities.revoke();
    for (const [options, status, message] of [
      [{ token: "nonsense" }, "ACCESS_DENIED", /`remote`: the token is not valid/],
      [{ token: revoked.token }, "ACCESS_DENIED", /`remote`: .* revoked/],
      [{ res: inner.res }, "ACCESS_DENIED", /the token is for/],
      [{ token: reader.token, rights: ["w"] }, "ACCESS_DENIED", /rights never grow/],
      [{ token: await api.mint() }, "INVALID_ARGS", /name the target/],
      [{ token: await api.mint(), res: "terminal:t" }, "WRONG_TYPE", /takes volume/],
      [{ token: inner.token, path: "file" }, "NOT_DIR", /only a directory/],
      [{ token: inner.token, path: "absent" }, "NOT_FOUND", /absent/],
    ]) {
      await expect(volume.mount("m", options)).rejects.toMatchObject({
        status,
        reason: undefined,
        message: expect.stringMatching(message),
      });
    }
    expect(await names(volume)).toEqual([]);
  });

  it("Unmount ends every connection and pass, and loses nothing", async () => {
    await using w = await mounted(api);
    const file = await w.volume.open("at/m/a", "w");
    await using admin = w.outer.sdk().volume();
    await admin.root.call("Unmount");
    expect((await ended(w.volume)).message).toMatch(/was unmounted/);
    await ended(file.handle);
    expect((await w.outer.fetch("/files/at/m/a")).status).toBe(200);
  });

  it("refuses to leave the object in an atomic frame, and answers a resent Mount once", async () => {
    const [outer, inner] = [await api.fresh("volume"), await api.fresh("volume")];
    const batch = calls(
      [0, "MakeDirectory", { path: "before" }],
      [0, "MountAndCreate", { name: "m", remote: inner.token }],
      [0, "Locate", { path: "m/x/y" }],
    );
    expect(outcomes(await outer.rpc({ atomic: true, calls: batch }))).toEqual([
      "CANCELED",
      "NOT_SUPPORTED",
      "CANCELED",
    ]);
    const frame = { connection: "c", seq: 1, calls: batch };
    const [first, meanwhile] = await Promise.all([outer.rpc(frame), outer.rpc(frame)]);
    const { id } = outcomes(first)[1];
    expect(outcomes(first)[2]).toEqual({ found: { id, res: inner.res, rest: "x/y" } });
    await outer.evict();
    for (const again of [meanwhile, await outer.rpc(frame)]) expect(outcomes(again)).toEqual(outcomes(first));
  });
});

describe("the SDK through a mount", () => {
  it("reads, writes, lists and changes by path, across evictions", async () => {
    await using w = await mounted(api);
    const { volume, target } = w;
    const big = randomBytes(2 * MiB + 5);
    await volume.writeFile("at/m/d/ü +%.txt", "hi", { parents: true });
    await volume.writeFile("at/m/big", big);
    await Promise.all([w.outer.evict("close"), w.inner.evict("close")]);
    await volume.appendFile("at/m/d/ü +%.txt", "!");
    await volume.rename("at/m/d/ü +%.txt", "at/m/a");
    await volume.link("at/m/a", "at/m/d/b");
    await volume.setAttributes("at/m/a", { mode: 0o600 });
    expect(await target.readFile("d/b", "utf8")).toBe("hi!");
    expect(await volume.stat("at/m/a")).toMatchObject({ size: 3, mode: 0o600, linkCount: 2 });
    expect(same(await volume.readFile("at/m/big"), big)).toBe(true);
    expect(same(await new Response(volume.readStream("at/m/big", { offset: 9 })).bytes(), big.subarray(9))).toBe(true);
    const walked = await Array.fromAsync(volume.walk(), ({ path, stats }) => [path, stats.attached?.res]);
    expect(Object.fromEntries(walked)).toStrictEqual({
      at: undefined,
      "at/m": w.inner.res,
      ...Object.fromEntries(["a", "big", "d", "d/b"].map((path) => [`at/m/${path}`, undefined])),
    });
    await volume.rm("at/m/d", { recursive: true });
    expect(await names(target)).toEqual(["a", "big"]);
    expect(await volume.attachments()).toMatchObject([{ path: "at/m", res: w.inner.res }]);
  });

  it("follows symlinks into a mount, and keeps those of the mount inside it", async () => {
    await using w = await mounted(api);
    const { volume, target } = w;
    await Promise.all([volume.writeFile("a", "outer"), target.writeFile("a", "inner"), target.mkdir("d")]);
    await Promise.all([volume.symlink("at/m/absolute", "in"), target.symlink("/a", "absolute")]);
    await target.symlink("../../a", "out");
    for (const path of ["in", "at/m/absolute", "at/m/d/../a"]) {
      expect(await volume.readFile(path, "utf8")).toBe("inner");
      expect([await volume.realpath(path), (await volume.stat(path)).type]).toEqual(["at/m/a", "file"]);
    }
    expect(await volume.readFile("at/m/../../a", "utf8")).toBe("outer");
    await expect(volume.readFile("at/m/out")).rejects.toMatchObject({ status: "ACCESS_DENIED" });
  });

  it("watches and locks inside the mounted volume", async () => {
    await using w = await mounted(api);
    await using watcher = await w.volume.watch("at/m");
    await using _ = await w.volume.lock("at/m/a");
    expect((await watcher[Symbol.asyncIterator]().next()).value).toMatchObject({ event: "added", path: "a" });
    await expect(w.target.lock("a", { wait: false })).rejects.toMatchObject({ status: "BAD_STATE" });
  });

  it("renames and links only within one volume", async () => {
    await using w = await mounted(api);
    await Promise.all([w.volume.writeFile("a", ""), w.target.writeFile("b", "")]);
    for (const change of [
      () => w.volume.rename("a", "at/m/a"),
      () => w.volume.rename("at/m/b", "b"),
      () => w.volume.link("at/m/b", "b"),
      async () =>
        w.volume.root.call("Rename", {
          src: "a",
          dstParentToken: (await w.target.root.call("GetToken")).token,
          dst: "a",
        }),
    ]) {
      await expect(change()).rejects.toMatchObject({ code: "EXDEV" });
    }
  });

  it("never removes a mount point, or anything through one", async () => {
    await using w = await mounted(api);
    await Promise.all([w.volume.mkdir("empty"), w.target.writeFile("kept", "")]);
    for (const change of [
      () => w.volume.rm("at/m"),
      () => w.volume.rm("at/m", { recursive: true }),
      () => w.volume.rm("at", { recursive: true }),
      () => w.volume.rename("empty", "at/m"),
    ]) {
      await expect(change()).rejects.toMatchObject({ status: "UNAVAILABLE", code: "EBUSY" });
    }
    for (const path of ["at/m", "at/m/", "at"])
      expect((await w.outer.fetch(`/files/${path}`, { method: "DELETE" })).status).toBe(409);
    await w.volume.rename("at/m", "moved");
    await w.volume.rm("at", { recursive: true });
    expect(await names(w.volume, "moved")).toEqual(["kept"]);
    await w.volume.destroy();
    expect(await names(w.target)).toEqual(["kept"]);
  });

  it("refuses a loop at the stated depth", async () => {
    const own = await api.fresh("volume");
    await using volume = own.sdk().volume();
    await volume.writeFile("a", "x");
    await volume.mount("m", { token: own.token });
    const deepest = `${"m/".repeat(VOLUME_LIMITS.mountDepth)}a`;
    expect(await volume.readFile(deepest, "utf8")).toBe("x");
    expect(await (await own.fetch(`/files/${deepest}`)).text()).toBe("x");
    await expect(volume.readFile(`m/${deepest}`)).rejects.toMatchObject({ code: "ELOOP", reason: "MOUNT_LOOP" });
    expect((await (await own.fetch(`/files/m/${deepest}`)).json()).error.reason).toBe("MOUNT_LOOP");
    const file = await volume.open("m/a");
    await own.sdk().capabilities.revoke();
    expect((await ended(file.handle)).reason).toBe("TOKEN_REVOKED");
  });
});

describe("the file routes through a mount", () => {
  it("forward every method, with bodies, ranges and conditions", async () => {
    await using w = await mounted(api);
    const body = randomBytes(5 * MiB);
    const status = async (path, init) => (await w.outer.fetch(`/files/at/m/${path}`, init)).status;
    const file = `d/${encodeURIComponent("ü #?%.bin")}`;
    expect(await status("d", { method: "MKCOL" })).toBe(201);
    expect(await status(file, { method: "PUT", body: new Blob([body]).stream(), duplex: "half" })).toBe(201);
    expect(await status(file, { method: "PUT", body: "x", headers: { "if-match": '"no"' } })).toBe(412);
    expect(same(await w.target.readFile("d/ü #?%.bin"), body)).toBe(true);
    const part = await w.outer.fetch(`/files/at/m/${file}`, { headers: { range: "bytes=7-" } });
    expect([part.status, part.headers.get("content-length")]).toEqual([206, String(body.length - 7)]);
    expect(same(await part.bytes(), body.subarray(7))).toBe(true);
    const head = await w.outer.fetch(`/files/at/m/${file}`, { method: "HEAD" });
    expect(head.headers.get("content-length")).toBe(String(body.length));
    expect((await (await w.outer.fetch("/files/at/m")).json()).entries).toMatchObject([{ name: "d" }]);
    expect(await status("d", { method: "DELETE" })).toBe(204);
    expect(await names(w.target)).toEqual([]);
  });

  it("stream events, and stop at a revocation", async () => {
    await using w = await mounted(api);
    const guest = await w.outer.derive();
    const response = await guest.fetch("/files/at/m?watch");
    await w.target.writeFile("seen", "");
    let text = "";
    for await (const piece of response.body.pipeThrough(new TextDecoderStream())) {
      text += piece;
      if (piece.includes("seen")) await guest.sdk().capabilities.revoke();
    }
    expect(text).toMatch(/seen.*TOKEN_REVOKED/s);
  });

  it("give download links that last as asked and end with the opener's token", async () => {
    await using w = await mounted(api);
    await w.target.writeFile("a.txt", "hi");
    const link = await w.volume.downloadLink("at/m/a.txt", 3000);
    expect(claimsOf(new URL(link).searchParams.get("token")).exp).toBeGreaterThan(Date.now() / 1000 + 2900);
    expect(await (await fetch(link)).text()).toBe("hi");
    await w.outer.sdk().capabilities.revoke();
    expect((await fetch(link)).status).toBe(401);
  });
});

describe("a pass", () => {
  it("has the rights that both sides have, the pinned root, and the opener's sub", async () => {
    const [outer, inner] = [await api.fresh("volume"), await api.fresh("volume")];
    await using volume = outer.sdk().volume();
    await using target = inner.sdk().volume();
    await target.writeFile("shared/a", "x", { parents: true });
    const attacher = await inner.as({ sub: "attacher" });
    await volume.mount("m", { token: attacher.token, path: "shared", rights: ["r", "x"] });
    await target.rename("shared", "renamed");
    const guest = await outer.derive({ rights: ["r", "w"], sub: "guest" });
    const pass = await passFor(guest, "m");
    const { rights } = claimsOf((await inner.derive({ rights: ["r"] })).token);
    expect(claimsOf(pass.token)).toMatchObject({ res: inner.res, rights, sub: "guest" });
    expect(claimsOf(pass.token).exp).toBeLessThanOrEqual(Date.now() / 1000 + 301);
    expect(await (await pass.fetch("/files/a")).text()).toBe("x");
    expect((await guest.fetch("/files/m/b", { method: "PUT", body: "" })).status).toBe(403);
  });

  it("is had only for an attachment under the token's root", async () => {
    await using w = await mounted(api);
    await Promise.all([w.volume.mkdir("elsewhere"), w.target.writeFile("d/a", "x", { parents: true })]);
    const [{ id }] = await w.volume.attachments();
    const outsider = await w.outer.derive({ path: "elsewhere" });
    expect(outcomes(await outsider.rpc({ calls: calls([0, "Traverse", { id }]) }))).toEqual(["NOT_FOUND"]);
    await using atMount = (await w.outer.derive({ path: "at/m" })).sdk().volume();
    await atMount.rename("d", "e");
    expect(await names(atMount)).toEqual(["e"]);
    await expect(w.outer.derive({ path: "at/m/e" })).rejects.toThrow(/derive for the mount point/);
  });

  it("lasts an hour at most", async () => {
    await using w = await mounted(api);
    const ask = (ttl) => [0, "Traverse", { path: "at/m", ttl }];
    const asked = calls(ask(VOLUME_LIMITS.passSeconds), ask(VOLUME_LIMITS.passSeconds + 1));
    expect(outcomes(await w.outer.rpc({ calls: asked }))).toMatchObject([{ rest: "." }, "INVALID_ARGS"]);
  });

  it("is renewed without a row, and takes its connection over", async () => {
    await using w = await mounted(api);
    const rows = async () => outcomes(await w.outer.rpc({ calls: calls([0, "GetMetrics"]) }))[0].rowsWritten;
    const first = await passFor(w.outer, "at/m", 60);
    await first.rpc({ connection: "c", seq: 1, calls: calls([0, "Clone", {}, 1]) });
    const before = await rows();
    const renewed = await Promise.all(Array.from({ length: 10 }, () => passFor(w.outer, "at/m")));
    expect(await rows()).toBe(before);
    expect(outcomes(await renewed[0].rpc({ connection: "c", seq: 2, calls: calls([1, "Sync"]) }))).toEqual([{}]);
  });

  it("is renewed by the SDK, even after the mount point has moved", async () => {
    await using w = await mounted(api, "paused");
    let life = 0.5;
    const token = () => api.mint({ res: w.outer.res, exp: Date.now() / 1000 + life });
    await using volume = w.outer.sdk({ token }).volume();
    const file = await volume.open("at/m/a", "w");
    await w.volume.rename("at", "moved");
    life = 3600;
    const shortOnesEnd = Date.now() + 500;
    const { credentials } = file.handle.connection.endpoint;
    await until("it has a lasting pass", () => credentials.claims.exp * 1000 > shortOnesEnd + 1000);
    await file.sync();
    await w.inner.advance(shortOnesEnd + 1 - (await w.inner.advance(0)));
    await file.write("x");
  });

  it("does not let ADMIN of the outer volume revoke the target's own tokens", async () => {
    await using w = await mounted(api);
    const { jti } = claimsOf(w.inner.token);
    const namesake = await w.outer.as({ jti });
    await passFor(namesake, "at/m");
    await w.outer.sdk().capabilities.revoke({ jti });
    expect(await names(w.volume, "at/m")).toEqual([]);
  });
});

describe("what ends a handle at the end of a chain of two mounts", () => {
  const causes = {
    "revoking the opener's token": ({ guest }) => guest.sdk().capabilities.revoke(),
    "revoking an ancestor of it": ({ parent }) => parent.sdk().capabilities.revoke(),
    "revoking the first attacher's token": ({ w }) => w.attacher.sdk().capabilities.revoke(),
    "revoking the second attacher's token": ({ last }) => last.sdk().capabilities.revoke(),
    "the first detach": ({ w }) => w.volume.unmount("at/m"),
    "the second detach": ({ w }) => w.volume.unmount("at/m/next"),
    "replacing the mount": ({ w }) => w.volume.mount("at/m", { token: w.inner.token, replace: true }),
    "destroying the outer volume": ({ w }) => w.volume.destroy(),
    "destroying the middle volume": ({ w }) => w.target.destroy(),
  };

  it.each(Object.keys(causes))("%s", async (cause) => {
    await using w = await mounted(api);
    const [last, parent] = [await api.fresh("volume"), await w.outer.derive()];
    await w.volume.mount("at/m/next", { token: last.token });
    const guest = await parent.derive({ path: "at" });
    await using volume = guest.sdk().volume();
    const file = await volume.open("m/next/a", "w");
    const derived = await (await passFor(await passFor(guest, "m"), "next")).derive();
    expect((await derived.fetch("/files/a")).status).toBe(200);
    await Promise.all([w.outer.evict(), w.inner.evict(), last.evict()]);

    await causes[cause]({ w, guest, parent, last });
    expect((await ended(file.handle)).reason).toBe("TOKEN_REVOKED");
    expect((await derived.fetch("/files/a")).status).toBe(401);
  });

  it("leaves other openers alone, and says why an attachment has ended", async () => {
    await using w = await mounted(api);
    const guest = await w.outer.derive();
    const [file, pass] = [await w.volume.open("at/m/a", "w"), await passFor(guest, "at/m")];
    await guest.sdk().capabilities.revoke();
    expect((await pass.fetch("/files/a")).status).toBe(401);
    await file.write("still open");

    await w.attacher.sdk().capabilities.revoke();
    await ended(file.handle);
    await expect(w.volume.readFile("at/m/a")).rejects.toThrow(/has ended: .* revoked/);
    expect((await w.outer.fetch("/files/at/m/a")).status).toBe(410);
  });
});
