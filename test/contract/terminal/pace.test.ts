import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { expect, it } from "vitest";
import { api, base64, calls, outcomes } from "../../support/contract.ts";

const write = [1, "Write", { data: base64("y".repeat(8192)) }];
const read = (on, count = 8192) => [on, "Read", { count }];
/** Enough rounds of `steps` to put a reader that takes no part past its lag. */
const burst = (...steps) => Array.from({ length: TERMINAL_LIMITS.viewerLagBytes / 8192 + 2 }, () => steps).flat();
const writable = [1, "WaitSignals", { signals: ["WRITABLE"] }];

/** One connection, on which handle 1 is the program. */
async function hosted() {
  const terminal = await api.paused("terminal");
  let seq = 0;
  const run = async (...list) => outcomes(await terminal.rpc({ connection: "c", seq: ++seq, calls: calls(...list) }));
  await run([0, "OpenClient", { id: 0 }, 1]);
  return { terminal, run };
}

it("makes the program wait for a plain reader, which so misses nothing", async () => {
  const { run } = await hosted();
  await run(read(0));
  expect((await run(...burst(write))).at(-1)).toBe("SHOULD_WAIT");
  expect((await run(read(0), write)).at(-1)).toEqual({ actualCount: 8192 });
});

it("lets a slow reader hold up another once, and not at every burst", async () => {
  const { terminal, run } = await hosted();
  await run([0, "Clone", {}, 2], read(0), read(2));
  expect(await run(...burst(write, read(0), read(2, 1)))).toContain("SHOULD_WAIT");
  await terminal.advance(TERMINAL_LIMITS.stallMs);
  await run(writable);
  expect((await run(...burst(read(2)))).at(-1)).toBe("SHOULD_WAIT");
  expect(await run(...burst(write, read(0)))).not.toContain("SHOULD_WAIT");
});

it("does not wait for a stalled viewer again after hibernation", async () => {
  const { terminal, run } = await hosted();
  using viewer = await terminal.socket();
  await viewer.ask({
    connection: "v",
    seq: 1,
    calls: calls([0, "View", {}, 1], [1, "Credit", { from: 0, until: 100 }]),
  });
  await run(write, write);
  await terminal.evict();
  expect(await run(...burst(write))).not.toContain("SHOULD_WAIT");
});
