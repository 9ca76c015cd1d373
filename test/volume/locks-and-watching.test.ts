import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { berth, startBerth } from "../support/cli.ts";
import { Server } from "../support/server.ts";
import { until } from "../support/wait.ts";

let server: Server;
beforeAll(async () => {
  server = await Server.start("workerd");
});
afterAll(() => server.stop());

const envOf = ({ token }) => ({ env: { BERTH_URL: server.url, BERTH_TOKEN: token } });
const node = (script) => ["--", process.execPath, "-e", script];

describe("berth lock", () => {
  it("passes the exit code through, and releases the lock", async () => {
    const resource = await server.fresh("volume");
    expect(await berth(["lock", `${resource.name}:l`, ...node("process.exit(7)")], envOf(resource))).toMatchObject({
      code: 7,
      stderr: "",
    });
    expect(await berth(["lock", "-n", `${resource.name}:l`, "--", "no-such-command"], envOf(resource))).toMatchObject({
      code: 127,
      stderr: expect.stringContaining("no such command"),
    });
  });

  it("excludes others, shows in `locks`, and stops its command when the lock is lost", async () => {
    const resource = await server.fresh("volume");
    const [ada, target] = [await resource.derive({ sub: "ada" }), `${resource.name}:l`];
    const holder = startBerth(["lock", target, ...node("console.log('in'); setTimeout(() => {}, 100000)")], envOf(ada));
    await until("it runs", () => holder.output.stdout.includes("in"));
    const [late, listing] = await Promise.all([
      berth(["lock", "-w", "0.5", target, ...node("console.log('ran')")], envOf(resource)),
      berth(["locks", `${resource.name}:`], envOf(resource)),
    ]);
    expect(late).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining("TIMED_OUT") });
    expect(listing.stdout).toContain("held\tWRITE\t0-\tada\tl\n");
    await resource.sdk().capabilities.revoke({ token: ada.token });
    expect(await holder.done).toMatchObject({ code: 1, stderr: expect.stringContaining("the lock was lost") });
    expect((await berth(["log", resource.name], envOf(resource))).stdout).toMatch(/granted .*\(ada\).*\n.*revoked/);
  });
});

describe("berth watch", () => {
  it("prints a change as text", async () => {
    const resource = await server.fresh("volume");
    await using volume = resource.sdk().volume();
    await volume.writeFile("d/a", "", { parents: true });
    const watch = startBerth(["watch", "-r", "--existing", "--once", `${resource.name}:`], envOf(resource));
    await until("it watches", () => watch.output.stderr.includes("watching"));
    await volume.rename("d/a", "b\x1b");
    expect(await watch.done).toMatchObject({
      code: 0,
      stdout: "existing d\nexisting d/a\nidle     .\nrenamed  d/a -> b\\u{1b}\n",
    });
  });
});

it("a killed server keeps locks, places in line, watchers and event streams", async () => {
  const resource = await server.fresh("volume");
  await using client = resource.sdk();
  const volume = client.volume();
  const held = await volume.lock("l");
  const order = [];
  const waits = [];
  for (const name of ["first", "second", "third"]) {
    const waiter = client.volume();
    waits.push(waiter.lock("l").then((lock) => order.push(name) && lock.release()));
    await waiter.stat(".");
  }
  const events = (await volume.watch(".", { recursive: true }))[Symbol.asyncIterator]();
  const firstChunk = async (headers) =>
    (await resource.fetch("/files/?watch", { headers })).body.pipeThrough(new TextDecoderStream()).getReader();
  const before = await firstChunk({});
  const [, id] = /id: (.*)/.exec((await before.read()).value);
  await volume.writeFile("a", "");
  expect((await events.next()).value.path).toBe("a");

  await server.restart();
  await volume.writeFile("b", "");
  expect((await events.next()).value.path).toBe("b");
  const after = await firstChunk({ "last-event-id": id });
  let text = "";
  while (!text.includes('"b"')) text += (await after.read()).value;
  await after.cancel();
  expect(text.match(/"path":"\w"/g)).toEqual(['"path":"a"', '"path":"b"']);
  expect(order).toEqual([]);
  await held.release();
  await Promise.all(waits);
  expect(order).toEqual(["first", "second", "third"]);
});
