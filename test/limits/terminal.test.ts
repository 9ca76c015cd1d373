import { PIECE_OVERHEAD, TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { describe, expect, it } from "vitest";
import { lower, RawClient, start, stopClock } from "./memory-host.ts";
import { bytes, statuses, times } from "./support.ts";

const PIECE = 4096;
const piece = bytes(PIECE - PIECE_OVERHEAD);

async function hosted() {
  const started = await start("terminal");
  const program = await started.client.open(0, "OpenClient", { id: 0 });
  return { ...started, program };
}

describe("a terminal", () => {
  it("makes typists wait once the unread input is at its limit", async () => {
    const { client } = await hosted();
    const length = PIECE - PIECE_OVERHEAD;
    const outcomes = [];
    for (let at = 0; at < TERMINAL_LIMITS.inputBacklogBytes / PIECE; at++) {
      const settle = [0, "Settle", { source: 1, kept: 0, sent: (at + 1) * length }];
      const frame = client.frame([[0, "Send", { source: 1, offset: at * length, data: piece }], settle], { wait: 0 });
      outcomes.push(statuses(await client.post(frame))[1]);
    }
    expect(outcomes).toEqual([...times(outcomes.length - 1, () => "ok"), "pending"]);
  });

  it.each([
    ["alone", TERMINAL_LIMITS.awayMs, false],
    ["beside one that reads", TERMINAL_LIMITS.stallMs, true],
  ])("waits the stated time for a viewer that is behind, %s", async (_, patience, hasCompany) => {
    const elapse = stopClock();
    const { host, resource, client, program } = await hosted();
    for (const until of hasCompany ? [1, 2 ** 40] : [1]) {
      const [viewer, socket] = [new RawClient(resource), await host.socket(resource)];
      socket.say(
        viewer.frame([
          [0, "View", {}, 1],
          [1, "Credit", { from: 0, until }],
        ]),
      );
      // The first output lies far on, so the credit must follow it.
      if (until > 1) {
        await client.call(program, "Write", { data: bytes(1) });
        const { next } = socket.answers.flatMap(({ events }) => events).at(-1).args;
        socket.say(viewer.frame([[1, "Credit", { from: next, until }]]));
      }
    }
    const write = [program, "Write", { data: piece }];
    const fitting = TERMINAL_LIMITS.viewerLagBytes / PIECE;
    const answer = await client.post(client.frame(times(fitting + 1, () => write)));
    expect(statuses(answer)).toEqual([...times(fitting, () => "ok"), "SHOULD_WAIT"]);
    await elapse(patience - 1);
    expect(await client.call(...write)).toBe("SHOULD_WAIT");
    await elapse(1);
    expect(await client.call(...write)).toEqual({ actualCount: PIECE - PIECE_OVERHEAD });
  });

  it("forgets the sender that has been silent longest", async () => {
    const { client, program } = await hosted();
    const send = (source) => [program, "Send", { source, offset: 0, data: bytes(1) }];
    const accepted = async (source) => (await client.call(program, "Settle", { source, kept: 0, sent: 1 })).accepted;
    await client.all(times(TERMINAL_LIMITS.senders, (at) => send(at + 1)));
    expect(await accepted(1)).toBe(1);
    await client.all([send(9999)]);
    expect([await accepted(1), await accepted(2)]).toEqual([0, 1]);
  });

  it("keeps only so many bans", async () => {
    lower(TERMINAL_LIMITS, "bans", 2);
    const { resource, client } = await hosted();
    const mute = async () => {
      const { you } = await new RawClient(await resource.as({ rights: ["r"] })).call(0, "GetStatus");
      return client.call(0, "Moderate", { person: you, standing: "MUTED" });
    };
    expect([await mute(), await mute(), await mute()]).toEqual([{}, {}, "NO_RESOURCES"]);
  });
});
