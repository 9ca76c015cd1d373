import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { describe, expect, it } from "vitest";
import { api, calls, outcomes } from "../../support/contract.ts";
import { ended, furnished, mounted, passFor } from "../../support/workspace.ts";

const denied = { status: "ACCESS_DENIED" };
const VIEW = { name: "v", size: [9, 9] };

describe("a terminal, a store and a scene in a directory", () => {
  it("list with their kind, and open as nodes", async () => {
    const { outer, name } = await furnished(api);
    await using volume = outer.sdk().volume();
    expect((await volume.readdir("shared")).map(({ type, stats }) => [type, stats.attached.res])).toEqual([
      ["service", `blobs:${name}`],
      ["service", `scene:${name}`],
      ["tty", `terminal:${name}`],
      ["directory", `volume:${name}`],
    ]);
    const flags = ["PROTOCOL_SERVICE", "PERM_READABLE", "FLAG_SEND_REPRESENTATION"];
    const answer = await outer.rpc({
      calls: calls(
        [0, "Open", { path: "shared/terminal", flags }, 1],
        [1, "Traverse"],
        [0, "ReadFile", { path: "shared/scene" }],
        [0, "Stat", { path: "shared/scene/x" }],
      ),
    });
    expect(outcomes(answer)).toMatchObject([{}, { res: `terminal:${name}` }, "WRONG_TYPE", "NOT_DIR"]);
    expect(answer.events).toMatchObject([{ args: { tty: {} } }]);
    await expect(volume.scene("shared/terminal")).rejects.toThrow(/no scene is attached at/);
  });

  it("are the Tty, Device, Connector and Service nodes of the older protocols", async () => {
    const { outer } = await furnished(api);
    const io2 = (name, options, as) => [
      0,
      "Io2Open",
      { path: `shared/${name}`, options: { ...options, flags: ["GET_CONNECTION_INFO", ...(options.flags ?? [])] } },
      as,
    ];
    const answer = await outer.rpc({
      calls: calls(
        io2("terminal", { protocols: ["TTY", "DEVICE"] }, 1),
        io2("terminal", { protocols: ["DEVICE"] }, 2),
        io2("scene", { flags: ["CONNECT"] }, 3),
        [0, "DeprecatedOpen", { path: "shared/blobs", flags: ["RIGHT_READABLE", "DESCRIBE"] }, 4],
        io2("scene", { protocols: ["TTY"] }, 5),
      ),
    });
    expect(outcomes(answer)).toEqual([{}, {}, {}, {}, "WRONG_TYPE"]);
    expect(answer.events.map(({ args: { info } }) => info.representation ?? info)).toEqual([
      { tty: {} },
      { device: {} },
      { connector: {} },
      { service: {} },
    ]);
  });

  it("open through the directory's rights", async () => {
    const { outer } = await furnished(api);
    const open = async (rights) => {
      const volume = (await outer.derive({ path: "shared", rights })).sdk().volume();
      const all = [volume.terminal("terminal"), volume.blobs("blobs"), volume.scene("scene")];
      const [terminal, store, scene] = await Promise.all(all);
      return { terminal, store, scene, [Symbol.asyncDispose]: () => volume.close() };
    };
    await using writer = await open(["r", "w"]);
    await using reader = await open(["r"]);
    await using runner = await open(["r", "x"]);
    const { root } = await writer.store.put("content");
    await writer.scene.createView(VIEW);
    await writer.terminal.resize({ width: 70, height: 20 });
    await runner.terminal.openProgram({});
    await runner.scene.register({ deviceType: "MOUSE", target: "v" });

    expect(await reader.terminal.status()).toMatchObject({ hosted: true, size: { width: 70 } });
    expect(Buffer.from(await reader.store.get(root)).toString()).toBe("content");
    expect(await reader.scene.tree()).toHaveLength(2);
    await expect(reader.terminal.resize({ width: 1, height: 1 })).rejects.toMatchObject(denied);
    await expect(reader.store.put("other")).rejects.toMatchObject(denied);
    await expect(reader.scene.createView({ ...VIEW, name: "w" })).rejects.toMatchObject(denied);
    await expect(writer.terminal.openProgram({ id: 1 })).rejects.toMatchObject(denied);
    await expect(writer.scene.register({ deviceType: "MOUSE", target: "v" })).rejects.toMatchObject(denied);
    await expect(open(["READ_BYTES", "TRAVERSE", "GET_ATTRIBUTES"])).rejects.toThrow(/needs CONNECT/);
  });

  it("can be shared alone, moved, and reached through a mount", async () => {
    const { outer, name } = await furnished(api);
    await using w = await mounted(api);
    await w.volume.mount("other", { token: outer.token });
    await using alone = (await outer.derive({ path: "shared/scene" })).sdk().volume();
    await w.volume.rename("other/shared/scene", "other/moved");
    await (await alone.scene(".")).createView(VIEW);
    const scene = await w.volume.scene("other/moved");
    expect(await scene.tree()).toHaveLength(2);
    expect((await passFor(outer, "moved")).res).toBe(`scene:${name}`);
    await w.volume.detach("other/moved");
    expect((await ended(scene)).reason).toBe("TOKEN_REVOKED");
    expect(await w.volume.exists("other/moved")).toBe(false);
  });

  it("go only by Detach, and have one name", async () => {
    const { outer, name, operator } = await furnished(api);
    await using volume = outer.sdk().volume();
    await volume.writeFile("file", "");
    await expect(volume.rm("shared/terminal")).rejects.toThrow(/detach it first/);
    await expect(volume.rename("file", "shared/terminal")).rejects.toThrow(/detach it first/);
    await expect(volume.link("shared/terminal", "second")).rejects.toThrow(/second name/);
    const scene = { token: operator, res: `scene:${name}` };
    await expect(volume.attach("shared/terminal", scene)).rejects.toMatchObject({ code: "EEXIST" });
    await expect(volume.attach("file", { ...scene, replace: true })).rejects.toMatchObject({ code: "EEXIST" });
    const terminal = await volume.terminal("shared/terminal");
    await terminal.status();
    await volume.attach("shared/terminal", { ...scene, replace: true });
    await ended(terminal);
    expect((await volume.stat("shared/terminal")).type).toBe("service");
    expect(await volume.fsck()).toMatchObject({ problems: [] });
  });

  it("all end, with the mount, at one revocation", async () => {
    const { outer, name } = await furnished(api);
    const guest = await outer.derive({ path: "shared" });
    await using volume = guest.sdk().volume();
    const [terminal, store, scene] = [
      await volume.terminal("terminal"),
      await volume.blobs("blobs"),
      await volume.scene("scene"),
    ];
    await Promise.all([terminal.status(), store.usage()]);
    const [file, view] = [await volume.open("volume/a", "w"), await scene.createView(VIEW)];
    await Promise.all([
      outer.evict(),
      ...["volume", "terminal", "blobs", "scene"].map((kind) => api.evict(kind, name)),
    ]);
    await outer.sdk().capabilities.revoke({ token: guest.token });
    for (const open of [volume, file.handle, terminal, store, view.handle])
      expect((await ended(open)).reason).toBe("TOKEN_REVOKED");
  });

  it("end when the attacher's token expires", async () => {
    const [outer, scene] = [await api.paused("volume"), await api.fresh("scene")];
    await using volume = outer.sdk().volume();
    await volume.attach("scene", { token: (await scene.as({ exp: (await outer.advance(0)) / 1000 + 150 })).token });
    await passFor(outer, "scene");
    await outer.advance(151_000);
    await expect(passFor(outer, "scene")).rejects.toThrow(/has ended.*expired/);
  });

  it("are limited in number", async () => {
    const [outer, scene] = [await api.fresh("volume"), await api.fresh("scene")];
    const attach = (_, n) => [0, "Attach", { name: `s${n}`, remote: scene.token }];
    await using volume = outer.sdk().volume();
    const all = Array.from({ length: VOLUME_LIMITS.attachments + 1 }, attach);
    const results = await Promise.allSettled(all.map(([, method, args]) => volume.root.call(method, args)));
    expect(results.map(({ reason }) => reason?.status).slice(-2)).toEqual([undefined, "NO_RESOURCES"]);
    expect(await volume.readdir()).toHaveLength(VOLUME_LIMITS.attachments);
  });
});
