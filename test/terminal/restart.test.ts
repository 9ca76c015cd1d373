import { describe, expect, it } from "vitest";
import { HOSTS } from "../support/hosts.ts";
import { FaultyLink } from "../support/proxy.ts";
import { PAUSABLE, Server } from "../support/server.ts";
import { until } from "../support/wait.ts";
import { keysOf, numbers, Watcher } from "./streams.ts";

describe.each(HOSTS)("a kill of %s", (host) => {
  it("neither loses nor doubles what readers had seen but was not stored", async () => {
    await using server = await Server.start(host, { ...PAUSABLE, workers: ["gateway", "pty"] });
    const [typed, flooded] = [await server.paused("terminal"), await server.paused("terminal")];
    await using link = await FaultyLink.to(server.url);
    await using near = typed.sdk();
    await using far = typed.sdk({ url: link.url });
    await using bulk = flooded.sdk();

    const [hosting, ann, bob] = [near.terminal(), far.terminal(), near.terminal()];
    const programs = [await hosting.openProgram({ raw: true }), await hosting.openProgram({ id: 1 })];
    const [first, second] = programs.map((program) => keysOf(program, true));
    const watcher = new Watcher(near.terminal());
    await ann.write("stored ");
    await expect.poll(() => watcher.text).toBe("stored ");

    // More than the scrollback goes by unstored, so that its sender has let go of bytes that a restart forgets.
    const flood = numbers(600_000);
    const printer = await bulk.terminal().openProgram({ raw: true });
    const reader = new Watcher(bulk.terminal());
    await until("the reader has joined", () => reader.events.length > 0);
    await printer.write(flood.slice(0, 2_500_000));
    const printed = printer.write(flood.slice(2_500_000)).then(() => printer.exit(0));

    await ann.write("ann1 ");
    await expect.poll(() => watcher.text, { interval: 2 }).toBe("stored ann1 ");
    await bob.write("bob1 ");
    await expect.poll(() => watcher.text, { interval: 2 }).toBe("stored ann1 bob1 ");
    link.down = true;
    await server.restart();

    // Bob comes back first and takes the place of Ann's keys, which she then repeats to another program.
    await bob.write("bob2 ");
    await expect.poll(() => watcher.text).toBe("stored ann1 bob1 bob2 ");
    await programs[1].activate();
    await ann.write("ann2\n");
    link.down = false;
    const all = "stored ann1 bob1 bob2 ann2\r\n";
    await expect.poll(() => watcher.text).toBe(all);
    expect([first.text, second.text]).toEqual(["stored ann1 bob1 bob2 ", "ann2\n"]);
    const { data } = await hosting.root.call("Read", { count: 99 });
    expect(Buffer.from(data).toString()).toBe(all);

    await Promise.all([printed, reader.done]);
    expect([watcher.gaps, reader.gaps, reader.text === flood]).toEqual([0, 0, true]);
    const late = new Watcher(bulk.terminal());
    await late.done;
    expect([late.gaps, late.text.length > 0, flood.endsWith(late.text)]).toEqual([0, true, true]);
  });
});
