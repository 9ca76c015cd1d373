import assert from "node:assert/strict";
import { LIMITS } from "@berth/protocol/limits";
import { ask, base64, frame, type Part, resourceOf, resultsOf, textOf } from "../part.ts";

const SIZE = { width: 100, height: 30 };
const HIDDEN = 1;
const GUEST = { jti: "guest", sub: "mallory", rights: ["r", "w"] };

export const terminal: Part<null> = {
  async make(api) {
    const owner = await resourceOf(api, "terminal");
    const host = owner.sdk({ leaseMs: LIMITS.maxLeaseMs }).terminal();
    await host.resize(SIZE);
    const program = await host.openProgram();
    await program.write("before the snapshot\n");
    await program.snapshot("\x1b[1mthe screen\x1b[0m\r\n", SIZE);
    await program.write("after it ✓\n");
    await program.flush();

    const guest = (await owner.as(GUEST)).sdk().terminal();
    await host.remove((await guest.status()).you);

    // A second program, with keys that it has not read.
    const typing = frame(
      1,
      [0, "OpenClient", { id: 1 }, HIDDEN],
      [0, "Switch", { clientPtyId: 1 }],
      [0, "Write", { data: base64("unread") }],
      [0, "Switch", { clientPtyId: 0 }],
    );
    await ask(await owner.socket(), typing);
    return null;
  },

  async check(api) {
    const owner = await resourceOf(api, "terminal");
    await using viewer = owner.sdk().terminal();
    assert.partialDeepStrictEqual(await viewer.status(), { size: SIZE, hosted: true, active: 0 });
    const { data } = await viewer.root.call("Read", { count: 1000 });
    assert.equal(textOf(data), "before the snapshot\r\nafter it ✓\r\n");

    let screen = "";
    for await (const event of viewer.view()) {
      if ("data" in event) screen += textOf(event.data);
      if (screen.includes("✓")) break;
    }
    assert.equal(screen, "\x1b[1mthe screen\x1b[0m\r\nafter it ✓\r\n");
    assert.match(await viewer.recording(), /after it ✓/);
    assert.deepEqual(resultsOf(await owner.rpc(frame(2, [HIDDEN, "Read", { count: 99 }]))), [
      { data: base64("unread") },
    ]);

    await using guest = (await owner.as({ ...GUEST, jti: "another" })).sdk().terminal();
    await assert.rejects(guest.status(), { status: "ACCESS_DENIED" });
  },
};
